PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: audit test lint bench proofs vectors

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

proofs: $(VENV)/.run
	$(BIN)/python -m fermigibbs.crosscheck.proofs PROOFS.md

vectors: $(VENV)/.run
	$(BIN)/fermigibbs vectors --output crosscheck/oracle

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
