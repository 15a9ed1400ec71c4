//! Runs each program of `c_tests/` against both libraries, and under Valgrind. Each goes through the back ends itself.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use thimble::Backend;

use crate::support::{self, Link, Program, backends_in};

/// Whether the C libraries have these parts. They are built with the features of the test.
const WITH_MATCHERS: bool = !cfg!(small) || cfg!(feature = "small-matchers");
const WITH_SETS: bool = !cfg!(small) || cfg!(feature = "small-sets");

fn programs() -> Vec<PathBuf> {
    support::c_tests(WITH_MATCHERS, WITH_SETS)
}

fn build(source: &Path, link: Link) -> Program {
    let matchers = if WITH_MATCHERS { "-DNAMED_MATCHERS=1" } else { "-DNAMED_MATCHERS=0" };
    let sets = if WITH_SETS { "-DSETS=1" } else { "-DSETS=0" };
    // More optimisation would take longer than it saves.
    let level = if support::thorough() || support::emulated() { "-O1" } else { "-O0" };
    support::compile_with(source, "c99", link, &["-pthread", level, matchers, sets])
}

fn check(source: &Path, link: Link, quick: bool) {
    let log = support::run(build(source, link).command().args(quick.then_some("quick")));
    let available: BTreeSet<_> = Backend::available().map(|backend| backend.name().to_str().unwrap()).collect();
    assert_eq!(backends_in(&log), available);
}

#[test]
fn with_the_static_library() {
    support::for_each_file(&programs(), |source| check(source, Link::Static, !support::thorough() || cfg!(small)));
}

/// Both libraries are made of the same object, so one program shows that this one links.
#[test]
fn with_the_shared_library() {
    check(Path::new("c_tests/contract.c"), Link::Shared, !support::thorough());
}

/// It stops a call at single instructions, which takes a real x86-64 processor, and Linux.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn a_text_may_change_between_two_instructions() {
    if !support::emulated() {
        check(Path::new("c_tests/native/stepping.c"), Link::Static, !support::thorough() || cfg!(small));
    }
}

/// Its patterns would have the wrong size.
#[test]
fn a_program_for_another_build_fails_to_link() {
    let own = if !cfg!(small) {
        ""
    } else if WITH_MATCHERS {
        "_small_matchers"
    } else {
        "_small"
    };
    let (prefix, program) = (support::prefix(), support::scratch("other-build").join("hello"));
    for suffix in ["", "_small", "_small_matchers"] {
        let mut cc = support::compiler("c99");
        cc.args(["-UTHIMBLE_SMALL", "-UTHIMBLE_SMALL_MATCHERS", &format!("-DTHIMBLE{}", suffix.to_uppercase())]);
        cc.args(["-Iinclude", "tests/packaging/fixtures/hello.c"]).arg(prefix.join("lib/libthimble.a"));
        let output = cc.arg("-o").arg(&program).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.success(), suffix == own, "{complaint}");
        assert_eq!(complaint.contains(&format!("thimble_pattern_init{suffix}")), suffix != own, "{complaint}");
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn with_the_shared_library_under_valgrind() {
    if support::emulated() || !support::have(&["valgrind"]) {
        return;
    }
    support::for_each_file(&programs(), |source| {
        // The calls on C strings read whole aligned vectors, as the C library's do, and by default Valgrind allows that.
        // Every other call must keep to its buffers exactly.
        let partial_loads = if support::stem(source).starts_with("string") { "yes" } else { "no" };
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--error-exitcode=99", "--leak-check=no"]).env_remove("LD_LIBRARY_PATH");
        valgrind.arg(format!("--partial-loads-ok={partial_loads}")).arg(build(source, Link::Shared).path);
        assert!(backends_in(&support::run(valgrind.arg("quick"))).contains("portable"));
    });
}
