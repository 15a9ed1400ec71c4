//! Linking Thimble leaves a program its marking for Intel's CET or Arm's BTI, and the marking is true.

#![cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]

use crate::elf::readelf;
use crate::support::{Link, compile_with, have, run};
use crate::user::fixture;

#[cfg(target_arch = "x86_64")]
const PROTECTION: (&str, &str) = ("-fcf-protection=full", "x86 feature: IBT, SHSTK");
#[cfg(target_arch = "aarch64")]
const PROTECTION: (&str, &str) = ("-mbranch-protection=bti", "AArch64 feature: BTI");

/// The program is freestanding because Debian 12's start-up files are not marked. qemu enforces BTI.
#[test]
fn a_marked_program_stays_marked_and_runs() {
    if !have(&["binutils"]) {
        return;
    }
    let (option, marking) = PROTECTION;
    let flags = ["-ffreestanding", "-fno-stack-protector", "-nostdlib", "-static", option];
    let program = compile_with(fixture("freestanding.c"), "c99", Link::Static, &flags);
    let notes = readelf("--notes", &program.path);
    assert!(notes.contains(marking), "{notes}");
    run(&mut program.command());
}

/// Nothing here enforces IBT, so this reads the code. A jump through a table may say `notrack` instead of landing.
#[test]
#[cfg(target_arch = "x86_64")]
fn indirect_calls_land_on_endbr64() {
    use std::collections::BTreeMap;
    use std::process::Command;

    if !have(&["binutils"]) {
        return;
    }
    let library = crate::support::prefix().join("lib/libthimble.so");
    let code = run(Command::new("objdump").args(["--disassemble", "--no-show-raw-insn", "-j", ".text"]).arg(&library));
    let lines: Vec<_> = code.lines().collect();
    let address = |hex: &str| u64::from_str_radix(hex, 16).ok();
    let starts = lines.windows(2).filter_map(|pair| {
        let (at, name) = pair[0].strip_suffix(">:")?.split_once(" <")?;
        Some((address(at)?, (name, pair[1].ends_with("endbr64"))))
    });
    let functions: BTreeMap<_, _> = starts.collect();

    // An address is taken by a relocation in a table, or by `lea`, whose operand objdump works out after a "#".
    let relocations = readelf("--relocs", &library);
    let in_tables = relocations.lines().filter(|line| line.contains("RELATIVE")).map(|line| line.rsplit(' ').next());
    let in_code =
        lines.iter().filter(|line| line.contains("\tlea ")).map(|line| line.split("# ").nth(1)?.split(' ').next());
    let taken = in_tables.chain(in_code).filter_map(|hex| functions.get(&address(hex?)?));
    let exported = functions.values().filter(|(name, _)| name.starts_with("thimble_"));
    let ours: Vec<_> =
        taken.chain(exported).filter(|(name, _)| name.contains("thimble") || name.contains("core")).collect();
    assert!(ours.len() >= crate::abi::functions().len() / 2);
    assert_eq!(ours.iter().find(|(_, lands)| !lands), None);
}
