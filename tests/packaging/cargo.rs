//! Cargo alone: the C libraries of `cargo build --release`, and the crate as a Rust user's dependency.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{compiler, have, is_checkout, prefix, root, run, scratch, target_dir};
use crate::user::{VERSION, command, fixture, home, repository};
use crate::{abi, elf};

/// Returns the folder of the libraries. They are removed first, and cargo puts them back even if it builds nothing.
fn build(profile: &str, folder: &str) -> PathBuf {
    let folder = target_dir().join(folder);
    for library in ["libthimble.a", "libthimble.so"] {
        fs::remove_file(folder.join(library)).ok();
    }
    let mut cargo = command(env!("CARGO"));
    run(cargo.args(["build", "--locked", profile]).current_dir(root()).env("CARGO_TARGET_DIR", target_dir()));
    folder
}

/// Builds and runs a fixture, with these libraries and options, and returns its output.
fn link_and_run(source: &str, libraries: &[&Path], options: &[&str], folder: &Path) -> String {
    let home = home();
    let program = home.path().join("program");
    let mut cc = compiler("c99");
    run(cc
        .arg("-Iinclude")
        .arg(fixture(source))
        .args(libraries)
        .arg("-L")
        .arg(folder)
        .args(options)
        .arg("-o")
        .arg(&program));
    run(command(program).env("LD_LIBRARY_PATH", folder))
}

pub fn both_libraries_work(folder: &Path, defines: &[&str]) {
    let greeting = format!("thimble {VERSION} finds 2\n");
    let options = [defines, &["-pthread", "-ldl"]].concat();
    assert_eq!(link_and_run("hello.c", &[&folder.join("libthimble.a")], &options, folder), greeting);
    assert_eq!(link_and_run("hello.c", &[], &[defines, &["-lthimble"]].concat(), folder), greeting);
}

#[test]
#[ignore = "make test-all runs it"]
fn a_release_build_leaves_both_c_libraries() {
    if !is_checkout() || !have(&["binutils"]) {
        return;
    }
    let folder = build("--release", "release");
    both_libraries_work(&folder, &[]);
    let (archive, shared) = (folder.join("libthimble.a"), folder.join("libthimble.so"));
    for library in [&archive, &shared] {
        assert_eq!(elf::symbols(library).exported, abi::functions(), "{library:?}");
    }
    assert!(elf::dynamic("NEEDED", &shared).iter().all(|name| name.starts_with("libc.")));
    assert!(elf::symbols(&shared).required.iter().all(|name| name.starts_with("mem")));
    let size = |library: &Path| fs::metadata(library).unwrap().len();
    assert!(size(&shared) < size(&prefix().join("lib/libthimble.so")) * 11 / 10, "it is optimised as make's is");
    #[cfg(target_arch = "x86_64")]
    assert!(elf::readelf("--notes", &archive).contains("x86 feature: SHSTK"));

    let theirs = scratch("cargo-neighbour").join("libneighbour.a");
    let flags = ["--edition=2024", "--crate-type=staticlib"];
    run(command("rustc").args(flags).arg(fixture("neighbour.rs")).arg("-o").arg(&theirs));
    for libraries in [[&*archive, &*theirs], [&*theirs, &*archive]] {
        link_and_run("neighbours.c", &libraries, &["-pthread", "-ldl", "-lm"], &folder);
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn so_does_a_debug_build() {
    if is_checkout() {
        both_libraries_work(&build("--profile=dev", "debug"), &[]);
    }
}

/// The program has two copies of the crate, one of them small, and the static library too.
#[test]
#[ignore = "make test-all runs it"]
fn a_rust_user_gets_only_the_rust_api() {
    if !have(&["binutils", "git"]) {
        return;
    }
    let home = home();
    let manifest = include_str!("fixtures/cargo_user/Cargo.toml.in").replace("@URL@", &repository("cargo-git"));
    fs::write(home.path().join("Cargo.toml"), manifest.replace("@PATH@", root().to_str().unwrap())).unwrap();
    fs::copy(fixture("cargo_user/main.rs"), home.path().join("main.rs")).unwrap();
    let mut cargo = command(env!("CARGO"));
    cargo.args(["rustc", "--", "-lstatic=thimble", "-L"]).arg(prefix().join("lib"));
    run(cargo.current_dir(home.path()));
    assert_eq!(run(&mut command(home.path().join("target/debug/user"))), "2 2 3\n");

    let lock = fs::read_to_string(home.path().join("Cargo.lock")).unwrap();
    let packages: Vec<_> = lock.lines().filter_map(|line| line.strip_prefix("name = ")).collect();
    assert_eq!(packages, ["\"thimble\"", "\"thimble\"", "\"user\""]);
    let built = fs::read_dir(home.path().join("target/debug/deps")).unwrap().map(|file| file.unwrap().path());
    let crates: Vec<_> = built.filter(|path| path.extension().is_some_and(|extension| extension == "rlib")).collect();
    assert_eq!(crates.len(), 2);
    for library in crates {
        assert!(elf::symbols(&library).exported.is_disjoint(&abi::functions()));
    }
}
