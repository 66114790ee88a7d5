# Each target sets up what it needs in .venv. That takes Python 3.11 or later and a C compiler.

PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

# Folders are listed too, so that removing a file also reinstalls the package.
SOURCES := pyproject.toml CMakeLists.txt \
           $(shell find cext meshing src -name __pycache__ -prune -o ! -name '*.so' -print)

.PHONY: demo test lint clean

demo: $(VENV)/installed
	mkdir -p demo
	$(BIN)/weakscat example ceto > demo/ceto.toml
	$(BIN)/weakscat run demo/ceto.toml --out demo --overwrite

test: $(VENV)/installed-for-tests
	$(BIN)/python -m pytest

lint: $(VENV)/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy src

clean:
	rm -rf $(VENV) build

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(SOURCES) | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check .
	touch $@

$(VENV)/installed-for-tests: $(SOURCES) | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check '.[test]'
	touch $@ $(VENV)/installed
