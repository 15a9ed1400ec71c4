//! Facts about an ELF file or an archive of them, for any processor, from readelf.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use crate::support::run;

pub fn readelf(option: &str, file: &Path) -> String {
    run(Command::new("readelf").env("LC_ALL", "C").args(["--wide", option]).arg(file))
}

/// The symbols that are not local, without their versions.
#[derive(Default)]
pub struct Symbols {
    pub exported: BTreeSet<String>,
    /// Defined for other objects, but never exported from what they are linked into.
    pub hidden: BTreeSet<String>,
    pub required: BTreeSet<String>,
    /// Weak references, which a program need not supply.
    pub optional: BTreeSet<String>,
}

pub fn symbols(file: &Path) -> Symbols {
    let table = if file.extension().is_some_and(|extension| extension == "a" || extension == "rlib") {
        "--syms"
    } else {
        "--dyn-syms"
    };
    let mut symbols = Symbols::default();
    for line in readelf(table, file).lines() {
        let fields: Vec<_> = line.split_whitespace().collect();
        let (set, name) = match fields[..] {
            [_, _, _, _, "LOCAL" | "Bind", ..] => continue,
            [_, _, _, _, _, "HIDDEN", section, name, ..] if section != "UND" => (&mut symbols.hidden, name),
            [_, _, _, _, "WEAK", _, "UND", name, ..] => (&mut symbols.optional, name),
            [_, _, _, _, _, _, "UND", name, ..] => (&mut symbols.required, name),
            [_, _, _, _, _, _, _, name, ..] => (&mut symbols.exported, name),
            _ => continue,
        };
        set.insert(name.split('@').next().unwrap().to_owned());
    }
    symbols
}

/// The values of a tag of the dynamic section, such as NEEDED or SONAME.
pub fn dynamic(tag: &str, file: &Path) -> Vec<String> {
    let value = |line: &str| Some(line.split_once(&format!("({tag})"))?.1.split(['[', ']']).nth(1)?.to_owned());
    readelf("--dynamic", file).lines().filter_map(value).collect()
}
