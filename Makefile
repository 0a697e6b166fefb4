PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: audit test lint bench proofs prove vectors faults wheel minimums mutate

audit: $(VENV)/.run
	$(BIN)/fermigibbs audit

test: $(VENV)/.test
	$(BIN)/pytest -n auto --dist loadgroup

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.test
	mkdir -p .benchmarks
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest tests/benchmarks/test_*.py --benchmark-json=.benchmarks/all.json
	$(BIN)/python docs/plot_performance.py .benchmarks/all.json

mutate: $(VENV)/.mutation
	$(BIN)/python tools/mutate.py $(ARGS)

proofs: $(VENV)/.run
	$(BIN)/python -m fermigibbs.crosscheck.report.markdown README.md PROOFS.md docs/errata.md docs/faults.md

prove: $(VENV)/.run
	$(BIN)/python -m fermigibbs.crosscheck.formal

faults: $(VENV)/.run
	$(BIN)/fermigibbs faults

wheel:
	PYTHON=$(PYTHON) tools/try_installs.sh

minimums:
	$(PYTHON) tools/try_minimums.py

vectors: $(VENV)/.run
	$(BIN)/fermigibbs vectors --output crosscheck/oracle

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.mutation: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
