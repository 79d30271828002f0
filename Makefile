CARGO ?= cargo
TARGET := $(or $(CARGO_TARGET_DIR),target)
# The peers of `make bench`; see docs/performance.md.
export GASTON GBOLT MOSS

# The tests and benchmarks on the reference data compare with RDKit. It is installed unless RDKIT_PYTHON names a
# Python that has it.
ifndef RDKIT_PYTHON
RDKIT := $(if $(wildcard $(or $(GASTON_REFERENCE_DATA),../shared)/expected),build/venv/installed)
export RDKIT_PYTHON := $(CURDIR)/build/venv/bin/python
endif

.PHONY: all demo test test-all lint header bench clean

# The program and the libraries, in build/bin and build/lib.
all:
	@scripts/need libclang binutils
	$(CARGO) build --release --locked
	@mkdir -p build/bin build/lib
	install -m 755 $(TARGET)/release/gaston build/bin/gaston
	install -m 755 $(TARGET)/release/libgaston.so build/lib/libgaston.so.1
	ln -sf libgaston.so.1 build/lib/libgaston.so
	ln -sf libgaston.so $(TARGET)/release/libgaston.so.1
	scripts/seal-archive $(TARGET)/release/libgaston.a build/lib/libgaston.a

demo: all
	build/bin/gaston mine examples/drugs.txt --support 50% -o build/patterns.txt
	@echo "The first patterns in build/patterns.txt:"
	@head -n 12 build/patterns.txt

test: $(RDKIT)
	@scripts/need libclang valgrind binutils
	$(CARGO) test --locked $(TESTS)

# Also the reference rows that take minutes.
test-all:
	$(MAKE) test TESTS="-- --include-ignored"

lint:
	@scripts/need libclang rustfmt clippy
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) clippy --locked --all-targets --no-default-features -- -D warnings
	$(CARGO) test --locked --test header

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
