PYTHON ?= python3
BIN := .venv/bin
SOLVER_SOURCES := adapters/CMakeLists.txt $(shell find adapters/eax/src adapters/exact/src -type f)
CPP_FILES := $(shell find adapters/eax adapters/exact -name '*.cpp' -o -name '*.h')
WERROR ?= OFF
# The demo, the development install and the wheel share their compiled objects.
BUILD_SETTINGS := -C build-dir=build/release -C cmake.define.EAX_WERROR=$(WERROR)
INSTALL := PATH="$(CURDIR)/$(BIN):$$PATH" pip install --quiet --no-compile --no-build-isolation $(BUILD_SETTINGS)

# Tests keep Concorde and OSRM inside the environment, away from the user's own data folder.
export CTSP2TSP_DATA_DIR := $(CURDIR)/.venv/data
# Installing compiles no bytecode, and the tests start Python thousands of times. So it must keep what it compiles.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint sanitize site wheel wheel-test versions-test oldest-test newest-test image-test clean
.PHONY: install-dependencies install-project

demo: .venv/installed
	$(BIN)/ctsp2tsp solve instances/demo100.gtsp

test: .venv/installed-solvers
	.ci/install-debian chromium
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/clang-format --dry-run --Werror $(CPP_FILES)
	$(BIN)/actionlint .github/workflows/*.yml

sanitize: .venv/installed-dev
	.ci/install-debian doctest-dev
	$(BIN)/cmake -S adapters -B build/sanitize -DEAX_WERROR=ON -DEAX_SANITIZE=ON -DEAX_UNIT_TESTS=ON
	$(BIN)/cmake --build build/sanitize --parallel 2
	build/sanitize/eax-unit-tests
	build/sanitize/exact-unit-tests
	CTSP2TSP_EAX=$(CURDIR)/build/sanitize/ctsp2tsp-eax CTSP2TSP_EXACT=$(CURDIR)/build/sanitize/ctsp2tsp-exact \
		CTSP2TSP_UNIT_TESTS=$(CURDIR)/build/sanitize \
		$(BIN)/pytest -n auto --dist worksteal tests/adapters/eax tests/adapters/exact tests/bound

site: .venv/installed-dev
	$(BIN)/mkdocs build

wheel: .venv/installed-dev
	.ci/build-wheel $(BUILD_SETTINGS)

wheel-test: wheel
	.ci/try-wheel

versions-test: oldest-test newest-test

oldest-test newest-test: %-test: wheel .venv/installed-solvers
	.ci/try-versions $*

image-test:
	docker/image-test

clean:
	rm -rf .venv build dist

.venv/build-tools:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile scikit-build-core cmake ninja
	touch $@

# The dependencies are downloaded while the programs compile.
.venv/installed: pyproject.toml $(SOLVER_SOURCES) .venv/build-tools
	$(MAKE) --jobs 2 --no-print-directory install-dependencies install-project
	touch $@

install-dependencies:
	$(BIN)/python -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["dependencies"], sep="\n")' \
		<pyproject.toml >.venv/dependencies.txt
	$(INSTALL) --requirement .venv/dependencies.txt

install-project:
	$(INSTALL) --no-deps --editable .

.venv/installed-dev: pyproject.toml $(SOLVER_SOURCES) .venv/build-tools
	$(INSTALL) --editable '.[dev]'
	touch $@ .venv/installed

.venv/installed-solvers: .venv/installed-dev
	$(BIN)/ctsp2tsp solvers install concorde --accept-license
	$(BIN)/ctsp2tsp solvers install osrm
	touch $@
