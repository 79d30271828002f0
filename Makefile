CARGO ?= cargo
TARGET := $(or $(CARGO_TARGET_DIR),target)
VERSION := $(shell sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q;}' Cargo.toml)
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
# The peers of `make bench`; see docs/performance.md.
export GASTON GBOLT MOSS GASTONR

# The tests and benchmarks on the reference data compare with RDKit. It is installed unless RDKIT_PYTHON names a
# Python that has it.
ifndef RDKIT_PYTHON
RDKIT := $(if $(wildcard $(or $(GASTON_REFERENCE_DATA),../shared)/expected),build/venv/installed)
export RDKIT_PYTHON := $(CURDIR)/build/venv/bin/python
endif

# What the tests of an installation need beside the build's own tools.
HOSTS := valgrind cmake pkg-config groff nauty openbabel r

.PHONY: all install uninstall dist demo tools test test-library test-installed test-all lint header bench clean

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
	$(MAKE) all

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
	@scripts/need libclang binutils rustfmt clippy chromium $(if $(RDKIT),python) $(HOSTS)

test: test-library test-installed

test-library: $(RDKIT)
	@scripts/need libclang valgrind binutils chromium
	$(CARGO) test --locked $(TESTS)

# C, C++ and R against the release build, installed in a temporary prefix.
test-installed: all dist
	@scripts/need $(HOSTS)
	$(CARGO) test --locked --test installed $(TESTS)

# Also the reference rows that take minutes, and installing from source with cargo and with R.
test-all:
	$(MAKE) test TESTS="-- --include-ignored"

lint:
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

build/venv/installed: tests/rdkit/requirements.txt
	@scripts/need python
	python3 -m venv build/venv
	build/venv/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

clean:
	$(CARGO) clean
	rm -rf build
