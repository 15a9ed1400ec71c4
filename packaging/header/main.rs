//! Writes the C header, made from `src/ffi` and `cbindgen.toml`, to the file that its argument names. `make header` runs
//! it. The header is committed, so that nobody who only builds Thimble needs cbindgen.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use cbindgen::{Builder, Config, ItemType};

fn generate(root: &Path, mut config: Config, items: &[ItemType]) -> Result<String, Box<dyn Error>> {
    config.export.item_types = items.to_vec();
    let mut text = Vec::new();
    Builder::new().with_config(config).with_src(root.join("src/ffi/mod.rs")).generate()?.write(&mut text);
    Ok(String::from_utf8(text)?)
}

/// Every struct has a typedef, so pointers to it need no `struct`.
fn without_struct_keywords(header: &str) -> String {
    let names = header.lines().filter_map(|line| line.strip_prefix("typedef struct ")?.strip_suffix(" {"));
    names.fold(header.to_owned(), |text, name| text.replace(&format!("struct {name} *"), &format!("{name} *")))
}

/// Puts negative values in brackets, and makes flags unsigned so that `flags &= ~FLAG` converts nothing. A flag is a
/// constant whose comment begins with "Flag".
fn with_safe_values(constants: &str) -> String {
    let (mut text, mut is_flag) = (String::new(), false);
    for line in constants.lines() {
        is_flag |= line.starts_with("// Flag");
        text += &match line.strip_prefix("#define ").and_then(|definition| definition.split_once(' ')) {
            Some((name, value)) if value.starts_with('-') => format!("#define {name} ({value})\n"),
            Some((name, value)) if is_flag => format!("#define {name} {value}u\n"),
            _ => format!("{line}\n"),
        };
        is_flag &= line.starts_with("//");
    }
    text
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("usage: thimble-header FILE")?;
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let config = Config::from_file(root.join("cbindgen.toml"))?;

    // cbindgen puts constants first, but readers come for the functions: so two passes.
    let declarations = generate(&root, config.clone(), &[ItemType::Structs, ItemType::Typedefs, ItemType::Functions])?;
    let bare = Config { header: None, sys_includes: Vec::new(), after_includes: None, cpp_compat: false, ..config };
    let constants = generate(&root, bare, &[ItemType::Constants])?;

    let mut header = without_struct_keywords(&declarations) + "\n" + &with_safe_values(constants.trim_start());
    header += concat!("\n#define THIMBLE_VERSION \"", env!("CARGO_PKG_VERSION"), "\"\n");
    header += concat!("#define THIMBLE_VERSION_MAJOR ", env!("CARGO_PKG_VERSION_MAJOR"), "\n");
    header += concat!("#define THIMBLE_VERSION_MINOR ", env!("CARGO_PKG_VERSION_MINOR"), "\n");
    header += concat!("#define THIMBLE_VERSION_PATCH ", env!("CARGO_PKG_VERSION_PATCH"), "\n");
    header += "\n#endif  // THIMBLE_H\n";
    Ok(fs::write(path, header)?)
}
