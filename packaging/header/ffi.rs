//! Derives thimble_ffi.h from the text of thimble.h, for parsers of C that have no preprocessor.

const OPENING: &str = "\
/*
 * Thimble's declarations for LuaJIT, cffi, PHP and other tools that parse C without a preprocessor.
 * thimble.h explains each of them, and is the header for C and C++ programs.
 *
 * A pattern points to its needle and keeps no copy. Copy the needle to memory that your language will not move or
 * free while the pattern is in use: docs/ffi.md shows how.
 *
 * This file describes the full library. A small build may lack the sets, and adds _small or _small_matchers to the
 * names of thimble_pattern_init, thimble_stream_init and thimble_stream_init_with. To use one, rename those three and
 * remove what it lacks. The handles below are large enough for every build.
 *
 * Generated from src/ffi by `make header`.
 */
";

/// The name and the value of a macro that has both.
fn definition(line: &str) -> Option<(&str, &str)> {
    line.strip_prefix("#define ")?.split_once(' ')
}

/// The types and functions alone, with the full build's sizes in place of the macros that `preamble` defines.
fn declarations(preamble: &str, body: &str) -> String {
    let is_code = |line: &&str| {
        !line.is_empty() && !line.starts_with('#') && !line.trim().starts_with("//") && !line.contains("extern \"C\"")
    };
    let code: String = body.lines().filter(is_code).flat_map(|line| [line, "\n"]).collect();
    let full_build = preamble.lines().skip_while(|&line| line != "#else").take_while(|&line| line != "#endif");
    full_build.filter_map(definition).fold(code, |code, (name, value)| code.replace(name, value))
}

/// The constants as one enum. That leaves out the strings, which an enum cannot hold.
fn constants(body: &str) -> Result<String, String> {
    let mut text = String::from("enum {\n");
    for (name, value) in body.lines().filter_map(definition).filter(|(_, value)| !value.starts_with('"')) {
        let number = value.trim_matches(['(', ')', 'u']).parse::<i32>();
        text += &format!("    {name} = {},\n", number.map_err(|_| format!("{name} is {value}, not a plain int"))?);
    }
    Ok(text + "};\n")
}

pub fn header(c_header: &str) -> Result<String, String> {
    let (preamble, body) = c_header.split_at(c_header.find("\ntypedef ").ok_or("thimble.h has no types")?);
    Ok([OPENING, &declarations(preamble, body), &constants(body)?].join("\n"))
}
