"""The report's page."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path

from anchoraudit.checks.fire import Fields
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.results import Audit, verdict_counts
from anchoraudit.report.evidence import gather
from anchoraudit.report.facets import Facets
from anchoraudit.report.fire import fire_tables
from anchoraudit.report.lengths import length_tables
from anchoraudit.report.lookup import Lookup
from anchoraudit.report.page import embedded_json, page_parts
from anchoraudit.report.redrawn import Drawing


def compose_page(
    audit: Audit, lookup: Lookup, folders: Mapping[str, Path], fields: Fields
) -> Iterator[str]:
    facets, drawing = Facets(audit), Drawing(lookup)
    redrawn = [drawing.document(one, facets.documents[one.name]) for one in audit.documents]
    return page_parts(
        "report.html",
        audit=audit,
        lookup=lookup,
        facets=facets,
        redrawn=redrawn,
        cell_element=drawing.element_id,
        derivations=embedded_json(drawing.derivations()),
        evidence=gather(audit.findings, lookup, folders),
        lengths=list(length_tables(audit)),
        fires=list(fire_tables(audit, fields)),
        verdict_counts=verdict_counts,
        quantities=QUANTITIES,
    )
