PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
VENV ?= .venv
BIN = $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
READY = $(VENV)/installed

PYTEST = $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

# The rules, the checker, reading, saving and the public API. No cluster, terminal UI or long search.
QUICK_TESTS = \
	tests/solvers/common \
	tests/solvers/timetabling/test_checker.py \
	tests/solvers/timetabling/test_editing.py \
	tests/solvers/timetabling/test_rules.py \
	tests/importers/test_graphs.py \
	tests/importers/test_networks.py \
	tests/importers/test_tidy_tables.py \
	tests/examtable/exams/test_export.py \
	tests/examtable/exams/test_review.py \
	tests/examtable/exams/test_workbook.py \
	tests/examtable/graphs \
	tests/examtable/radio \
	tests/examtable/test_api.py \
	tests/examtable/test_formats.py \
	tests/examtable/test_public.py

.PHONY: demo quick test lint

demo: $(READY)
	$(BIN)/examtable demo

# Under a minute on two cores, once the kernels are compiled. An edit in solvers/ compiles them again.
quick: $(READY)
	$(PYTEST) $(QUICK_TESTS)

test: $(READY)
	$(PYTEST)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(BIN)/python -c "open('$(READY)', 'w')"
