# Builds and installs the C libraries, and runs the project's checks. docs/linking.md describes the targets.

# A relative folder lies under the prefix. Either spelling of a name may be used.
PREFIX ?= /usr/local
BINDIR ?= bin
LIBDIR ?= lib
INCLUDEDIR ?= include
prefix = $(PREFIX)
bindir = $(BINDIR)
libdir = $(LIBDIR)
includedir = $(INCLUDEDIR)

# To cross-compile, set CARGO_BUILD_TARGET and CC. The compiler knows its archiver.
CARGO ?= cargo
RUSTC ?= rustc
CARGO_TARGET_DIR ?= target
CFLAGS ?= -O2
MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
ifeq ($(origin AR),default)
AR = $(shell command -v "$$($(CC) -print-prog-name=llvm-ar | grep /)" || command -v $(MACHINE)-ar || \
    $(CC) -print-prog-name=ar)
endif

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
# The number goes up when a program built against an older release could break: see tests/packaging/fixtures/abi.c.
ABI := 0

is_on = $(filter-out 0 no off OFF,$1)
WITH_MATCHERS := $(if $(call is_on,$(SMALL_MATCHERS)),-matchers)
WITH_SETS := $(if $(call is_on,$(SMALL_SETS)),-sets)
SMALL_FEATURES := $(strip $(if $(call is_on,$(SMALL)),small) $(addprefix small,$(WITH_MATCHERS) $(WITH_SETS)))
DEFINES := $(if $(SMALL_FEATURES),-DTHIMBLE_SMALL$(if $(WITH_MATCHERS),_MATCHERS))

export CARGO_TARGET_DIR
space := $() $()
OUT := $(subst $(space),\ ,$(CARGO_TARGET_DIR))$(if $(CARGO_BUILD_TARGET),/$(CARGO_BUILD_TARGET))
BUILD := $(OUT)/c$(if $(SMALL_FEATURES),-small$(WITH_MATCHERS)$(WITH_SETS))
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')
COMPILE = $(CC) -std=c99 -Wall -Wextra -Iinclude $(DEFINES) $(CPPFLAGS) $(CFLAGS)

# What the target's kind of library needs. CMakeLists.txt makes the same choices.
TRIPLE := $(or $(CARGO_BUILD_TARGET),$(MACHINE))
triple_has = $(strip $(foreach word,$1,$(findstring $(word),$(TRIPLE))))
ifneq ($(call triple_has,msvc),)
$(error For MSVC, build with CMake or with cargo alone: see docs/platforms.md)
else ifneq ($(call triple_has,windows mingw),)
FORMAT := dll
SHARED := thimble.dll
EXE := .exe
LINK_SHARED = -shared -Wl,--gc-sections,--out-implib,$(BUILD)/libthimble.dll.a
else ifneq ($(call triple_has,apple),)
FORMAT := dylib
SHARED := libthimble.dylib
SONAME := libthimble.$(ABI).dylib
LINK_SHARED = -dynamiclib -Wl,-dead_strip,-install_name,@rpath/$(SONAME),-current_version,$(VERSION) \
    -Wl,-headerpad_max_install_names
else ifneq ($(call triple_has,wasm -none -elf),)
FORMAT := static
else
FORMAT := elf
SHARED := libthimble.so
SONAME := libthimble.so.$(ABI)
PRELOAD := libthimble_preload.so
LINK_ELF = -shared -Wl,-z,defs,-z,noexecstack,-z,relro,-z,now,--gc-sections,-Bsymbolic-functions
LINK_SHARED = $(LINK_ELF) -Wl,-soname,$(SONAME)
# Landing pads for indirect branches, without which a program would lose its CET or BTI marking.
LANDING_PADS ?= $(if $(filter x86_64-%,$(TRIPLE)),-Zcf-protection=full,$(if $(filter aarch64-%,$(TRIPLE)),\
    -Zbranch-protection=bti --cfg has_landing_pads))
endif

.PHONY: all install uninstall examples demo test test-all test-python test-cross lint fuzz header clean FORCE
.PHONY: bench bench-preload bench-python bench-wasm algorithm-table
.DELETE_ON_ERROR:

all: $(addprefix $(BUILD)/,libthimble.a $(SHARED) $(PRELOAD))

# Every library is made of one object, which link-time optimisation has left with only the C functions global, so that it
# cannot clash with other Rust code in a program. Cargo's archive also holds copies of the C compiler's helpers.
#
# Cargo knows best what is stale, so it is always asked, except by `make install` after a build: root may have no cargo.
# The options for landing pads are not stable yet, so rustc is first asked whether it takes them.
BUILT := $(and $(filter install,$(MAKECMDGOALS)),$(wildcard $(BUILD)/thimble.o))
$(BUILD)/cargo.stamp: $(SOURCES) $(if $(BUILT),,FORCE)
	@mkdir -p $(BUILD)
	@set -- $(LANDING_PADS); \
	if [ $$# -gt 0 ] && ! echo '#![no_std]' | RUSTC_BOOTSTRAP=1 "$(RUSTC)" - --crate-type lib --emit metadata="$@.rmeta" \
	    $(CARGO_BUILD_TARGET:%=--target %) "$$@"; then \
	    echo "warning: built without landing pads, so programs lose their IBT or BTI marking" >&2; set --; \
	fi; \
	RUSTC_BOOTSTRAP=$${RUSTC_BOOTSTRAP:-thimble} $(CARGO) rustc --locked --package thimble --lib --profile dist \
	    --crate-type staticlib --features "standalone $(SMALL_FEATURES)" -- "$$@"
	@set -- $(OUT)/dist/libthimble.a; $(AR) p "$$1" "$$($(AR) t "$$1" | grep '^thimble[-.]')" >$(BUILD)/new.o
	@cmp -s $(BUILD)/new.o $(BUILD)/thimble.o || mv $(BUILD)/new.o $(BUILD)/thimble.o
	@$(CC) $(CFLAGS) -dM -E - </dev/null | sed -n 's/.* __SIZEOF_POINTER__ //p' >$(BUILD)/pointer-size
	@rm -f $(BUILD)/new.o "$@.rmeta" && touch "$@"
$(BUILD)/thimble.o: $(BUILD)/cargo.stamp ;

$(BUILD)/libthimble.a: $(BUILD)/thimble.o Makefile
	rm -f "$@" && $(AR) rcs "$@" "$<"

ifdef SHARED
$(BUILD)/$(SHARED): $(BUILD)/thimble.o Makefile
	$(CC) $(LINK_SHARED) $(LDFLAGS) -o "$@" "$<"
	@$(if $(SONAME),ln -sf $(SHARED) $(BUILD)/$(SONAME))
endif

$(BUILD)/libthimble_preload.so: packaging/preload.c include/thimble.h $(BUILD)/libthimble.a
	$(COMPILE) -fPIC $(LINK_ELF) -Wl,--exclude-libs,ALL $(LDFLAGS) -o "$@" $< $(BUILD)/libthimble.a

INSTALL_SETTINGS = destdir="$(DESTDIR)" prefix="$(prefix)" bindir="$(bindir)" libdir="$(libdir)" \
    includedir="$(includedir)" version=$(VERSION) format=$(FORMAT) soname=$(SONAME) defines=$(DEFINES) build=$(BUILD)

install: all
	@$(INSTALL_SETTINGS) sh packaging/install.sh install

uninstall:
	@$(INSTALL_SETTINGS) sh packaging/install.sh uninstall

# Some examples need sets.
EXAMPLES := $(filter-out $(if $(SMALL_FEATURES),$(if $(WITH_SETS),,%/redact.c %/change_list.c %/keywords.c)),$(wildcard examples/*.c))
examples: $(EXAMPLES:%.c=$(BUILD)/%$(EXE))

$(BUILD)/examples/%$(EXE): examples/%.c $(wildcard examples/*.h) $(BUILD)/libthimble.a
	@mkdir -p $(BUILD)/examples
	$(COMPILE) $(LDFLAGS) -o "$@" $< $(BUILD)/libthimble.a

demo: all $(BUILD)/examples/search$(EXE)
	$(BUILD)/examples/search -v Software LICENSE
	$(BUILD)/examples/search -c -i software LICENSE

test:
	CARGO="$(CARGO)" scripts/test-native quick $(ARGS)

test-all:
	CARGO="$(CARGO)" scripts/test-native all $(ARGS)

test-python:
	python/check $(ARGS)

test-cross:
	scripts/test-cross $(ARGS)

lint:
	scripts/lint

fuzz:
	fuzz/run $(ARGS)

bench: $(BUILD)/libthimble.so
	THIMBLE_LIBRARY="$$(realpath "$<")" bench/run $(ARGS)

bench-preload: $(BUILD)/libthimble_preload.so
	python3 scripts/preload_speed.py "$<" $(ARGS)

header:
	$(CARGO) run --locked --quiet --package thimble-header -- include

bench-python:
	python3 -m venv $(OUT)/python/venv
	$(OUT)/python/venv/bin/pip install --quiet --config-settings build-dir=$(OUT)/python/build . flashtext==2.7
	$(OUT)/python/venv/bin/python python/speed.py $(ARGS)

bench-wasm:
	scripts/wasm-speed

algorithm-table:
	$(CARGO) run --locked --release --example algorithm_table

clean:
	$(CARGO) clean
