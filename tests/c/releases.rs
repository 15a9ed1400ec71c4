//! The C tests of each release, compiled with that release's header, pass with today's library.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::support::{self, Program};

/// A release's tests claim that the next error, algorithm or flag is unknown, which stops being true once its number is
/// used. An amendment moves such a claim to a number that is still free. It is a file, some text, and its replacement.
type Amendment = (&'static str, &'static str, &'static str);

/// Each release also claims that the library has its header's version. Now only the first two numbers are the same.
const LATER_PATCH: Amendment =
    ("contract.c", "strcmp(version, thimble_version())", "strncmp(version, thimble_version(), 4)");

#[test]
#[ignore = "make test-all runs it"]
fn the_first_release() {
    let amendments = [
        ("contract.c", "thimble_strerror(THIMBLE_ERR_BACKEND - 1)", "thimble_strerror(-999)"),
        ("bad_arguments.c", "THIMBLE_NAIVE + 1", "999"),
    ];
    check("198b2ea", &amendments);
}

#[test]
#[ignore = "make test-all runs it"]
fn the_release_with_sets() {
    let amendments = [
        ("contract.c", "thimble_strerror(THIMBLE_ERR_NEEDLES_TOO_LONG - 1)", "thimble_strerror(-999)"),
        ("sets.c", "int bit = 4;", "int bit = 6;"),
    ];
    check("62d4b34", &amendments);
}

#[test]
#[ignore = "make test-all runs it"]
fn the_release_with_replacing() {
    check("c70c06d", &[("contract.c", "thimble_strerror(THIMBLE_ERR_REPLACEMENTS - 1)", "thimble_strerror(-999)")]);
}

fn check(commit: &str, amendments: &[Amendment]) {
    // An emulator would take minutes, and the small builds are not the library that these programs were linked with.
    if support::emulated() || cfg!(small) || !support::is_checkout() || !support::have(&["git"]) {
        return;
    }
    let Some(release) = unpack(commit) else {
        return support::skip("it needs the repository's history: git fetch --unshallow");
    };
    let tests = release.join("c_tests");
    for (file, old, new) in amendments.iter().chain([&LATER_PATCH]) {
        let source = fs::read_to_string(tests.join(file)).unwrap();
        assert_eq!(source.matches(old).count(), 1, "{file}: {old}");
        fs::write(tests.join(file), source.replace(old, new)).unwrap();
    }
    let lib = support::prefix().join("lib");
    support::for_each_file(&support::files(tests.to_str().unwrap(), "c"), |source| {
        let (mut cc, path) = (support::compiler("c99"), source.with_extension(""));
        cc.args(["-O0", "-g0", "-pthread", "-I"]).arg(release.join("include")).arg(source);
        cc.arg("-L").arg(&lib).arg("-lthimble").arg(format!("-Wl,-rpath,{}", lib.display()));
        support::run(cc.arg("-o").arg(&path));
        assert!(support::backends_in(&support::run(Program { path }.command().arg("quick"))).contains("portable"));
    });
}

/// A folder with the commit's header and C tests, unless the repository lacks that commit.
fn unpack(commit: &str) -> Option<PathBuf> {
    let folder = support::scratch(&format!("release-{commit}"));
    let archive = folder.join("release.tar");
    let mut git = Command::new("git");
    git.current_dir(support::root()).args(["archive", "--output"]).arg(&archive).args([commit, "include", "c_tests"]);
    git.output().unwrap().status.success().then(|| {
        support::run(Command::new("tar").arg("-xf").arg(archive).current_dir(&folder));
        folder
    })
}
