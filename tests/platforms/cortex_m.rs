//! The small build on a microcontroller, under qemu.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::platform::{Platform, assert_small, fixture, installed, libraries, symbols, text, tool};
use crate::support::{self, backends_in, run};

const FLASH_LIMIT: u64 = 8 << 10;
const STACK_LIMIT: u64 = 512;

static M0: LazyLock<Platform> = LazyLock::new(|| {
    let cmake = [
        "-DCMAKE_SYSTEM_NAME=Generic",
        "-DCMAKE_C_COMPILER=arm-none-eabi-gcc",
        "-DCMAKE_C_FLAGS=-mcpu=cortex-m0 -mthumb",
        "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY",
    ];
    let cc = "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb".into();
    Platform { triple: "thumbv6m-none-eabi", cc, cmake: cmake.map(String::from).into(), env: Vec::new() }
});

static BY_MAKE: LazyLock<PathBuf> = LazyLock::new(|| M0.make_install(&["SMALL=1"]));

/// Runs a program on a board, with one argument, and returns what it prints. Its exit status becomes qemu's.
fn qemu(board: &str, program: &Path) -> String {
    let mut qemu = tool("timeout");
    qemu.args([
        "300",
        "qemu-system-arm",
        "-machine",
        board,
        "-nodefaults",
        "-display",
        "none",
        "-kernel",
        text(program),
    ]);
    run(qemu.args(["-chardev", "stdio,id=out", "-semihosting-config", "enable=on,chardev=out,arg=test,arg=quick"]))
}

/// The flash and the stack that fixtures/cortex_m/firmware.c takes in all, its start-up code and its handles included.
fn is_within_limits(archive: &Path, name: &str) {
    let script = format!("-T{}", fixture("cortex_m/microbit.ld").display());
    let options = ["-DTHIMBLE_SMALL", "-Os", "-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections", &script];
    let program = M0.scratch(&format!("firmware-{name}")).join("firmware");
    let program = M0.compile(fixture("cortex_m/firmware.c"), &[&options[..], &[text(archive)]].concat(), program);
    let image = program.with_extension("bin");
    run(tool("llvm-objcopy").arg("-Obinary").arg(&program).arg(&image));

    let flash = fs::metadata(&image).unwrap().len();
    let stack = u64::from_str_radix(qemu("microbit", &image).trim(), 16).unwrap();
    let figures = format!("Cortex-M0, built by {name}: {flash} bytes of flash, {stack} of stack\n");
    // Written directly, since the harness would hide eprintln.
    io::stderr().write_all(figures.as_bytes()).unwrap();
    let sizes = run(tool("llvm-nm").args(["--size-sort", "--print-size", "--radix=d", "--demangle"]).arg(&program));
    assert!(flash <= FLASH_LIMIT && stack <= STACK_LIMIT, "{sizes}");
}

#[test]
fn make_installs_a_library_that_fits() {
    assert_eq!(libraries(&BY_MAKE), ["lib/libthimble.a"]);
    assert_small(&symbols("--defined-only", &BY_MAKE.join("lib/libthimble.a")));
    is_within_limits(&BY_MAKE.join("lib/libthimble.a"), "make");
}

#[test]
fn cmake_installs_a_library_that_fits() {
    let prefix = M0.cmake_install(&["-DTHIMBLE_SMALL=ON"]);
    assert_eq!(installed(&prefix), installed(&BY_MAKE));
    is_within_limits(&prefix.join("lib/libthimble.a"), "cmake");
}

#[test]
fn cargo_leaves_a_library_that_fits() {
    is_within_limits(&M0.cargo_small().join("libthimble.a"), "cargo");
}

#[test]
fn the_whole_crate_compiles_for_bare_metal() {
    let folder = M0.scratch("check");
    // Each has handles of other sizes, in which the contents must fit.
    for features in ["--features=", "--features=small-matchers,small-sets"] {
        let mut cargo = tool(env!("CARGO"));
        cargo.args(["check", "--locked", "--target", M0.triple, "--config=profile.dev.panic='abort'", features]);
        run(cargo.env("CARGO_TARGET_DIR", &folder).env("RUSTFLAGS", "-Dwarnings"));
    }
}

/// They need more memory than an M0 board has. This board is an M3, told to refuse unaligned access as an M0 does.
#[test]
fn the_c_tests_pass_but_for_threads() {
    let (folder, archive) = (M0.scratch("c"), BY_MAKE.join("lib/libthimble.a"));
    let mut sources = support::c_tests(false, false);
    sources.retain(|source| !fs::read_to_string(source).unwrap().contains("<pthread.h>"));
    let (start, script) = (fixture("cortex_m/hosted.c"), format!("-T{}", fixture("cortex_m/mps2.ld").display()));
    support::for_each_file(&sources, |source| {
        let options = ["-DTHIMBLE_SMALL", "-DNAMED_MATCHERS=0", "--specs=rdimon.specs", &script, text(&start)];
        let program = folder.join(source.file_stem().unwrap());
        let program = M0.compile(source, &[&options[..], &[text(&archive)]].concat(), program);
        assert_eq!(backends_in(&qemu("mps2-an385", &program)), ["portable"].into());
    });
}
