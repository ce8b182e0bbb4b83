# Each target sets up what it needs in .venv. Variables given to make reach the tools:
#   UF2=         a stock MicroPython image for the Pico    (test-board, bench)
#   SSD1306=     micropython-lib's ssd1306.py              (test-board, bench)
#   MICROPYGPS=  micropyGPS.py, the parser to compare with (bench)
#   LOG=         a real feed for the intake and the replay (bench)
#   MEASURED=    a folder of measured manoeuvres, as CSV   (accuracy)

PYTHON ?= python3
BIN := .venv/bin
PORTS := rp2 esp32

.PHONY: live demo test test-board lint bench accuracy pictures wheel

demo: .venv/installed
	$(BIN)/pivotline demo

live: .venv/installed
	$(BIN)/pivotline live simulator --web

test: .venv/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --maxprocesses 4

test-board: .venv/installed-dev
	$(BIN)/pytest -m board host_tests/board

# The firmware is checked against each port's own stubs, the host against CPython's.
lint: .venv/installed-dev $(PORTS:%=.venv/stubs/%)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy tools
	for port in $(PORTS); do \
	  MYPYPATH=.venv/stubs/$$port $(BIN)/mypy --config-file firmware/mypy.ini \
	    --custom-typeshed-dir .venv/stubs/$$port --cache-dir .mypy_cache/$$port || exit; \
	done

bench: .venv/installed-dev
	$(BIN)/python -m pivotline_dev.bench

# Every part is run, even if one before it misses a target.
accuracy: .venv/installed-dev
	missed=0; \
	$(BIN)/python -m pivotline_dev.accuracy || missed=1; \
	$(if $(MEASURED),$(BIN)/python -m pivotline_dev.accuracy "$(MEASURED)" || missed=1;) \
	$(BIN)/python -m pivotline_dev.accuracy.room || missed=1; \
	$(if $(MEASURED),$(BIN)/python -m pivotline_dev.accuracy.room "$(MEASURED)" || missed=1;) \
	OMP_NUM_THREADS=1 $(BIN)/python -m pivotline_dev.accuracy.sweep || missed=1; \
	exit $$missed

pictures: .venv/installed-dev
	$(BIN)/python -m pivotline_dev.pictures docs/pictures
	$(BIN)/python -m pivotline_dev.electronics

wheel: .venv/installed
	$(BIN)/pip wheel --quiet --no-deps --wheel-dir dist .

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed

.venv/stubs/%: | $(BIN)/pip
	$(BIN)/pip install --quiet --no-deps --target $@ \
	  'micropython-$*-stubs==1.25.*' 'micropython-stdlib-stubs==1.25.*'
