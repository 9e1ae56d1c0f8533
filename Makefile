BIN := .venv/bin

.PHONY: setup demo test test-setup

setup:
	@deploy/install.sh --develop

test-setup:
	@deploy/install.sh --test

demo: setup
	@test -f demo/bibscan.toml || $(BIN)/bibscan init demo --profile ta --sample 2> /dev/null
	$(BIN)/bibscan run --config demo
	@echo
	@$(BIN)/python deploy/demo.py demo

test: test-setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

# make bench-runs DATA=folder runs tests/benchmarks/runs.py; docs/benchmarks.md lists them.
bench-%: test-setup
	PYTHONPATH=tests $(BIN)/python -m benchmarks.$(subst -,_,$*) $(DATA) $(OPTIONS)
