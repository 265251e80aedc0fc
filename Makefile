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

SLURM_PACKAGES := slurmctld slurmd slurm-client munge iproute2

.PHONY: test-cluster
test-cluster: $(VENV)/.installed
	@[ "$$(id -u)" = 0 ] || { echo "test-cluster starts a private Slurm, which needs root." >&2; exit 1; }
	@for tool in slurmctld slurmd sbatch munged ip; do command -v $$tool >/dev/null || { \
		apt-get update -qq && DEBIAN_FRONTEND=noninteractive \
		apt-get install -qq --yes --no-install-recommends $(SLURM_PACKAGES); exit; }; done
	tools/with-slurm $(BIN)/pytest -m slurm tests/cluster/test_slurm.py

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
