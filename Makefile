# CMake does the building; this file installs what is missing and calls it.
# FLINT 3 absorbed Arb.
ARB           = $(if $(shell apt-cache show libflint-dev 2>/dev/null | grep '^Version: 3'),libflint-dev,libflint-arb-dev)
PACKAGES      = gcc libc6-dev cmake pkg-config libopenblas-dev liblapacke-dev libjansson-dev \
                libfftw3-dev libsuitesparse-dev $(ARB) gnuplot-nox
TEST_PACKAGES = $(PACKAGES) libcmocka-dev chromium texlive-latex-base
LINT_PACKAGES = $(TEST_PACKAGES) clang clang-format clang-tidy libomp-dev

BUILD   ?= build
OPTIONS ?=
JOBS    ?= $(shell getconf _NPROCESSORS_ONLN)
SOURCES  = $(shell find include src cli tests bench -name '*.[ch]')
MAKEFLAGS += --no-print-directory

.PHONY: all demo test build-tests sanitize lint format bench figures clean

all:
	@cmake -S . -B $(BUILD) --log-level=WARNING $(OPTIONS) >/dev/null || \
	    { echo "hopfkit needs these Debian packages, which 'make demo' installs: $(PACKAGES)"; exit 1; }
	@cmake --build $(BUILD) --parallel $(JOBS) -- -s

demo:
	@tools/install-packages $(PACKAGES)
	@$(MAKE) all
	$(BUILD)/hopfkit analyze examples/migration-predator-prey.dde

build-tests:
	@tools/install-packages $(TEST_PACKAGES)
	@$(MAKE) all OPTIONS="-DHOPFKIT_TESTS=ON $(OPTIONS)"

test: build-tests
	cd $(BUILD) && ctest --parallel $(JOBS) --output-on-failure

sanitize:
	@$(MAKE) test BUILD=build-sanitize OPTIONS="-DHOPFKIT_SANITIZE=ON $(OPTIONS)"

lint:
	@tools/install-packages $(LINT_PACKAGES)
	@clang-format --dry-run --Werror $(SOURCES)
	@cmake -S . -B build-lint -DCMAKE_C_COMPILER=clang -DHOPFKIT_TESTS=ON >/dev/null
	@printf '%s\n' $(filter %.c,$(SOURCES)) | xargs -n 1 -P $(JOBS) clang-tidy -p build-lint --quiet

format:
	@clang-format -i $(SOURCES)

bench: build-tests
	@bench/run

figures:
	@tools/install-packages $(PACKAGES)
	@$(MAKE) all
	examples/draw $(BUILD)/figures

clean:
	rm -rf build build-sanitize build-lint
