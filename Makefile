# Needs only Python 3.11 or later. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv/lowest

.PHONY: app test test-long test-lowest check docs benchmark mutate

app: .venv/app.stamp
	$(BIN)/expgof app $(ARGS)

test: .venv/dev.stamp
	$(BIN)/pytest -n auto --dist loadgroup -m "not slow" $(ARGS)

test-long: .venv/dev.stamp
	$(BIN)/pytest -n auto --dist loadgroup -m slow $(ARGS)

# The tests again, with every dependency at its lower bound.
test-lowest: $(LOWEST)/stamp
	$(LOWEST)/bin/pytest -n auto --dist loadgroup -m "not slow" $(ARGS)

check: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/docs.stamp
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning --conf-dir docs --doctree-dir build/doctrees . build/site
	@echo "Open build/site/index.html"

benchmark: .venv/dev.stamp
	$(BIN)/python -m benchmarks $(ARGS)

mutate: .venv/mutation.stamp
	$(BIN)/python -m benchmarks.mutation $(ARGS)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/app.stamp: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/dev.stamp: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/app.stamp

.venv/docs.stamp: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[docs]'
	touch $@ .venv/app.stamp

.venv/mutation.stamp: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[mutation]'
	touch $@ .venv/app.stamp

$(LOWEST)/stamp: pyproject.toml requirements.txt
	$(PYTHON) -m venv $(LOWEST)
	sed 's/>=/==/' requirements.txt > $(LOWEST)/pins.txt
	sed -n 's/^dask = .*>=\([0-9.]*\).*/dask==\1/p' pyproject.toml >> $(LOWEST)/pins.txt
	$(LOWEST)/bin/pip install --quiet --constraint $(LOWEST)/pins.txt --editable '.[test]'
	touch $@
