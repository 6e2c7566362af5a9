PYTHON ?= python3
BIN := .venv/bin
# Service tests mostly wait, so more of them than there are cores can run at once.
PYTEST := $(BIN)/pytest --numprocesses 4 --dist worksteal
EXAMPLE := examples/orders.csv --layout examples/floor.toml

.PHONY: install install-deploy demo test test-quick test-bounds test-deploy bench lint pictures clean

install: .venv/installed

# Python compiles the modules that it uses as it goes, which is far fewer than all.
.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/runnable

install-deploy: .venv/deploy-installed

.venv/deploy-installed: .venv/installed
	$(BIN)/pip install --quiet --no-compile --constraint constraints.txt --editable '.[deploy]'
	touch $@

# Only what running needs, without the developers' tools.
.venv/runnable: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --constraint constraints.txt --editable .
	touch $@

demo: .venv/runnable
	$(BIN)/pickroute run $(EXAMPLE) --out out/routes.xlsx --report out/routes.html
	$(BIN)/pickroute solve $(EXAMPLE) --cart-orders 8 --out out/carts.xlsx --report out/carts.html

test: install
	$(BIN)/pickroute compile
	$(PYTEST)

test-quick: install
	$(BIN)/pickroute compile
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "not slow"

# Kernels with bounds checks are kept in a folder of their own, since Numba cannot tell them from the others.
test-bounds: export NUMBA_BOUNDSCHECK = 1
test-bounds: export NUMBA_CACHE_DIR = $(CURDIR)/build/bounds-checked
test-bounds: install
	$(BIN)/pickroute compile
	$(BIN)/pytest --numprocesses 2 --dist worksteal tests/solver

# Needs redis-server, prometheus and promtool on the PATH. How a pool process starts does not depend on the server.
test-deploy: install-deploy
	$(PYTEST) --server redis-server -k "not spawned" tests/deploy tests/worker/ledger tests/worker/node/test_requests.py

bench: install
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[bench]'
	$(BIN)/pickroute compile
	for name in speed features plans slotting routing floors service api scaling startup jobs limits; do $(BIN)/python -m benchmarks.$$name || exit; done

# mypy and import-linter want the package's name on disk, which only the installed form has.
lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p build/typed/pickroute
	for folder in cli web reports jobs files worker solver schemas; do ln -sfn ../../../$$folder build/typed/pickroute/$$folder; done
	cd build/typed && ../../$(BIN)/mypy --config-file ../../pyproject.toml --explicit-package-bases pickroute
	cd build/typed && ../../$(BIN)/lint-imports --no-logo ../../pyproject.toml

clean:
	rm -rf .venv build dist out *.egg-info

# The manual's drawings of floors.
pictures: install
	rm -rf out/pictures
	for name in floor two-halls fishbone; do $(BIN)/pickroute layout show examples/$$name.toml --out docs/pictures/$$name.svg; done
	$(BIN)/pickroute layout import examples/bins.csv --depot=-1000,2000 --out out/pictures/bins.toml
	$(BIN)/pickroute layout import examples/plan.csv --cell 1.2 --out out/pictures/grid.toml
	cp out/pictures/*.svg docs/pictures
