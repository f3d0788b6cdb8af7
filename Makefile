PYTHON ?= python3
BIN = .venv/bin

.PHONY: app reports test lint check benchmarks calibration lab pins versions lowest newest conda

reports: .venv/installed
	$(BIN)/relcore run params params/examples

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check: .venv/installed
	$(BIN)/relcore check reports

benchmarks: .venv/installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks

calibration: .venv/installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.calibration

app: .venv/installed
	$(BIN)/relcore app

lab: .venv/installed
	$(BIN)/relcore lab

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "relcore needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@

# Needs uv. Its lock file records download addresses, so plain lists are kept instead.
COMPILE = uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
pins:
	$(COMPILE) --all-extras -o requirements-dev.txt
	$(COMPILE) -c requirements-dev.txt -o requirements.txt

# Other versions of the dependencies, each in an environment of its own. These need uv and micromamba and take
# minutes, so CI leaves them out. For the whole suite: make versions TESTS=
UV ?= uv
MAMBA ?= micromamba
SCRATCH ?= .versions
TESTS ?= relcore tests/test_notebooks.py tests/test_explorers.py tests/logs/test_workbooks.py \
	tests/pipeline/test_parameters.py tests/pipeline/test_bad_input.py tests/pipeline/test_charts.py tests/pipeline/test_cluster.py
EXAMPLES ?= pump relays
HERE = $(SCRATCH)/$@

versions: lowest newest conda

define TRY
	$(UV) pip install --quiet --python $(HERE)/bin/python pip -e '.[test,dask]'
	$(HERE)/bin/pytest -q $(TESTS)
	$(HERE)/bin/relcore run --out $(HERE)/reports $(EXAMPLES:%=params/examples/%.yml)
	for name in $(EXAMPLES); do $(HERE)/bin/relcore check reports/$$name || exit 1; done
endef

lowest newest:
	$(UV) venv --quiet --clear --python $(PYTHON) $(HERE)
	$(UV) pip install --quiet --python $(HERE)/bin/python -r pyproject.toml --extra dask \
		--resolution $(if $(filter lowest,$@),lowest-direct,highest)
	$(TRY)

conda:
	$(MAMBA) create --quiet --yes --prefix $(abspath $(HERE)) --file environment.yml
	$(TRY)
