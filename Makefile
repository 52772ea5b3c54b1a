# Every target sets up what it needs in .venv. Python 3.11 or later and a C++20 compiler must be there already.
PYTHON ?= python3
HOST ?= 127.0.0.1
PORT ?= 8000

BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
PIP := $(BIN)/python -m pip install --quiet
NATIVE := $(wildcard native/*/*.hpp native/*/*.cpp)
STAMPS := .venv/stamps

.PHONY: serve install test clients lint format openapi bench figures docs
.PHONY: sanitize matrix proofs hunt lowest wheel image clean
.PRECIOUS: $(STAMPS)/group-%

serve: install
	$(BIN)/lastbit serve --host $(HOST) --port $(PORT)

install: $(STAMPS)/package

test: install $(STAMPS)/group-test
	@# The tests start hundreds of processes, which must not each compile the package where Python may keep no bytecode.
	$(BIN)/python -m compileall -q app
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

clients: install $(STAMPS)/group-test $(STAMPS)/group-clients
	$(BIN)/pytest tests/clients

lint: install $(STAMPS)/group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/clang-format --dry-run --Werror $(NATIVE)
	scripts/check-target-symbols build/editable

format: $(STAMPS)/group-lint
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .
	$(BIN)/clang-format -i $(NATIVE)

openapi: install
	$(BIN)/lastbit openapi > openapi.json.new && mv openapi.json.new openapi.json

bench: install $(STAMPS)/group-bench
	$(BIN)/python -m benchmarks $(ONLY)

figures: install $(STAMPS)/group-figures
	$(BIN)/python -m experiments

docs: install $(STAMPS)/group-docs
	$(BIN)/python -m docs.site

sanitize: install $(STAMPS)/group-test
	scripts/sanitize

matrix: install
	scripts/matrix/run $(ONLY)

proofs:
	$(PYTHON) -m proofs $(ONLY)

SEED ?= 1
COUNT ?= 100000000
hunt: install
	PYTHONPATH=tests $(BIN)/python -m hunt --seed $(SEED) --count $(COUNT) $(OPTIONS)

lowest:
	$(PYTHON) scripts/check-lowest-versions $(ONLY)

wheel: $(STAMPS)/group-build $(STAMPS)/group-wheel
	scripts/build-wheel

image:
	docker/image build

clean:
	rm -rf .venv build dist

$(STAMPS)/venv:
	$(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.1'
	mkdir -p $(STAMPS) && touch $@

$(STAMPS)/group-%: pyproject.toml $(STAMPS)/venv
	$(PIP) --group $*
	touch $@

# CI sets WERROR=ON. It is off for users, whose newer compiler may know new warnings.
WERROR ?= OFF
$(STAMPS)/package: pyproject.toml CMakeLists.txt $(NATIVE) $(STAMPS)/group-build
	$(PIP) --no-build-isolation --editable . -C build-dir=build/editable -C cmake.define.LASTBIT_WERROR=$(WERROR)
	touch $@
