# Short for `python3 run.py TASK`, which sets up .venv and holds the tasks.
PYTHON ?= python3
TASKS := app test test-long test-lowest check docs benchmark mutate

.PHONY: $(TASKS)

$(TASKS):
	$(PYTHON) run.py $@ $(ARGS)
