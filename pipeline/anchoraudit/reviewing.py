"""Recording a reviewer's decisions and corrections, against a fresh audit of the documents."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

import msgspec

from anchoraudit.auditing import audit
from anchoraudit.errors import AnchorauditError
from anchoraudit.extract import name_of, triage_path
from anchoraudit.files import distinct_names
from anchoraudit.model.cells import Cell
from anchoraudit.model.findings import DecisionStatus, Finding
from anchoraudit.model.triage import Correction, Ruling
from anchoraudit.params import DEFAULT_PARAMS
from anchoraudit.read.limits import Progress
from anchoraudit.report.wording import ruling
from anchoraudit.tomlfile import plain_problem
from anchoraudit.triage.decisions import ruling_on
from anchoraudit.triage.entries import STALE
from anchoraudit.triage.file import append_entry
from anchoraudit.workspace.layout import MARKER, find_root, publications
from anchoraudit.workspace.settings import load_params


class Review:
    """Files or publications' folders; with none, or with its folder, a workspace."""

    def __init__(
        self, paths: Sequence[Path], progress: Callable[[Path], Progress | None] = lambda path: None
    ) -> None:
        params = DEFAULT_PARAMS
        if not paths or (len(paths) == 1 and (paths[0] / MARKER).is_file()):
            root = find_root(*paths)
            paths, params = list(publications(root).values()), load_params(root)
        self._paths = distinct_names(paths, name_of)
        self.audit = audit(*paths, params=params, progress=progress)

    def listing(self, finding_id: str = "") -> str:
        """Every finding with its decision, or one finding with its cells."""
        lines = []
        for found in [self._finding(finding_id)] if finding_id else self.audit.findings:
            lines.append(f"{found.finding_id}  {found.severity:<14}  {found.summary}")
            lines += [f"    {ruling(found.decision)}"] if found.decision else []
            lines += _cells_of(found) if finding_id else []
        return "\n".join(lines) or "There are no findings."

    def decide(
        self, finding_id: str, status: DecisionStatus, reason: str, reviewer: str = ""
    ) -> Path:
        """Record a decision, and return the file that holds it."""
        found = self._finding(finding_id)
        if found.check == STALE:
            raise AnchorauditError(
                f"{finding_id} is about an entry, and takes none: {found.summary}"
            )
        return self._append(found.worst.document, ruling_on(found, status, reason, reviewer))

    def correct(
        self, finding_id: str, cell_id: str, value: float, reason: str, reviewer: str = ""
    ) -> Path:
        """Record a cell's true value. The cell is named, or is its finding's only one."""
        cell = self._cell(finding_id, cell_id)
        entry = Correction(
            cell=cell.cell_id, printed=cell.printed, value=value, reason=reason, reviewer=reviewer
        )
        return self._append(cell.document, entry)

    def _append(self, document: str, entry: Ruling | Correction) -> Path:
        try:
            msgspec.msgpack.decode(msgspec.msgpack.encode(entry), type=type(entry))
        except msgspec.ValidationError as error:
            raise AnchorauditError(f"Nothing was recorded: {plain_problem(error)}.") from error
        except UnicodeError as error:
            raise AnchorauditError("Nothing was recorded: give the text in UTF-8.") from error
        path = triage_path(self._paths[document])
        append_entry(path, entry)
        return path

    def _finding(self, finding_id: str) -> Finding:
        wanted = finding_id.strip().lower().removeprefix("f-")
        for found in self.audit.findings:
            if found.finding_id == f"F-{wanted}":
                return found
        raise AnchorauditError(
            f"There is no finding {finding_id}. Name the same files, under the same names, as for "
            "the audit; without --finding, this command lists their findings."
        )

    def _cell(self, finding_id: str, cell_id: str) -> Cell:
        cells = [cell for cell in self.audit.cells if cell_id in ("", cell.cell_id)]
        choices = ["Give --cell a `cell_id` of cells.csv, and name just its document."]
        if finding_id:
            found = self._finding(finding_id)
            marked = {(mark.document, mark.cell_id) for mark in found.marks}
            cells = [cell for cell in cells if (cell.document, cell.cell_id) in marked]
            if listed := _cells_of(found):
                choices = ["Give --cell one of the finding's:", *listed]
        if len(cells) != 1:
            problem = "That names several cells." if cells else "That names no cell."
            raise AnchorauditError(f"{problem} " + "\n".join(choices))
        return cells[0]


def _cells_of(found: Finding) -> list[str]:
    return [f'    {mark.cell_id}  "{mark.printed}"' for mark in found.marks if mark.cell_id]
