# Every path here is relative, so the checkout may be anywhere, spaces and all.

PORT ?= 8000
# Not `?=`: some shells keep the machine's name in HOST.
HOST = 127.0.0.1
UV ?= uv
export PYTHON

BIN = .venv/bin
# Python compiles what it uses on first use, which is quicker than compiling everything now.
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps \
	$(if $(PYTHONDONTWRITEBYTECODE),,--no-compile)
LOCK = $(UV) pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
	pyproject.toml --group build

VENV = .venv/.created
RUN_PACKAGES = .venv/.run-packages
DEV_PACKAGES = .venv/.dev-packages
NODE_PACKAGES = node_modules/.installed
ASSETS = build/.assets

.PHONY: help run test check bench assets wheel lock
.NOTPARALLEL:

help:
	@echo "make run      Set up and serve; takes PORT=8000 and HOST=127.0.0.1"
	@echo "make test     Set up and run the tests; takes ARGS for pytest"
	@echo "make check    Lint, types, import layers and missing migrations"
	@echo "make bench    Run the benchmarks; takes ARGS"
	@echo "make assets   Build the styles and scripts"
	@echo "make wheel    Build the wheel into dist/"
	@echo "make lock     Update requirements/ from pyproject.toml; needs uv"

run: $(RUN_PACKAGES) $(ASSETS)
	@exec $(BIN)/python -m fmeca_site serve --host "$(HOST)" --port "$(PORT)"

test: $(DEV_PACKAGES) $(ASSETS)
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile $(ARGS)

check: $(DEV_PACKAGES) $(ASSETS)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/node node_modules/typescript/bin/tsc
	$(BIN)/lint-imports
	@# Both load Django's settings, and must leave the real data folder and database alone.
	@export FMECA_DATA_DIR="$$(mktemp -d)" DATABASE_URL= && trap 'rm -rf "$$FMECA_DATA_DIR"' EXIT \
		&& set -x && $(BIN)/mypy && $(BIN)/python manage.py makemigrations --check --dry-run

bench: $(DEV_PACKAGES) $(ASSETS)
	$(BIN)/python -m benchmarks $(ARGS)

assets: $(ASSETS)

wheel: $(RUN_PACKAGES)
	$(BIN)/python -m hatchling build --target wheel

lock:
	$(LOCK) --output-file requirements/run.txt $(ARGS)
	$(LOCK) --group dev --constraint requirements/run.txt --output-file requirements/dev.txt $(ARGS)

$(VENV):
	@$(BIN)/python -m pip --version >/dev/null 2>&1 || sh scripts/create-venv
	@touch $@

$(RUN_PACKAGES): $(VENV) requirements/run.txt pyproject.toml
	@echo "Installing Python packages. The first time takes a minute or two."
	@$(INSTALL) --requirement requirements/run.txt
	@$(INSTALL) --no-build-isolation --editable .
	@touch $@

$(DEV_PACKAGES): $(RUN_PACKAGES) requirements/dev.txt
	@echo "Installing test and lint tools."
	@$(INSTALL) --requirement requirements/dev.txt
	@touch $@

$(NODE_PACKAGES): package.json package-lock.json | $(RUN_PACKAGES)
	@echo "Installing front-end libraries."
	@$(BIN)/npm ci --prefer-offline --loglevel=error
	@touch $@

# Folders are listed too, so that deleting a source counts as a change.
$(ASSETS): $(NODE_PACKAGES) build-assets.mjs studies/charts/theme.json \
		$(shell find static ! -path '* *') | $(RUN_PACKAGES)
	@echo "Building styles and scripts."
	@rm -rf build/static
	@$(BIN)/node build-assets.mjs
	@touch $@
