# Needs only Python 3.11 or later. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: app test test-long check benchmark

app: .venv/app.stamp
	$(BIN)/expgof app $(ARGS)

test: .venv/dev.stamp
	$(BIN)/pytest -n auto --dist loadgroup -m "not slow" $(ARGS)

test-long: .venv/dev.stamp
	$(BIN)/pytest -n auto --dist loadgroup -m slow $(ARGS)

check: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/dev.stamp
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/app.stamp: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/dev.stamp: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/app.stamp
