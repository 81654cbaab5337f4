PYTHON ?= python3
BIN = .venv/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check
ENGINE = $(shell find adapters federation units -name '*.py')

.PHONY: demo test lint bench

demo: .venv/product .venv/compiled
	$(BIN)/labfed run courier-histopathology

test: .venv/test .venv/compiled
	$(BIN)/pytest -n auto

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/bench .venv/compiled
	$(BIN)/python benchmarks/bench.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml | $(BIN)/python
	LABFED_COMPILED=no $(INSTALL) --editable .
	touch $@

.venv/test .venv/lint .venv/bench: .venv/%: pyproject.toml | $(BIN)/python
	LABFED_COMPILED=no $(INSTALL) --editable ".[$*]"
	touch $@

# If this cannot be done, labfed runs from its sources.
.venv/compiled: hatch_build.py $(ENGINE) | $(BIN)/python
	@echo "Compiling the engine, which takes a minute or two."
	-$(INSTALL) --no-deps --editable .
	touch $@
