PYTHON ?= python3
BIN = .venv/bin

.PHONY: reports test lint check benchmarks calibration lab pins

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
