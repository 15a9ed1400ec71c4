//! The C header is current, and its constants can be used as C programmers use them.

use std::fs;
use std::process::Command;

use crate::support::{compiler, have, is_checkout, root, run, scratch};
use crate::user::fixture;

const HEADER: &str = include_str!("../../include/thimble.h");

#[test]
fn it_is_what_the_source_generates() {
    if !is_checkout() {
        return;
    }
    let path = scratch("header").join("thimble.h");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--locked", "--package", "thimble-header", "--"]).arg(&path);
    run(cargo.current_dir(root()).env_remove("CARGO_BUILD_TARGET"));
    assert!(HEADER == fs::read_to_string(path).unwrap(), "include/thimble.h is stale: run `make header`");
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
