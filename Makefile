PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-oldest format

run: .venv/has-app
	@$(BIN)/roomswap $(ARGS)

test: .venv/has-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -q -n 2 --dist worksteal

# The same tests on the lowest version of each dependency that pyproject.toml allows.
test-oldest: .venv/has-tools
	$(PYTHON) -m venv --clear .venv-oldest
	$(BIN)/python tests/oldest.py > .venv-oldest/pins.txt
	.venv-oldest/bin/pip install --quiet --constraint .venv-oldest/pins.txt --editable '.[dev]'
	.venv-oldest/bin/pytest -q -n 2 --dist worksteal

format: .venv/has-tools
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "roomswap needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/has-app: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q solver tui
	@touch $@

.venv/has-tools: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	$(BIN)/python -m compileall -q solver tui
	@touch $@ .venv/has-app
