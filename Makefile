# `make` installs into .venv and runs the pipeline. `make test` installs and tests.
# `make test MARKS=` includes the slow tests of installation.

MARKS ?= not install
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: run test install
.DELETE_ON_ERROR:

run: .venv/installed
	@$(BIN)/python -m anchoraudit run

test: .venv/installed-dev
	$(BIN)/python -m pytest -n auto --dist loadgroup -m "$(MARKS)"

install: .venv/installed-dev

# uv takes seconds where pip takes minutes. Without bytecode, each import is far slower.
define install
	{ $(BIN)/python -m pip install -q --disable-pip-version-check -c constraints.txt uv && \
	  $(BIN)/python -m uv pip install -q --python $(BIN)/python --compile-bytecode \
	    -c constraints.txt -e "$(1)"; } || \
	  $(BIN)/python -m pip install -c constraints.txt -e "$(1)"
endef

.venv/installed: pyproject.toml constraints.txt | .venv/pyvenv.cfg
	@echo "Installing into .venv"
	@$(call install,.)
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | .venv/pyvenv.cfg
	@echo "Installing into .venv, with the dev and ocr extras"
	@$(call install,.[dev$(comma)ocr])
	@touch $@ .venv/installed

comma := ,

# A half-made environment loses this file, or the next `make` would take it for a whole one.
.venv/pyvenv.cfg:
	@for python in $(PYTHON) python3 python python3.13 python3.12 python3.11; do \
	  if "$$python" -c "import sys; sys.exit(sys.version_info < (3, 11))" 2>/dev/null; then \
	    "$$python" -m venv .venv && exit 0; rm -f $@; \
	  fi; \
	done; \
	echo "Python 3.11 or later is needed, with its venv module. Try: make PYTHON=/path/to/python" >&2; \
	exit 1
