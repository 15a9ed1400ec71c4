//! Writes thimble.h and thimble_ffi.h, made from `src/ffi` and `cbindgen.toml`, to the folder that its argument names.
//! `make header` runs it. The headers are committed, so that nobody who only builds Thimble needs cbindgen.

mod ffi;

use std::error::Error;
use std::path::{Path, PathBuf};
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

/// cbindgen puts all the types first. This moves each that waits for a later function to just before its first use, so
/// that the everyday functions come soon.
fn with_types_where_used(header: &str) -> String {
    let mut paragraphs: Vec<_> = header.split("\n\n").collect();
    let code = |paragraph: &str| paragraph.lines().filter(|line| !line.trim().starts_with("//")).collect::<String>();
    let types: Vec<_> = paragraphs.iter().copied().filter(|it| code(it).starts_with("typedef struct")).collect();
    for definition in types.into_iter().rev() {
        let name = definition.rsplit(' ').next().unwrap_or_default().replace(';', " *");
        let first_use = paragraphs.iter().position(|it| code(it).contains(&name));
        let defined = paragraphs.iter().position(|&it| it == definition);
        if let Some((from, to)) = defined.zip(first_use).filter(|&(_, to)| !paragraphs[to - 1].contains("extern \"C\""))
        {
            paragraphs[from..to].rotate_left(1);
        }
    }
    paragraphs.join("\n\n")
}

/// The flags, then the kinds of piece, each by value, and then the rest as it comes.
fn in_groups(constants: &str) -> String {
    let mut paragraphs: Vec<_> = constants.trim().split("\n\n").collect();
    paragraphs.sort_by_key(|paragraph| {
        let value = paragraph.rsplit(' ').next().and_then(|value| value.parse::<u32>().ok());
        let group = ["// Flag", "#define THIMBLE_PIECE_"].iter().position(|mark| paragraph.contains(mark));
        group.map_or((usize::MAX, None), |group| (group, value))
    });
    paragraphs.join("\n\n")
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
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: thimble-header FOLDER")?);
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let config = Config::from_file(root.join("cbindgen.toml"))?;

    // cbindgen puts constants first, but readers come for the functions: so two passes.
    let declarations = generate(&root, config.clone(), &[ItemType::Structs, ItemType::Typedefs, ItemType::Functions])?;
    let bare = Config { header: None, sys_includes: Vec::new(), after_includes: None, cpp_compat: false, ..config };
    let constants = generate(&root, bare, &[ItemType::Constants])?;

    let mut header = with_types_where_used(&without_struct_keywords(&declarations));
    header += &format!("\n{}", with_safe_values(&in_groups(&constants)));
    header += concat!("\n#define THIMBLE_VERSION \"", env!("CARGO_PKG_VERSION"), "\"\n");
    header += concat!("#define THIMBLE_VERSION_MAJOR ", env!("CARGO_PKG_VERSION_MAJOR"), "\n");
    header += concat!("#define THIMBLE_VERSION_MINOR ", env!("CARGO_PKG_VERSION_MINOR"), "\n");
    header += concat!("#define THIMBLE_VERSION_PATCH ", env!("CARGO_PKG_VERSION_PATCH"), "\n");
    header += "\n#endif  // THIMBLE_H\n";
    fs::write(folder.join("thimble_ffi.h"), ffi::header(&header)?)?;
    Ok(fs::write(folder.join("thimble.h"), header)?)
}
