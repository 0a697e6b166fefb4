PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
MINUTES ?= 10

.PHONY: audit test properties lint bench proofs prove prove-debian13 vectors faults surroundings
.PHONY: wheel minimums mutate mutate-port

audit: $(VENV)/.run
	$(BIN)/fermigibbs audit

test: $(VENV)/.test
	$(BIN)/pytest -n auto --dist loadgroup

properties: $(VENV)/.test
	FERMIGIBBS_SEARCH_MINUTES=$(MINUTES) $(BIN)/pytest tests/properties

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

picture: $(VENV)/.run
	$(BIN)/python docs/plot_matchings.py

mutate-port: $(VENV)/.run
	$(BIN)/python tools/mutate_port.py $(ARGS)

proofs: $(VENV)/.run
	$(BIN)/python -m fermigibbs.crosscheck.report.markdown README.md PROOFS.md docs/errata.md docs/faults.md \
		docs/introduction.md

prove: $(VENV)/.run
	$(BIN)/python -m fermigibbs.crosscheck.formal

prove-debian13: $(VENV)/.run
	tools/with_debian13_coq.sh $(BIN)/python -m fermigibbs.crosscheck.formal

faults: $(VENV)/.run
	$(BIN)/fermigibbs faults

# python-flint gets a folder of its own, since SymPy would use it for every other target too.
surroundings: $(VENV)/.run $(VENV)/flint
	$(call short_audit,python,0,SYMPY_GROUND_TYPES=python)
	$(call short_audit,gmpy,0,SYMPY_GROUND_TYPES=gmpy)
	$(call short_audit,flint,0,PYTHONPATH=$(VENV)/flint)
	$(call short_audit,gmpy,1,SYMPY_GROUND_TYPES=gmpy NUMBA_DISABLE_JIT=1)

# Takes the ground types and the DISABLE_JIT that must result, and the settings that give them.
define short_audit
$(3) $(BIN)/python -c 'from numba import config; from sympy.external import gmpy; \
	found = gmpy.GROUND_TYPES, config.DISABLE_JIT; assert found == ("$(1)", $(2)), found'
$(3) $(BIN)/fermigibbs audit 3 4.1 4.2 5.3 5.8 5.10 6.6 exact-step exact-acceptance \
	--hamiltonian kitaev:2,t=1,delta=1/2 > $(VENV)/audit.log || { cat $(VENV)/audit.log; false; }
endef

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

$(VENV)/flint: | $(BIN)/python
	$(BIN)/pip install --quiet --target $@ 'python-flint<0.11'

$(VENV)/.test $(VENV)/.lint $(VENV)/.mutation: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
