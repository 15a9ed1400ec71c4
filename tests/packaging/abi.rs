//! The header is current, and the ABI is the one pinned in fixtures/abi.c.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use crate::elf;
use crate::support::{Link, compile, prefix, root, run, scratch};
use crate::user::{SONAME, fixture};

const HEADER: &str = include_str!("../../include/thimble.h");
const PINS: &str = include_str!("fixtures/abi.c");

/// The names that follow `start` at the beginning of a line.
fn names_after(start: &str, text: &str) -> BTreeSet<String> {
    text.lines().filter_map(|line| Some(line.strip_prefix(start)?.split([',', ' ']).next()?.to_owned())).collect()
}

#[test]
fn the_header_is_what_the_source_generates() {
    let path = scratch("header").join("thimble.h");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--locked", "--package", "thimble-header", "--"]).arg(&path);
    run(cargo.current_dir(root()).env_remove("CARGO_BUILD_TARGET"));
    let generated = fs::read_to_string(path).unwrap();
    assert!(HEADER == generated, "include/thimble.h is stale: run `make header`");
}

#[test]
fn types_layouts_and_values_are_as_pinned() {
    for link in Link::BOTH {
        run(&mut compile(fixture("abi.c"), "c11", link).command());
    }
}

#[test]
fn every_constant_is_pinned() {
    let mut constants = names_after("#define ", HEADER);
    constants.retain(|name| name != "THIMBLE_H" && !name.starts_with("THIMBLE_VERSION"));
    constants.retain(|name| name.starts_with("THIMBLE_"));
    assert_eq!(constants, names_after("CONSTANT(", PINS));
}

#[test]
fn the_libraries_export_the_pinned_functions_and_nothing_else() {
    let pinned = names_after("FUNCTION(", PINS);
    assert!(pinned.iter().all(|name| name.starts_with("thimble_")));
    for library in ["lib/libthimble.a", "lib/libthimble.so"] {
        assert_eq!(elf::symbols(&prefix().join(library)).exported, pinned, "{library}");
    }
    assert_eq!(elf::dynamic("SONAME", &prefix().join("lib/libthimble.so")), [SONAME]);
}
