//! The small build on a microcontroller, under qemu.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::platform::{Platform, assert_small, fixture, installed, libraries, symbols, text, tool};
use crate::support::{self, backends_in, run};

/// A program of fixtures/cortex_m, and the most bytes that it may take, with its start-up code.
struct Firmware {
    name: &'static str,
    source: &'static str,
    options: &'static [&'static str],
    /// Flash, then each number that the program reports, and last the stack.
    limits: &'static [(&'static str, u64)],
}

const FIND_AND_SPLIT: Firmware = Firmware {
    name: "find-and-split",
    source: "firmware.c",
    options: &[],
    limits: &[("flash", 8 << 10), ("stack", 512)],
};
const ALL_CALLS: Firmware = Firmware {
    name: "all-calls",
    options: &["-DALL_CALLS"],
    limits: &[("flash", 11 << 10), ("stack", 576)],
    ..FIND_AND_SPLIT
};
const MODEM: Firmware = Firmware {
    name: "modem",
    source: "modem.c",
    options: &[],
    limits: &[("flash", 32 << 10), ("workspace", 1 << 10), ("stack", 2 << 10)],
};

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
static WITH_SETS: LazyLock<PathBuf> = LazyLock::new(|| M0.make_install(&["SMALL_SETS=1"]));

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

impl Firmware {
    /// Links the program with an archive that `builder` has made, runs it, and prints its figures.
    fn fits(&self, archive: &Path, builder: &str) {
        let script = format!("-T{}", fixture("cortex_m/microbit.ld").display());
        let bare = ["-DTHIMBLE_SMALL", "-Os", "-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections", &script];
        let arguments = [&bare, self.options, &[text(archive)]].concat();
        let program = M0.scratch(&format!("{}-{builder}", self.name)).join("firmware");
        let program = M0.compile(fixture("cortex_m").join(self.source), &arguments, program);
        let image = program.with_extension("bin");
        run(tool("llvm-objcopy").arg("-Obinary").arg(&program).arg(&image));

        let mut taken = vec![fs::metadata(&image).unwrap().len()];
        taken.extend(qemu("microbit", &image).lines().map(|line| u64::from_str_radix(line, 16).unwrap()));
        assert_eq!(taken.len(), self.limits.len());
        let (mut figures, mut fits) = (format!("Cortex-M0, {}, built by {builder}, in bytes:", self.name), true);
        for (bytes, &(what, limit)) in taken.into_iter().zip(self.limits) {
            figures += &format!(" {what} {bytes} (limit {limit})");
            fits &= bytes <= limit;
        }
        figures += "\n";
        // Written directly, since the harness would hide eprintln.
        io::stderr().write_all(figures.as_bytes()).unwrap();
        let sizes = run(tool("llvm-nm").args(["--size-sort", "--print-size", "--radix=d", "--demangle"]).arg(&program));
        assert!(fits, "{sizes}{figures}");
    }
}

fn patterns_fit(archive: &Path, builder: &str) {
    FIND_AND_SPLIT.fits(archive, builder);
    ALL_CALLS.fits(archive, builder);
}

#[test]
fn make_installs_a_library_that_fits() {
    assert_eq!(libraries(&BY_MAKE), ["lib/libthimble.a"]);
    assert_small(&symbols("--defined-only", &BY_MAKE.join("lib/libthimble.a")));
    patterns_fit(&BY_MAKE.join("lib/libthimble.a"), "make");
}

#[test]
fn cmake_installs_a_library_that_fits() {
    let prefix = M0.cmake_install(&["-DTHIMBLE_SMALL=ON"]);
    assert_eq!(installed(&prefix), installed(&BY_MAKE));
    patterns_fit(&prefix.join("lib/libthimble.a"), "cmake");
}

#[test]
fn cargo_leaves_a_library_that_fits() {
    patterns_fit(&M0.cargo("small").join("libthimble.a"), "cargo");
}

#[test]
fn a_set_of_modem_replies_fits() {
    MODEM.fits(&WITH_SETS.join("lib/libthimble.a"), "make");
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

#[test]
fn the_c_tests_pass_but_for_threads() {
    let mut sources = support::c_tests(false, false);
    sources.retain(|source| !fs::read_to_string(source).unwrap().contains("<pthread.h>"));
    c_tests_pass("c", &BY_MAKE, &sources);
}

#[test]
fn saved_sets_load() {
    let sources = ["c_tests/set_fixtures.c", "c_tests/set_saving.c"].map(|source| support::root().join(source));
    c_tests_pass("saved", &WITH_SETS, &sources);
}

/// They need more memory than an M0 board has. This board is an M3, told to refuse unaligned access as an M0 does.
fn c_tests_pass(name: &str, prefix: &Path, sources: &[PathBuf]) {
    let (folder, archive) = (M0.scratch(name), prefix.join("lib/libthimble.a"));
    let (start, script) = (fixture("cortex_m/hosted.c"), format!("-T{}", fixture("cortex_m/mps2.ld").display()));
    support::for_each_file(sources, |source| {
        let options = ["-DTHIMBLE_SMALL", "-DNAMED_MATCHERS=0", "--specs=rdimon.specs", &script, text(&start)];
        let program = folder.join(source.file_stem().unwrap());
        let program = M0.compile(source, &[&options[..], &[text(&archive)]].concat(), program);
        assert_eq!(backends_in(&qemu("mps2-an385", &program)), ["portable"].into());
    });
}
