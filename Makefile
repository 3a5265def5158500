PYTHON ?= python3
PYTHONS ?= python3.11 python3.13
PORT ?= 8000
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt
# More processes than a small machine has cores, since many tests wait on a server.
PYTEST := $(BIN)/pytest --numprocesses 3 --dist loadfile

# The tests start Python hundreds of times, and each start would compile all of Tocsin again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test counterparts faults fuzz installs check bench screenshots constraints

demo: .venv/product  ## A throw-away hub with sample places and people
	@$(BIN)/tocsin demo --port $(PORT)

test: .venv/tools counterparts  ## Every test, on SQLite and then on PostgreSQL; ARGS="-k word" runs some, once
	$(PYTEST) $(ARGS)
	$(if $(ARGS),,TEST_DATABASE=postgresql $(PYTEST))

counterparts:
	@sh tests/install-counterparts.sh

faults: .venv/tools  ## Break each part of a cluster in mid-send; about ten minutes
	@sh tests/install-counterparts.sh patroni etcd-server
	$(BIN)/pytest tests/faults $(ARGS)

fuzz: .venv/tools  ## Spoilt inputs for every parser and form, and schemathesis on the API; about ten minutes
	@$(INSTALL) --group fuzz
	FUZZ_DEPTH=$(or $(DEPTH),16) $(BIN)/pytest tests/fuzz/test_*.py tests/fuzz/forms.py tests/fuzz/api.py $(ARGS)

installs: .venv/tools counterparts  ## Install from a wheel and from git on each of PYTHONS, with and without each extra
	PYTHONS="$(PYTHONS)" $(BIN)/pytest tests/journeys/installs.py $(ARGS)

check: .venv/tools  ## Style, types and layering
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/tools  ## Speed, as ratios within one run; ARGS="--only texts" chooses some
	@$(INSTALL) --no-deps --group bench
	$(BIN)/python -m bench $(ARGS)

screenshots: .venv/tools  ## The pictures in the console's help, from the demo
	$(BIN)/python -m tests.help.screenshots

constraints:  ## Pin the newest versions that pyproject.toml allows; use an early 3.11, such as Debian 12's
	rm -rf .venv
	: > constraints.txt
	$(MAKE) .venv/tools
	$(INSTALL) --group fuzz
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

.venv/product: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Tocsin needs Python 3.11 or later: make PYTHON=python3.11")'
	@echo "Installing Tocsin into .venv ..."
	@test -x $(BIN)/python || $(PYTHON) -m venv .venv
	@$(INSTALL) "pip>=25.1"
	@$(INSTALL) --editable .
	@touch $@

.venv/tools: .venv/product
	@$(INSTALL) --group dev
	@touch $@
