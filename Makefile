PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
READY := .venv/installed
# The build and the tests start Python hundreds of times. Each would compile the package again.
unexport PYTHONDONTWRITEBYTECODE
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

.PHONY: book whole-site test sweeps quick serve lab lint assignments workshop pdf benchmark

book: $(READY)
	$(BIN)/python -m scripts.build_book

# After an edit, `book` leaves the PDF off the site, because printing it takes minutes.
whole-site: $(READY)
	$(BIN)/python -m scripts.build_book --pdf

test: whole-site node_modules/.installed
	$(PYTEST) -m "not sweep"

sweeps: whole-site node_modules/.installed
	$(PYTEST) --dist load -m sweep

quick: lint
	$(PYTEST) --ignore tests/site --ignore tests/test_released_1_1.py -m "not slow"

serve: book
	$(BIN)/python -m http.server --bind 127.0.0.1 --directory _build/html 8000

lab: book
	$(BIN)/python -m scripts.website.lab

lint: $(READY) node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	if command -v npm >/dev/null; then node_modules/.bin/eslint .; else echo "No Node, so no ESLint."; fi

assignments: $(READY)
	$(BIN)/python -m scripts.assignments

workshop: whole-site
	$(BIN)/python -m scripts.website.workshop

pdf: whole-site
	$(BIN)/python -m scripts.website.pdf

benchmark: book
	$(BIN)/python -m pip install --quiet lifetables==0.0.11
	$(BIN)/python -m scripts.benchmarks.package
	$(BIN)/python -m scripts.benchmarks.pages
	$(BIN)/python -m scripts.benchmarks.python_in_browser

$(READY): requirements.txt pyproject.toml
	$(PYTHON) scripts/environment.py
	touch $@

# Node is needed only by ESLint and axe-core. Without it, the tests that use axe-core skip.
node_modules/.installed: package-lock.json
	if command -v npm >/dev/null; then npm ci --no-audit --no-fund && touch $@; fi
