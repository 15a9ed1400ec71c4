//! The ABI is the one pinned in fixtures/abi.c.

use std::collections::BTreeSet;

use crate::elf;
use crate::support::{Link, compile, have, prefix, run};
use crate::user::{SONAME, fixture};

const HEADER: &str = include_str!("../../include/thimble.h");
const PINS: &str = include_str!("fixtures/abi.c");

/// The names that follow `start` at the beginning of a line.
fn names_after(start: &str, text: &str) -> BTreeSet<String> {
    text.lines().filter_map(|line| Some(line.strip_prefix(start)?.split([',', ' ']).next()?.to_owned())).collect()
}

/// The C functions.
pub fn functions() -> BTreeSet<String> {
    names_after("FUNCTION(", PINS)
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
    let is_api = |name: &str| name != "THIMBLE_H" && !name.contains("_VERSION") && !name.contains("_BUILD_");
    constants.retain(|name| name.starts_with("THIMBLE_") && is_api(name));
    assert_eq!(constants, names_after("CONSTANT(", PINS));
}

#[test]
fn the_libraries_export_the_pinned_functions_and_nothing_else() {
    if !have(&["binutils"]) {
        return;
    }
    let pinned = functions();
    assert!(pinned.iter().all(|name| name.starts_with("thimble_")));
    for library in ["lib/libthimble.a", "lib/libthimble.so"] {
        let symbols = elf::symbols(&prefix().join(library));
        assert_eq!(&symbols.exported | &symbols.hidden, pinned, "{library}");
    }
    assert_eq!(elf::dynamic("SONAME", &prefix().join("lib/libthimble.so")), [SONAME]);
}
