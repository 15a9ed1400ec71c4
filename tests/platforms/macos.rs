//! macOS. Nothing here can run its programs, so they are linked and inspected.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::platform::{
    HELLO, Platform, VERSION, assert_small, cross, fixture, functions, installed, libraries, symbols, text, tool,
};
use crate::support::{self, run};

static MACOS: LazyLock<Platform> = LazyLock::new(|| {
    let sdk = cross().join("macos-sdk");
    let cmake = [
        "-DCMAKE_SYSTEM_NAME=Darwin",
        "-DCMAKE_SYSTEM_VERSION=20.0.0",
        "-DCMAKE_C_COMPILER=clang",
        "-DCMAKE_C_COMPILER_TARGET=arm64-apple-macos11",
        &format!("-DCMAKE_OSX_SYSROOT={}", sdk.display()),
    ];
    let rustflags = "-Clinker=clang -Clink-arg=-fuse-ld=lld -Clink-arg=--target=arm64-apple-macos11";
    Platform {
        triple: "aarch64-apple-darwin",
        cc: "clang --target=arm64-apple-macos11".into(),
        cmake: cmake.map(String::from).into(),
        env: vec![
            ("SDKROOT", text(&sdk).into()),
            ("LDFLAGS", "-fuse-ld=lld".into()),
            ("CARGO_TARGET_AARCH64_APPLE_DARWIN_RUSTFLAGS", rustflags.into()),
        ],
    }
});

static BY_MAKE: LazyLock<PathBuf> = LazyLock::new(|| MACOS.make_install(&[]));

const SYSTEM: &str = "/usr/lib/libSystem.B.dylib";
const INSTALL_NAME: &str = "@rpath/libthimble.0.dylib";

/// The libraries that a file loads, after its own name if it is one. Each has its versions after a space.
fn loads(file: &Path) -> Vec<String> {
    let listed = run(tool("llvm-objdump").args(["--macho", "--dylibs-used"]).arg(file));
    listed.lines().skip(1).map(|line| line.trim().to_owned()).collect()
}

fn names(loaded: &[String]) -> Vec<&str> {
    loaded.iter().map(|line| line.split(' ').next().unwrap()).collect()
}

fn check_installed(prefix: &Path) {
    let loaded = loads(&prefix.join("lib/libthimble.dylib"));
    assert_eq!(names(&loaded), [INSTALL_NAME, SYSTEM]);
    assert!(loaded[0].ends_with(&format!("(compatibility version 0.0.0, current version {VERSION})")), "{loaded:?}");

    let mut user = MACOS.clone();
    user.cmake.push(format!("-DCMAKE_PROJECT_INCLUDE={}", fixture("rpath.cmake").display()));
    let build = user.find_package(prefix);
    assert_eq!(names(&loads(&build.join("hello_static"))), [SYSTEM]);
    assert!(!support::has_unused_code(&build.join("hello_static")));
    assert_eq!(names(&loads(&build.join("hello_shared"))), [INSTALL_NAME, SYSTEM]);
    let paths = run(tool("llvm-objdump").args(["--macho", "--rpaths"]).arg(build.join("hello_shared")));
    assert!(paths.contains(text(&prefix.join("lib"))), "{paths}");
}

#[test]
fn make_installs() {
    let real = format!("lib/libthimble.{VERSION}.dylib");
    assert_eq!(libraries(&BY_MAKE), [&real, "lib/libthimble.0.dylib", "lib/libthimble.a", "lib/libthimble.dylib"]);
    for library in ["lib/libthimble.a", "lib/libthimble.dylib"] {
        assert_eq!(symbols("--defined-only", &BY_MAKE.join(library)), functions(), "{library}");
    }
    let imports = symbols("--undefined-only", &BY_MAKE.join("lib/libthimble.a"));
    assert!(imports.iter().all(|name| name.starts_with("mem") || name == "bzero"), "{imports:?}");
    check_installed(&BY_MAKE);
}

#[test]
fn cmake_installs() {
    let prefix = MACOS.cmake_install(&["-DTHIMBLE_SMALL=ON"]);
    assert_eq!(installed(&prefix), installed(&BY_MAKE));
    assert_small(&symbols("--defined-only", &prefix.join("lib/libthimble.dylib")));
    check_installed(&prefix);
}

#[test]
fn cargo_leaves_both_libraries() {
    let (folder, programs) = (MACOS.cargo("small"), MACOS.scratch("cargo"));
    assert_small(&symbols("--defined-only", &folder.join("libthimble.dylib")));
    for (library, loaded) in
        [("libthimble.a", &[SYSTEM][..]), ("libthimble.dylib", &["@rpath/libthimble.dylib", SYSTEM])]
    {
        let library = folder.join(library);
        let program =
            MACOS.compile(HELLO, &["-DTHIMBLE_SMALL", "-fuse-ld=lld", text(&library)], programs.join("hello"));
        assert_eq!(names(&loads(&program)), loaded);
    }
}

#[test]
fn the_examples_link() {
    let (folder, archive) = (MACOS.scratch("examples"), BY_MAKE.join("lib/libthimble.a"));
    support::for_each_file(&support::files("examples", "c"), |source| {
        let program =
            MACOS.compile(source, &["-fuse-ld=lld", text(&archive)], folder.join(source.file_stem().unwrap()));
        assert_eq!(names(&loads(&program)), [SYSTEM]);
    });
}
