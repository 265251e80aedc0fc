# `make test PYTHON=python3.12 VENV=.venv312` picks another interpreter.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# One solver runs on each core; threaded BLAS would only fight it.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: quickstart test lint

quickstart: $(VENV)/.installed
	$(BIN)/quakesweep run studies/quickstart.toml --out out/quickstart

test: lint
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
