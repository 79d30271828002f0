CARGO ?= cargo
TARGET := $(or $(CARGO_TARGET_DIR),target)
VERSION := $(shell sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q;}' Cargo.toml)
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
# Cargo, CMake and R cannot share the jobs of `make -j`, and would warn of that. So a second make is called by
# $(MAKE_COMMAND), which unlike $(MAKE) a dry run does not execute.
unexport MAKEFLAGS MFLAGS
# The peers of `make bench`; see docs/performance.md.
export GASTON GBOLT MOSS GASTONR

# The tests and benchmarks on the reference data compare with RDKit. It is installed unless RDKIT_PYTHON names a
# Python that has it. A second make inherits the variable, so its value decides.
OWN_PYTHON := $(CURDIR)/build/venv/bin/python
export RDKIT_PYTHON := $(or $(RDKIT_PYTHON),$(OWN_PYTHON))
ifeq ($(RDKIT_PYTHON),$(OWN_PYTHON))
RDKIT := $(if $(wildcard $(or $(GASTON_REFERENCE_DATA),../shared)/expected),build/venv/installed)
endif

# What the tests of an installation need beside the build's own tools.
HOSTS := valgrind cmake pkg-config groff nauty openbabel r

.PHONY: all install uninstall dist demo tools test test-library test-installed test-all lint header bench clean
.PHONY: wheel lint-python test-python bench-spark

# The program and the libraries, in build/bin and build/lib.
all:
	@scripts/need libclang binutils
	$(CARGO) build --release --locked
	@mkdir -p build/bin build/lib build/share
	install -m 755 $(TARGET)/release/gaston build/bin/gaston
	install -m 755 $(TARGET)/release/libgaston.so build/lib/libgaston.so.1
	ln -sf libgaston.so.1 build/lib/libgaston.so
	ln -sf libgaston.so $(TARGET)/release/libgaston.so.1
	scripts/seal-archive $(TARGET)/release/libgaston.a build/lib/libgaston.a
	for what in man bash zsh fish; do build/bin/gaston generate $$what >build/share/$$what || exit; done
	@touch build/complete

# After `make`, `sudo make install` builds nothing, so it needs no cargo.
build/complete: Cargo.toml Cargo.lock build.rs $(shell find src -type f)
	$(MAKE_COMMAND) all

PLACES = PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' DESTDIR='$(DESTDIR)' VERSION=$(VERSION)

install: build/complete
	$(PLACES) scripts/install add

uninstall:
	$(PLACES) scripts/install remove

# The source archives, in build/dist.
dist:
	@scripts/need r
	CARGO='$(CARGO)' TARGET='$(TARGET)' VERSION=$(VERSION) scripts/dist

demo: all
	build/bin/gaston mine examples/drugs.txt --support 50% -o build/patterns.txt
	@echo "The first patterns in build/patterns.txt:"
	@head -n 12 build/patterns.txt

# All that `make lint test` needs, in one call to the package manager.
tools:
	@scripts/need libclang binutils rustfmt clippy chromium python java git $(HOSTS)

test: test-library test-installed test-python

# The tests that run the program run the release build.
test-library: all $(RDKIT)
	@scripts/need libclang valgrind binutils chromium
	GASTON_RELEASE=$(CURDIR)/build $(CARGO) test --locked $(TESTS)

# C, C++ and R against the release build, installed in a temporary prefix.
test-installed: all dist
	@scripts/need $(HOSTS)
	$(CARGO) test --locked --test installed $(TESTS)

# The Python package with the release build inside, in build/wheel.
wheel: all build/venv/bin/pip
	rm -rf build/wheel
	GASTON_LIBRARY=$(CURDIR)/build/lib/libgaston.so.1 $(PIP) wheel --no-deps -w build/wheel bindings/python

test-python: wheel build/venv/python-tools
	@scripts/need java git
	$(PIP) install --no-deps --force-reinstall build/wheel/*.whl
	build/venv/bin/pytest bindings/python $(PYTEST)

# Also the reference rows that take minutes, more of Spark, and installing from source with cargo, R and pip.
test-all:
	$(MAKE_COMMAND) test TESTS="-- --include-ignored" PYTEST="-m ''"

lint-python: build/venv/python-tools
	build/venv/bin/ruff format --check bindings/python
	build/venv/bin/ruff check bindings/python
	cd bindings/python && ../../build/venv/bin/mypy

lint: lint-python
	@scripts/need libclang rustfmt clippy
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets --test installed -- -D warnings
	$(CARGO) clippy --locked --all-targets --no-default-features -- -D warnings
	$(CARGO) test --locked --test header

# Regenerates include/gaston.h, and adds what is new to tests/abi.txt.
header:
	@scripts/need libclang
	GASTON_WRITE_HEADER=1 $(CARGO) test --test header

bench: $(RDKIT)
	@scripts/need libclang
	$(CARGO) bench --locked --bench peers -- $(ONLY)

# Spark against one machine, on the first ROWS of the CSV file MOLECULES; see docs/spark.md.
bench-spark: wheel build/venv/python-tools
	$(PIP) install --no-deps --force-reinstall build/wheel/*.whl
	build/venv/bin/python bindings/python/benches/spark_cost.py '$(MOLECULES)' 5% $(ROWS)

PIP := build/venv/bin/pip --quiet --disable-pip-version-check

build/venv/bin/pip:
	@scripts/need python
	python3 -m venv build/venv

build/venv/installed: tests/rdkit/requirements.txt | build/venv/bin/pip
	$(PIP) install -r $<
	touch $@

build/venv/python-tools: bindings/python/requirements-dev.txt build/venv/installed
	$(PIP) install --no-compile -r $<
	touch $@

clean:
	$(CARGO) clean
	rm -rf build
