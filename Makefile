# CMake does the building; this file installs what is missing and calls it.
# Of a/b the first that Debian has is taken: FLINT 3 absorbed Arb.
PACKAGES       = gcc libc6-dev cmake pkg-config libopenblas-dev liblapacke-dev libjansson-dev \
                 libfftw3-dev libsuitesparse-dev libflint-arb-dev/libflint-dev gnuplot-nox
DEB_PACKAGES   = $(PACKAGES) dpkg-dev file
CLANG_PACKAGES = clang libclang-rt-dev libomp-dev
TEST_PACKAGES  = $(DEB_PACKAGES) $(CLANG_PACKAGES) libcmocka-dev chromium texlive-latex-base \
                 xppaut libopenmpi-dev openmpi-bin git locales man-db python3-numpy \
                 python3-pip python3-pytest python3-setuptools python3-venv python3-wheel
LINT_PACKAGES  = $(TEST_PACKAGES) clang-format clang-tidy flake8 mypy

BUILD   ?= build
OPTIONS ?=
PREFIX  ?= /usr/local
JOBS    ?= $(shell getconf _NPROCESSORS_ONLN)
PYTHON  ?= /usr/bin/python3
SOURCES  = $(shell find include src cli mpi tests bench -name '*.[ch]')
MAKEFLAGS += --no-print-directory

.PHONY: all packages lint-packages demo install deb test build-tests sanitize lint format bench \
        figures clean

all:
	@cmake -S . -B $(BUILD) --log-level=WARNING $(OPTIONS) >/dev/null || \
	    { echo "hopfkit needs these Debian packages, which 'make packages' installs: $(PACKAGES)"; exit 1; }
	@echo "Building in $(BUILD)/"
	@cmake --build $(BUILD) --parallel $(JOBS) -- -s

packages:
	@tools/install-packages $(PACKAGES)

lint-packages:
	@tools/install-packages $(LINT_PACKAGES)

demo: packages
	@$(MAKE) all
	$(BUILD)/hopfkit analyze examples/migration-predator-prey.dde

install: all
	cmake --install $(BUILD) --prefix "$(PREFIX)"

deb:
	@tools/install-packages $(DEB_PACKAGES)
	@$(MAKE) all
	cd $(BUILD) && cpack

build-tests:
	@tools/install-packages $(TEST_PACKAGES)
	@$(MAKE) all OPTIONS="-DHOPFKIT_TESTS=ON -DHOPFKIT_PYTHON=$(PYTHON) $(OPTIONS)"

test: build-tests
	cd $(BUILD) && ctest --parallel $(JOBS) --output-on-failure --timeout 900

# A small quarantine spares a third of the time.
sanitize:
	@ASAN_OPTIONS=quarantine_size_mb=16 $(MAKE) test BUILD=build-sanitize OPTIONS="-DHOPFKIT_SANITIZE=ON $(OPTIONS)"

lint: lint-packages
	@clang-format --dry-run --Werror $(SOURCES)
	@$(PYTHON) -m flake8 . tests/docs/run
	@$(PYTHON) -m mypy --no-error-summary
	@cmake -S . -B build-lint -DCMAKE_C_COMPILER=clang -DHOPFKIT_TESTS=ON >/dev/null
	@printf '%s\n' $(filter %.c,$(SOURCES)) | xargs -n 1 -P $(JOBS) clang-tidy -p build-lint --quiet

format:
	@clang-format -i $(SOURCES)

bench: build-tests
	@bench/run

figures: packages
	@$(MAKE) all
	examples/draw $(BUILD)/figures

clean:
	rm -rf build build-sanitize build-lint build-python python/*.egg-info
