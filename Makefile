# Builds and installs the C libraries, and runs the project's checks. docs/linking.md describes the targets.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

# To cross-compile, set CARGO_BUILD_TARGET and CC. The compiler knows the other tools.
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
CFLAGS ?= -O2
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
ifeq ($(origin AR),default)
AR = $(shell $(CC) -print-prog-name=ar)
endif

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
# The number goes up when a program built against an older release could break: see tests/packaging/fixtures/abi.c.
SONAME := libthimble.so.0

export CARGO_TARGET_DIR
space := $() $()
OUT := $(subst $(space),\ ,$(CARGO_TARGET_DIR))$(if $(CARGO_BUILD_TARGET),/$(CARGO_BUILD_TARGET))
BUILD := $(OUT)/c
ARCHIVE := $(OUT)/dist/libthimble.a
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')
FUNCTIONS := $(shell sed -n 's/^[a-z].*\(thimble_[a-z0-9_]*\)(.*[),;]$$/\1/p' include/thimble.h)
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))
COMPILE = $(CC) -std=c99 -Wall -Wextra -Iinclude $(CPPFLAGS) $(CFLAGS)
LINK_SHARED = -shared -Wl,-z,defs,-z,noexecstack,-z,relro,-z,now,--gc-sections,-Bsymbolic-functions $(LDFLAGS)

.PHONY: all install uninstall examples demo test test-cross lint fuzz bench bench-preload header algorithm-table clean FORCE
.DELETE_ON_ERROR:

all: $(BUILD)/libthimble.a $(BUILD)/libthimble.so $(BUILD)/libthimble_preload.so

# Cargo knows best what is stale, so it is always asked, except by `make install` after a build: root may have no cargo.
BUILT := $(and $(filter install,$(MAKECMDGOALS)),$(wildcard $(ARCHIVE)))
$(BUILD)/cargo.stamp: $(SOURCES) $(if $(BUILT),,FORCE)
	$(CARGO) rustc --locked --package thimble --lib --profile dist --crate-type staticlib --features standalone
	@mkdir -p $(BUILD) && touch "$@"
$(ARCHIVE): $(BUILD)/cargo.stamp ;

# Every library is made of this one object. It holds only what the C functions reach, and only they are global, so it
# cannot clash with other Rust code in a program. Section groups are dissolved first: a linker that kept another file's
# copy of a group would leave our local references to it dangling. memchr is optional (see src/ffi/once.rs), and bcmp,
# which LLVM likes to call, is not standard C.
$(BUILD)/thimble.o: $(ARCHIVE) include/thimble.h Makefile
	@echo "Extracting the C functions into $@"
	@$(CC) -r -nostdlib -Wl,--gc-sections,--force-group-allocation,-z,noexecstack \
	    $(FUNCTIONS:%=-Wl,--require-defined=%) -o "$@.all" "$<"
	@$(OBJCOPY) --wildcard --keep-global-symbol='thimble_*' --weaken-symbol=memchr --redefine-sym bcmp=memcmp \
	    --remove-section=.llvmbc --remove-section=.llvmcmd --strip-debug "$@.all" "$@"
	@rm "$@.all"

$(BUILD)/libthimble.a: $(BUILD)/thimble.o
	rm -f "$@" && $(AR) rcsD "$@" "$<"

$(BUILD)/libthimble.so: $(BUILD)/thimble.o
	$(CC) $(LINK_SHARED) -Wl,-soname,$(SONAME) -o "$@" "$<"
	@ln -sf libthimble.so $(BUILD)/$(SONAME)

$(BUILD)/libthimble_preload.so: packaging/preload.c $(BUILD)/libthimble.a
	$(COMPILE) -fPIC $(LINK_SHARED) -Wl,--exclude-libs,ALL -o "$@" $< $(BUILD)/libthimble.a

# A relative LIBDIR or INCLUDEDIR lies under PREFIX.
under_prefix = $(if $(filter /%,$(firstword $1)),$1,$(PREFIX)/$1)
libdir = $(call under_prefix,$(LIBDIR))
includedir = $(call under_prefix,$(INCLUDEDIR))

install: all
	@sh packaging/install.sh install "$(DESTDIR)" "$(PREFIX)" "$(libdir)" "$(includedir)" $(VERSION) $(SONAME) $(BUILD)

uninstall:
	@sh packaging/install.sh uninstall "$(DESTDIR)" "$(PREFIX)" "$(libdir)" "$(includedir)" $(VERSION) $(SONAME)

examples: $(EXAMPLES)

$(BUILD)/examples/%: examples/%.c $(wildcard examples/*.h) $(BUILD)/libthimble.a
	@mkdir -p $(BUILD)/examples
	$(COMPILE) $(LDFLAGS) -o "$@" $< $(BUILD)/libthimble.a

demo: all $(BUILD)/examples/search
	$(BUILD)/examples/search -v Software LICENSE
	$(BUILD)/examples/search -c -i software LICENSE

test:
	$(CARGO) test --locked $(ARGS)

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
	$(CARGO) run --locked --quiet --package thimble-header -- include/thimble.h

algorithm-table:
	$(CARGO) run --locked --release --example algorithm_table

clean:
	$(CARGO) clean
