//! A static link with `--gc-sections` keeps only what the program's calls can reach.

use std::process::Command;

use crate::support::{Link, Program, compile_with, have, run};

/// The fixture with only these of its parts, each a macro.
fn program(parts: &[&str]) -> Program {
    let arguments = [&["-Wl,--gc-sections"], parts].concat();
    let program = compile_with("tests/footprint/fixtures/calls.c", "c99", Link::Static, &arguments);
    run(&mut program.command());
    program
}

fn readelf(options: &[&str], program: &Program) -> String {
    run(Command::new("readelf").env("LC_ALL", "C").arg("--wide").args(options).arg(&program.path))
}

/// The bytes that a program loads: code, constants, relocations and variables.
fn size(program: &Program) -> u64 {
    let in_memory = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["LOAD", _, _, _, _, size, ..] => Some(u64::from_str_radix(size.trim_start_matches("0x"), 16).unwrap()),
        _ => None,
    };
    readelf(&["--segments"], program).lines().filter_map(in_memory).sum()
}

#[track_caller]
fn assert_adds_at_most(part: &str, kib: u64) {
    if !have(&["binutils"]) {
        return;
    }
    let added = size(&program(&[part])) - size(&program(&[]));
    println!("{part} adds {added} bytes");
    assert!(added > 0 && added <= kib << 10, "{part} adds {added} bytes, and may add {kib} KiB");
}

#[test]
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), ignore = "no size is promised here")]
fn memmem_adds_at_most_120_kib() {
    assert_adds_at_most("-DMEMMEM", 120);
}

#[test]
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), ignore = "no size is promised here")]
fn init_find_and_count_add_at_most_256_kib() {
    assert_adds_at_most("-DPATTERN", 256);
}

#[test]
fn a_program_without_a_set_links_no_code_for_sets() {
    if !have(&["binutils"]) {
        return;
    }
    let of_sets = |parts: &[&str]| -> Vec<String> {
        let symbols = readelf(&["--syms", "--demangle"], &program(parts));
        symbols.lines().filter(|line| line.contains("thimble::set::")).map(String::from).collect()
    };
    assert_eq!(of_sets(&["-DMEMMEM", "-DPATTERN", "-DOTHERS"]), [""; 0]);
    assert!(!of_sets(&["-DSET"]).is_empty(), "the sets' code cannot be told by its names");
}
