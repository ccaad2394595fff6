# `anchoraudit add` and `anchoraudit run` write these stages from the folders of raw/.
# Stages of your own, under other names, are kept.
stages:
  extract:
    foreach:
      aefac-technical-note: aefac-technical-note
      cstb-fire-report: cstb-fire-report
      ramset-anchorage: ramset-anchorage
      ramset-rebar-plus-ocr: ramset-rebar-plus-ocr
      ramset-rebar-xtrem: ramset-rebar-xtrem
    do:
      cmd: python -P -m anchoraudit.workspace.stages extract ${key}
      deps:
      - raw/${item}
      - pipeline/anchoraudit/errors.py
      - pipeline/anchoraudit/extract
      - pipeline/anchoraudit/files.py
      - pipeline/anchoraudit/model
      - pipeline/anchoraudit/progress.py
      - pipeline/anchoraudit/read
      - pipeline/anchoraudit/recognise
      - pipeline/anchoraudit/repair
      - pipeline/anchoraudit/standards
      - pipeline/anchoraudit/tomlfile.py
      - pipeline/anchoraudit/triage
      - pipeline/anchoraudit/workspace/layout.py
      - pipeline/anchoraudit/workspace/stages/extract.py
      outs:
      - interim/extracted/${key}.json
  validate:
    cmd: python -P -m anchoraudit.workspace.stages validate
    deps:
    - raw
    - interim/extracted
    - pipeline/anchoraudit/errors.py
    - pipeline/anchoraudit/extract
    - pipeline/anchoraudit/files.py
    - pipeline/anchoraudit/model
    - pipeline/anchoraudit/progress.py
    - pipeline/anchoraudit/read
    - pipeline/anchoraudit/recognise
    - pipeline/anchoraudit/repair
    - pipeline/anchoraudit/standards
    - pipeline/anchoraudit/tomlfile.py
    - pipeline/anchoraudit/triage
    - pipeline/anchoraudit/validate
    - pipeline/anchoraudit/workspace/layout.py
    - pipeline/anchoraudit/workspace/stages/extract.py
    - pipeline/anchoraudit/workspace/stages/validate.py
    - pipeline/anchoraudit/workspace/yamlfile.py
    outs:
    - interim/validated.jsonl
  heat:
    cmd: python -P -m anchoraudit.workspace.stages heat
    deps:
    - pipeline/anchoraudit/errors.py
    - pipeline/anchoraudit/files.py
    - pipeline/anchoraudit/model
    - pipeline/anchoraudit/params.py
    - pipeline/anchoraudit/standards
    - pipeline/anchoraudit/temperatures.py
    - pipeline/anchoraudit/tomlfile.py
    - pipeline/anchoraudit/workspace/layout.py
    - pipeline/anchoraudit/workspace/settings.py
    - pipeline/anchoraudit/workspace/stages/heat.py
    - pipeline/anchoraudit/workspace/yamlfile.py
    params:
    - thermal
    outs:
    - interim/temperatures.json
  crosscheck:
    cmd: python -P -m anchoraudit.workspace.stages crosscheck
    deps:
    - interim/validated.jsonl
    - interim/temperatures.json
    - pipeline/anchoraudit/auditing.py
    - pipeline/anchoraudit/checks
    - pipeline/anchoraudit/errors.py
    - pipeline/anchoraudit/extract
    - pipeline/anchoraudit/files.py
    - pipeline/anchoraudit/model
    - pipeline/anchoraudit/params.py
    - pipeline/anchoraudit/read
    - pipeline/anchoraudit/recognise
    - pipeline/anchoraudit/repair
    - pipeline/anchoraudit/standards
    - pipeline/anchoraudit/temperatures.py
    - pipeline/anchoraudit/tomlfile.py
    - pipeline/anchoraudit/triage
    - pipeline/anchoraudit/workspace/layout.py
    - pipeline/anchoraudit/workspace/settings.py
    - pipeline/anchoraudit/workspace/stages/crosscheck.py
    - pipeline/anchoraudit/workspace/stages/interim.py
    - pipeline/anchoraudit/workspace/yamlfile.py
    params:
    - tolerances
    outs:
    - interim/audit.jsonl
    metrics:
    - metrics.json:
        persist: true
        cache: false
  publish:
    cmd: python -P -m anchoraudit.workspace.stages publish
    deps:
    - interim/audit.jsonl
    - pipeline/anchoraudit/dataset.py
    - pipeline/anchoraudit/errors.py
    - pipeline/anchoraudit/files.py
    - pipeline/anchoraudit/model
    - pipeline/anchoraudit/publish
    - pipeline/anchoraudit/recognise
    - pipeline/anchoraudit/standards
    - pipeline/anchoraudit/tomlfile.py
    - pipeline/anchoraudit/validate
    - pipeline/anchoraudit/workspace/layout.py
    - pipeline/anchoraudit/workspace/stages/__init__.py
    - pipeline/anchoraudit/workspace/stages/interim.py
    - pipeline/anchoraudit/workspace/stages/publish.py
    outs:
    - curated:
        persist: true
        cache: false
  diff:
    cmd: python -P -m anchoraudit.workspace.stages diff
    deps:
    - interim/audit.jsonl
    - pipeline/anchoraudit/__init__.py
    - pipeline/anchoraudit/checks
    - pipeline/anchoraudit/editions
    - pipeline/anchoraudit/errors.py
    - pipeline/anchoraudit/files.py
    - pipeline/anchoraudit/model
    - pipeline/anchoraudit/params.py
    - pipeline/anchoraudit/read
    - pipeline/anchoraudit/report
    - pipeline/anchoraudit/standards
    - pipeline/anchoraudit/temperatures.py
    - pipeline/anchoraudit/tomlfile.py
    - pipeline/anchoraudit/triage
    - pipeline/anchoraudit/workspace/layout.py
    - pipeline/anchoraudit/workspace/stages/diff.py
    - pipeline/anchoraudit/workspace/stages/interim.py
    outs:
    - reports/editions:
        persist: true
        cache: false
  report:
    cmd: python -P -m anchoraudit.workspace.stages report
    deps:
    - interim/audit.jsonl
    - interim/temperatures.json
    - raw
    - pipeline/anchoraudit/__init__.py
    - pipeline/anchoraudit/checks
    - pipeline/anchoraudit/dataset.py
    - pipeline/anchoraudit/editions
    - pipeline/anchoraudit/errors.py
    - pipeline/anchoraudit/files.py
    - pipeline/anchoraudit/model
    - pipeline/anchoraudit/params.py
    - pipeline/anchoraudit/publish
    - pipeline/anchoraudit/read
    - pipeline/anchoraudit/recognise
    - pipeline/anchoraudit/report
    - pipeline/anchoraudit/standards
    - pipeline/anchoraudit/temperatures.py
    - pipeline/anchoraudit/tomlfile.py
    - pipeline/anchoraudit/triage
    - pipeline/anchoraudit/validate
    - pipeline/anchoraudit/workspace/layout.py
    - pipeline/anchoraudit/workspace/stages/interim.py
    - pipeline/anchoraudit/workspace/stages/report.py
    outs:
    - reports/findings.csv:
        persist: true
        cache: false
    - reports/index.html:
        persist: true
        cache: false
    - reports/summary.md:
        persist: true
        cache: false
    - reports/report.xlsx:
        persist: true
        cache: false
