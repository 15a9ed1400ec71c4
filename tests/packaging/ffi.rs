//! The code of docs/ffi.md, and thimble_ffi.h in the parsers that it is for.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{Link, code_block, compile, hash, have, prefix, run, scratch, tmp};
use crate::user::{VERSION, command, fixture};

/// The page's code in a language, for a Thimble installed under `prefix`.
fn page(language: &str, prefix: &Path) -> String {
    code_block("docs/ffi.md", language).replace("/usr/local", prefix.to_str().unwrap())
}

/// An interpreter that is given its script in an argument, and finds the library under `prefix`.
fn interpret([program, option]: [&str; 2], script: &str, prefix: &Path) -> Command {
    let mut interpreter = command(program);
    interpreter.args([option, script]).env("LD_LIBRARY_PATH", prefix.join("lib"));
    interpreter
}

/// The code with a mistake put into it, to show that a test would notice.
#[track_caller]
fn spoilt(code: &str, right: &str, wrong: &str) -> String {
    assert!(code.contains(right), "the page no longer has `{right}`");
    code.replace(right, wrong)
}

const LUAJIT: [&str; 2] = ["luajit", "-e"];

#[test]
fn luajit_patterns_outlive_their_strings() {
    if !have(&["luajit"]) {
        return;
    }
    let script = page("lua", prefix()) + include_str!("fixtures/ffi/collect.lua");
    assert_eq!(run(&mut interpret(LUAJIT, &script, prefix())), "2\n0 wrong\n");

    let borrowing = spoilt(&script, "block.pattern, block.needle,", "block.pattern, needle,");
    let output = run(&mut interpret(LUAJIT, &borrowing, prefix()));
    assert!(output.ends_with(" wrong\n") && !output.ends_with("\n0 wrong\n"), "{output}");
}

/// Builds fixtures/ffi/collect.go with this package, and returns the command that runs it.
fn go_program(name: &str, package: &str) -> Command {
    let folder = scratch(name);
    fs::create_dir(folder.join("thimble")).unwrap();
    fs::write(folder.join("thimble/thimble.go"), package).unwrap();
    fs::write(folder.join("go.mod"), "module user\ngo 1.19\n").unwrap();
    fs::copy(fixture("ffi/collect.go"), folder.join("main.go")).unwrap();
    assert_eq!(run(command("gofmt").arg("-d").arg(&folder)), "");

    let mut go = command("go");
    go.args(["build", "-buildvcs=false"]).current_dir(&folder).env("GOCACHE", tmp().join("go-cache"));
    // Go's cache does not notice a change in a header, but does notice one in the flags.
    let header = hash(&include_str!("../../include/thimble.h"));
    run(go.env("CGO_CFLAGS", format!("-DHEADER_{header}")).env("PKG_CONFIG_PATH", prefix().join("lib/pkgconfig")));
    let mut program = command(folder.join("user"));
    // The collector overwrites what it frees.
    program.env("GODEBUG", "clobberfree=1").env("LD_LIBRARY_PATH", prefix().join("lib"));
    program
}

#[test]
#[ignore = "make test-all runs it"]
fn go_replaces_while_the_collector_runs() {
    if !have(&["golang-go", "pkg-config"]) {
        return;
    }
    let package = page("go", prefix());
    assert_eq!(run(&mut go_program("go", &package)), "0 wrong\n");

    let borrowing = spoilt(&package, "pattern, kept,", "pattern, unsafe.Pointer(&[]byte(needle)[0]),");
    let output = run(&mut go_program("go-borrowing", &borrowing));
    assert!(output.ends_with(" wrong\n") && output != "0 wrong\n", "{output}");
}

/// Checks that a language sees every constant, struct size and function of thimble.h as C does. The three templates
/// print the value of the constant `@`, print the size of the struct `@`, and look up the function `@`.
fn agrees_with_c(language: &str, interpreter: [&str; 2], templates: [&str; 3], version: &str) {
    let header = include_str!("../../include/thimble.h");
    let declarations = header.lines().skip_while(|line| !line.starts_with("typedef"));
    let after = |start: &str| -> Vec<_> {
        let rests = declarations.clone().filter(|line| !line.contains('"')).filter_map(|line| line.strip_prefix(start));
        rests.filter_map(|rest| rest.split(' ').next()).collect()
    };
    let functions = crate::abi::functions();
    let names = [after("#define "), after("typedef struct "), functions.iter().map(|name| &**name).collect()];
    assert!(names[0].contains(&"THIMBLE_ERR_NULL") && names[1].contains(&"thimble_options"));
    let statements = |templates: &[&str]| -> String {
        let each = |(names, template): (&Vec<&str>, &&str)| {
            names.iter().map(|name| template.replace('@', name) + "\n").collect::<String>()
        };
        names.iter().zip(templates).map(each).collect()
    };

    let source = scratch(&format!("ffi-{language}")).join("expected.c");
    let in_c = statements(&[r#"printf("%ld\n", (long)@);"#, r#"printf("%zu\n", sizeof(@));"#]);
    fs::write(&source, format!("#include <stdio.h>\n#include <thimble.h>\nint main(void) {{\n{in_c}}}\n")).unwrap();
    let expected = run(&mut compile(&source, "c99", Link::Shared).command()) + VERSION + "\n";

    let script = page(language, prefix()) + &statements(&templates) + version;
    let output = run(&mut interpret(interpreter, &script, prefix()));
    assert!(output.ends_with(&expected), "{output}\nC printed:\n{expected}");
}

#[test]
fn luajit_reads_the_header() {
    if have(&["luajit"]) {
        let templates = ["print(thimble.@)", "print(ffi.sizeof('@'))", "assert(thimble.@)"];
        agrees_with_c("lua", LUAJIT, templates, "print(ffi.string(thimble.thimble_version()))");
    }
}

#[test]
fn cffi_reads_the_header() {
    if have(&["python3-cffi"]) {
        let templates = ["print(thimble.@)", "print(ffi.sizeof('@'))", "assert thimble.@"];
        let version = "print(ffi.string(thimble.thimble_version()).decode())";
        // Debian's package serves Debian's Python, which may not be the first on the path.
        agrees_with_c("python", ["/usr/bin/python3", "-c"], templates, version);
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn php_reads_the_header() {
    if have(&["php-cli"]) {
        let templates =
            ["echo $thimble->@, PHP_EOL;", "echo FFI::sizeof($thimble->type('@')), PHP_EOL;", "$thimble->@;"];
        agrees_with_c("php", ["php", "-r"], templates, "echo $thimble->thimble_version(), PHP_EOL;");
    }
}

/// Checks what the first comment of thimble_ffi.h says of the small build that is installed under `prefix`.
pub fn luajit_uses_a_small_build_only_by_its_own_names(prefix: &Path) {
    let script = page("lua", prefix);
    let output = interpret(LUAJIT, &script, prefix).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("undefined symbol: thimble_pattern_init"), "{output:?}");

    let renamed = spoilt(&script, "thimble_pattern_init", "thimble_pattern_init_small");
    let renamed = spoilt(&renamed, r#":read("*a")"#, r#":read("*a"):gsub("thimble_pattern_init", "%0_small") .. """#);
    assert_eq!(run(&mut interpret(LUAJIT, &renamed, prefix)), "2\n");
}
