//! WebAssembly, under node's WASI.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use thimble::{Match, Set, SetOptions};

use crate::platform::{GREETING, HELLO, Platform, fixture, functions, installed, libraries, symbols, text, tool};
use crate::support::{self, backends_in, run};

fn wasm(rustflags: &str) -> Platform {
    let cmake = ["-DCMAKE_SYSTEM_NAME=Generic", "-DCMAKE_C_COMPILER=clang", "-DCMAKE_C_COMPILER_TARGET=wasm32-wasi"];
    Platform {
        triple: "wasm32-unknown-unknown",
        cc: "clang --target=wasm32-wasi".into(),
        cmake: cmake.map(String::from).into(),
        env: vec![("RUSTFLAGS", rustflags.into()), ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld".into())],
    }
}

static WITH_SIMD: LazyLock<PathBuf> = LazyLock::new(|| wasm("-Ctarget-feature=+simd128").make_install(&[]));

fn node(program: &Path) -> Command {
    let mut node = tool("node");
    node.args(["--no-warnings", "--experimental-wasi-unstable-preview1"]).arg(fixture("wasi.mjs")).arg(program);
    node
}

#[test]
fn make_installs_a_static_library() {
    assert_eq!(libraries(&WITH_SIMD), ["lib/libthimble.a"]);
    assert_eq!(symbols("--defined-only", &WITH_SIMD.join("lib/libthimble.a")), functions());
}

#[test]
fn the_c_tests_pass_but_for_threads() {
    let (platform, archive) = (wasm(""), WITH_SIMD.join("lib/libthimble.a"));
    let folder = platform.scratch("c");
    let mut sources = support::files("c_tests", "c");
    sources.retain(|source| !fs::read_to_string(source).unwrap().contains("<pthread.h>"));
    support::for_each_file(&sources, |source| {
        // With the stack first, overflowing it is a trap.
        let arguments = [text(&archive), "-Wl,--stack-first,-z,stack-size=1048576"];
        let program = platform.compile(source, &arguments, folder.join(source.file_stem().unwrap()));
        assert_eq!(backends_in(&run(node(&program).arg("quick"))), ["portable", "simd128"].into());
    });
}

#[test]
fn cmake_installs_one_without_simd() {
    let platform = wasm("");
    let prefix = platform.cmake_install(&[]);
    assert_eq!(installed(&prefix), installed(&WITH_SIMD));
    let build = platform.find_package(&prefix);
    assert_eq!(run(&mut node(&build.join("hello_thimble"))).trim_end(), GREETING);
    assert!(!support::has_unused_code(&build.join("hello_static")));

    let archive = prefix.join("lib/libthimble.a");
    let program = platform.compile("c_tests/contract.c", &[text(&archive)], build.join("contract"));
    assert_eq!(backends_in(&run(node(&program).arg("quick"))), ["portable"].into());
}

/// The full build, since the page's code needs sets.
#[test]
fn cargo_leaves_an_archive_and_a_module_for_javascript() {
    let platform = wasm("");
    let (built, folder) = (platform.cargo(""), platform.scratch("cargo"));
    let program = platform.compile(HELLO, &[text(&built.join("libthimble.a"))], folder.join("hello"));
    assert_eq!(run(&mut node(&program)).trim_end(), GREETING);

    fs::copy(built.join("thimble.wasm"), folder.join("thimble.wasm")).unwrap();
    let input = format!("é{}{} cat concat", "a".repeat(9000), "ab".repeat(40_000));
    fs::write(folder.join("input"), &input).unwrap();
    let search = |flags: &str, needles: &[&str]| {
        let script = support::code_block("docs/ffi.md", "js").replace("flags = 0", &format!("flags = {flags}"));
        fs::write(folder.join("search.mjs"), script).unwrap();
        let mut node = tool("node");
        node.arg("search.mjs").args(needles).current_dir(&folder).stdin(File::open(folder.join("input")).unwrap());
        node
    };
    // No needle, no match, many matches, and a needle longer than a page of memory.
    for needles in [&[][..], &["bb"], &["aba", "éa", "a", "cat"], &["cat", &input[8000..88_000]]] {
        let mut workspace = vec![0; Set::workspace_size(needles, SetOptions::new()).unwrap()];
        let set = Set::new(needles, SetOptions::new(), &mut workspace).unwrap();
        let mut matches = vec![Match::default(); input.len()];
        let count = set.find_all(input.as_bytes(), &mut matches);
        let lines = matches[..count].iter().map(|Match { offset, len, needle }| format!("{offset} {len} {needle}\n"));
        assert!(run(&mut search("0", needles)) == String::from_iter(lines), "{} needles", needles.len());
    }
    assert_eq!(run(&mut search("4 | 16", &["É", "CAT"])), "89003 3 1\n");
    let refused = search("0", &["cat", ""]).output().unwrap();
    assert!(!refused.status.success() && String::from_utf8_lossy(&refused.stderr).contains("empty"), "{refused:?}");
}
