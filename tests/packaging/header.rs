//! The C headers are current, and their constants can be used as C programmers use them.

use std::fs;
use std::process::Command;

use crate::support::{compiler, have, is_checkout, root, run, scratch};
use crate::user::fixture;

#[test]
#[ignore = "make test-all runs it"]
fn they_are_what_the_source_generates() {
    if !is_checkout() {
        return;
    }
    let folder = scratch("header");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--locked", "--package", "thimble-header", "--"]).arg(&folder);
    run(cargo.current_dir(root()).env_remove("CARGO_BUILD_TARGET"));
    for name in ["thimble.h", "thimble_ffi.h"] {
        let [committed, generated] = [&root().join("include"), &folder].map(|it| fs::read(it.join(name)).unwrap());
        assert!(committed == generated, "include/{name} is stale: run `make header`");
    }
}

fn check_constants(std: &str) {
    let strict = ["-fsyntax-only", "-Wconversion", "-Wsign-conversion", "-Wundef", "-Iinclude"];
    run(compiler(std).args(strict).arg(fixture("constants.c")));
}

#[test]
fn flags_combine_without_a_conversion_in_c() {
    check_constants("c99");
}

#[test]
fn flags_combine_without_a_conversion_in_cpp() {
    if have(&["g++"]) {
        check_constants("c++11");
    }
}
