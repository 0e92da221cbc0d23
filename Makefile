# The front door: thin targets over meson. `make help` lists them.

BUILD ?= build
PREFIX ?= /usr/local
# For example -Dwerror=true, or -Doptimization=0 -Dunity=off for quick edits.
MESON_FLAGS ?=

M2C := $(BUILD)/m2c
NEED := tools/install_packages.sh

.PHONY: all configure demo test bench lint format clean help
.NOTPARALLEL:

all: configure ## Build build/m2c
	ninja -C $(BUILD) m2c

configure:
	@$(NEED) build
	@test -f $(BUILD)/build.ninja || meson setup $(BUILD) $(MESON_FLAGS)
	$(if $(MESON_FLAGS),@meson configure $(BUILD) $(MESON_FLAGS))

demo: all ## Build m2c, then compile and run an example
	$(M2C) run examples/queens.m 8

test: ## Build and run the tests
	@$(NEED) build test
	@$(MAKE) --no-print-directory configure
	meson test -C $(BUILD) --print-errorlogs

bench: all ## Time the benchmarks against ghc -O2; BENCH holds options, such as --help
	@$(NEED) bench
	tests/run_bench.py --m2c=$(M2C) $(BENCH)

lint: configure ## Check format, C++, C, Python and shell
	@$(NEED) test lint
	tools/lint.py $(BUILD)

format: ## Lay out all C and C++
	git ls-files -z '*.cpp' '*.c' '*.h' | xargs -0 clang-format -i

clean: ## Remove the build folder
	rm -rf $(BUILD)

help:
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
