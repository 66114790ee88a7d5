# Each target sets up what it needs in .venv. That takes Python 3.15 or later and a C compiler.

PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
SANITIZED := build/sanitized

# Folders are listed too, so that removing a file also reinstalls the package.
SOURCES := pyproject.toml CMakeLists.txt \
           $(shell find cext meshing src -name __pycache__ -prune -o ! -name '*.so' -print)

.PHONY: demo test lint sanitize lowest installs validate benchmark clean

demo: $(VENV)/installed
	mkdir -p demo
	$(BIN)/weakscat example ceto > demo/ceto.toml
	$(BIN)/weakscat run demo/ceto.toml --out demo --overwrite

# Two processes of one thread each. A test that needs more threads asks for them.
test: $(VENV)/installed-for-tests
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile

lint: $(VENV)/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy src

# The tests of the C code, on a build of it with GCC's address and undefined-behaviour sanitizers.
# Python is not built with them, so their library is loaded first, with that of C++ for the
# exceptions that it intercepts. Python also keeps memory until it exits, which is no leak.
# The long test of the exact rule is left out: that of the default rules runs the same code.
sanitize: $(VENV)/installed-for-tests
	rm -rf $(SANITIZED)
	CC=gcc $(BIN)/pip install --disable-pip-version-check --no-deps --target $(SANITIZED) \
	    --config-settings cmake.define.WEAKSCAT_SANITIZE=ON --config-settings install.strip=false .
	LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
	    ASAN_OPTIONS=detect_leaks=0:malloc_context_size=2 UBSAN_OPTIONS=print_stacktrace=1 \
	    PYTHONPATH=$(SANITIZED) WEAKSCAT_SANITIZED=1 $(BIN)/python -m pytest --capture=sys \
	    tests/loops tests/bem/test_boundary.py tests/bem/test_influence.py tests/bem/test_operators.py \
	    tests/bem/test_gmres.py tests/bem/test_far_field.py -k "not exact_rule"

lowest:
	PYTHON=$(PYTHON) bash .ci/lowest

installs:
	PYTHON=$(PYTHON) bash .ci/installs

validate: $(VENV)/installed
	$(BIN)/python -m validation $(NAMES)

benchmark: $(VENV)/installed-for-benchmarks
	$(BIN)/python -m validation.benchmarks $(NAMES)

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

$(VENV)/installed-for-benchmarks: $(SOURCES) | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check '.[validation]'
	touch $@ $(VENV)/installed
