//! libthimble_preload.so under programs that know nothing of it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::elf;
use crate::support::{compiler, have, prefix, root, run, scratch};
use crate::user::{command, fixture, git};

/// Compiles a fixture that calls the C library's functions, and not the compiler's own versions of them.
fn build(mut compiler: Command, name: &str, folder: &Path) -> PathBuf {
    let program = folder.join(name);
    run(compiler.args(["-fno-builtin", "-pthread"]).arg(fixture(&format!("{name}.c"))).arg("-o").arg(&program));
    program
}

/// Runs a program with the library in this folder. LD_PRELOAD cannot hold a path with a space, so it goes by name.
fn preloaded(program: &mut Command, folder: &Path) -> String {
    run(program.env("LD_LIBRARY_PATH", folder).env("LD_PRELOAD", "libthimble_preload.so"))
}

/// The program prints the same with the library as without it. Under fixtures/spy.c, it also calls these functions,
/// the calls reach Thimble, and each one returns what the C library's does. Returns what it prints.
fn check(folder: &Path, program: &mut Command, functions: &[&str]) -> String {
    let (spy, log) = (folder.join("spy.so"), folder.join("spy.log"));
    run(compiler("c99").args(["-shared", "-fPIC"]).arg(fixture("spy.c")).args(["-ldl", "-o"]).arg(&spy));

    let expected = run(program);
    assert!(!expected.is_empty());
    assert_eq!(preloaded(program, &prefix().join("lib")), expected);
    program.env("LD_LIBRARY_PATH", std::env::join_paths([folder, &prefix().join("lib")]).unwrap());
    assert_eq!(run(program.env("LD_PRELOAD", "spy.so libthimble_preload.so").env("SPY_LOG", &log)), expected);

    let called = fs::read_to_string(log).unwrap_or_default();
    assert!(functions.iter().all(|function| called.contains(function)), "it called only {called:?}");
    expected
}

#[test]
fn it_exports_its_three_functions_alone() {
    if !have(&["binutils"]) {
        return;
    }
    let exported = elf::symbols(&prefix().join("lib/libthimble_preload.so")).exported;
    assert_eq!(Vec::from_iter(exported), ["memmem", "strcasestr", "strstr"]);
}

#[test]
fn short_and_empty_inputs() {
    let folder = scratch("preload-c");
    let program = build(compiler("c99"), "libc_user", &folder);
    check(&folder, &mut command(program), &["memmem", "strcasestr", "strstr"]);
}

#[test]
#[ignore = "make test-all runs it"]
fn strcasestr_folds_as_each_thread_s_locale_does() {
    if !have(&["locales"]) {
        return;
    }
    let folder = scratch("preload-locales");
    // No two of these fold alike, but for the last and "C".
    let locales = ["de_DE.ISO-8859-1", "ru_RU.KOI8-R", "tr_TR.ISO-8859-9", "tr_TR.UTF-8", "de_DE.UTF-8"];
    for locale in locales {
        let (source, charmap) = locale.split_once('.').unwrap();
        run(command("localedef").args(["-i", source, "-f", charmap]).arg(folder.join(locale)));
    }
    let mut program = command(build(compiler("c99"), "locales", &folder));
    let digests = check(&folder, program.env("LOCPATH", &folder).arg("C").args(locales), &["strcasestr"]);
    assert_eq!(BTreeSet::from_iter(digests.lines()).len(), locales.len(), "{digests}");

    let hostile = build(compiler("c99"), "quadratic", &folder);
    for locale in ["C", "ru_RU.KOI8-R", "tr_TR.UTF-8"] {
        preloaded(command(&hostile).env("LOCPATH", &folder).arg(locale), &prefix().join("lib"));
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn on_musl() {
    if !have(&["musl-tools"]) {
        return;
    }
    let folder = scratch("preload-musl");
    let musl = || {
        let mut compiler = command("musl-gcc");
        compiler.args(["-std=c99", "-O2", "-Wall", "-Wextra", "-Werror", "-pedantic"]);
        compiler
    };
    // The archive needs nothing of glibc's own, so it serves here too.
    run(musl()
        .args(["-shared", "-fPIC", "-Wl,-z,defs,--exclude-libs,ALL", "-I"])
        .args([prefix().join("include"), root().join("packaging/preload.c"), prefix().join("lib/libthimble.a")])
        .arg("-o")
        .arg(folder.join("libthimble_preload.so")));
    for name in ["libc_user", "locales"] {
        let mut program = command(build(musl(), name, &folder));
        let expected = run(program.args(["C", "C.UTF-8", "tr_TR.UTF-8"]));
        assert_eq!(preloaded(&mut program, &folder), expected);
    }
    // musl's own strcasestr would take hours, so this also shows that the calls reach Thimble.
    preloaded(command(build(musl(), "quadratic", &folder)).arg("C"), &folder);
}

#[test]
fn in_a_signal_handler_on_a_stack_of_8192_bytes() {
    let folder = scratch("preload-signal");
    let mut program = command(build(compiler("c99"), "small_stack", &folder));
    assert_eq!(run(&mut program), "found 3\n");
    assert_eq!(preloaded(&mut program, &prefix().join("lib")), "found 3\n");
}

#[test]
#[ignore = "make test-all runs it"]
fn under_perl() {
    if !have(&["perl"]) {
        return;
    }
    let mut perl = command("perl");
    check(&scratch("preload-perl"), perl.arg(fixture("index.pl")).arg(root().join("include/thimble.h")), &["memmem"]);
}

#[test]
fn under_make() {
    let mut make = command("make");
    make.current_dir(root()).arg("-f").arg(fixture("subst.mk")).arg("TEXT=LICENSE");
    check(&scratch("preload-make"), &mut make, &["strstr"]);
}

#[test]
#[ignore = "make test-all runs it"]
fn under_git() {
    if !have(&["git"]) {
        return;
    }
    let folder = scratch("preload-git");
    run(git(&folder).arg("init"));
    for file in ["LICENSE", "Makefile", "build.rs"] {
        fs::copy(root().join(file), folder.join("text")).unwrap();
        run(git(&folder).args(["add", "text"]));
        run(git(&folder).args(["commit", "-m", file]));
    }
    check(&folder, git(&folder).args(["log", "--patch", "--stat", "HEAD~2..HEAD"]), &["memmem", "strstr"]);
}
