//! Compiles and runs the code in README.md and `docs/*.md`, and follows their links.
//!
//! - A fenced block marked `c`, `cpp` or `rust` is a program. It must compile without a warning, and succeed.
//! - Without `main(` it is the body of `main`. In C and C++ the usual headers are included, and in Rust `?` works.
//! - If the next fenced block is marked `text`, and no heading comes between, that is the program's whole output.
//!   Otherwise it must print nothing.
//! - A C example must check every result, and still work with more needles and other flags.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

use thimble::{Set, SetOptions};

use crate::support::{self, Link};

#[derive(Debug, PartialEq)]
struct Snippet {
    line: usize,
    language: String,
    code: String,
    output: String,
}

fn snippets(page: &str) -> Vec<Snippet> {
    let (mut found, mut awaits_output) = (Vec::<Snippet>::new(), false);
    let mut lines = page.lines().zip(1..);
    while let Some((text, line)) = lines.next() {
        awaits_output &= !text.starts_with('#');
        let Some((indent, mark)) = text.split_once("```") else { continue };
        let block = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != "```");
        let content = block.flat_map(|text| [text.strip_prefix(indent).unwrap_or(text), "\n"]).collect();
        let language = mark.trim().replace("c++", "cpp");
        let is_program = ["c", "cpp", "rust"].contains(&&*language);
        if is_program {
            found.push(Snippet { line, language, code: content, output: String::new() });
        } else if awaits_output && language == "text" {
            found.last_mut().unwrap().output = content;
        }
        awaits_output = is_program;
    }
    found
}

impl Snippet {
    fn source(&self) -> String {
        let code = &self.code;
        let in_main = |headers: &[&str]| {
            let includes: String = headers.iter().map(|header| format!("#include <{header}>\n")).collect();
            format!("{includes}int main(void) {{\n{code}}}\n")
        };
        match &*self.language {
            _ if code.contains("main(") => code.clone(),
            "c" => in_main(&["inttypes.h", "stdio.h", "stdlib.h", "string.h", "thimble.h"]),
            "cpp" => in_main(&["algorithm", "iostream", "string", "string_view", "thimble.hpp"]),
            _ => format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{code}Ok(())\n}}\n"),
        }
    }

    /// Returns what it prints. `stem` is the path for its files.
    fn run(&self, stem: &Path) -> String {
        let source = stem.with_extension(&self.language);
        fs::write(&source, self.source()).unwrap();
        let program = match &*self.language {
            "c" => support::compile(&source, "c99", Link::Shared),
            "cpp" => support::compile_with(&source, "c++17", Link::Shared, &[support::optimisation()]),
            _ => compile_rust(&source),
        };
        support::run(program.command().current_dir(support::root()))
    }
}

fn compile_rust(source: &Path) -> support::Program {
    // The library was built for this test already. Only cargo knows its file's name.
    static RLIB: LazyLock<PathBuf> = LazyLock::new(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["test", "--locked", "--test", "c", "--no-run", "--message-format=json"]);
        let messages = support::run(cargo.current_dir(support::root()));
        let path = messages.split('"').find(|word| word.contains("/libthimble") && word.ends_with(".rlib"));
        path.expect("cargo names the library").into()
    });
    let path = source.with_extension("");
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "-Dwarnings", "--crate-name=snippet", "-L"]).arg(RLIB.parent().unwrap());
    support::run(rustc.arg(format!("--extern=thimble={}", RLIB.display())).arg(source).arg("-o").arg(&path));
    support::Program { path }
}

fn programs_print_what_their_pages_say(language: &str) {
    // The tests for other processors have no C++ compiler, and the manual is about the full build.
    if support::emulated() || cfg!(small) {
        return;
    }
    let (folder, count) = (support::scratch(&format!("docs-{language}")), AtomicUsize::new(0));
    support::for_each_file(&[support::files(".", "md"), support::files("docs", "md")].concat(), |page| {
        for snippet in snippets(&fs::read_to_string(page).unwrap()).iter().filter(|found| found.language == language) {
            let stem = folder.join(format!("{}-{}", page.file_stem().unwrap().to_string_lossy(), snippet.line));
            assert_eq!(snippet.run(&stem), snippet.output, "{}:{}", page.display(), snippet.line);
            count.fetch_add(1, Ordering::Relaxed);
        }
    });
    assert_ne!(count.into_inner(), 0);
}

#[test]
fn c_programs() {
    programs_print_what_their_pages_say("c");
}

#[test]
fn cpp_programs() {
    if support::have(&["g++"]) {
        programs_print_what_their_pages_say("cpp");
    }
}

#[test]
fn rust_programs() {
    programs_print_what_their_pages_say("rust");
}

/// The C examples of the manual, with their pages' names. The tests for other processors and builds get none.
fn c_examples() -> Vec<(String, Snippet)> {
    let pages = if support::emulated() || cfg!(small) { Vec::new() } else { support::files("docs", "md") };
    let of = |page: &PathBuf| {
        let found = snippets(&fs::read_to_string(page).unwrap()).into_iter().filter(|found| found.language == "c");
        Vec::from_iter(found.map(|found| (support::stem(page).to_owned(), found)))
    };
    pages.iter().flat_map(of).collect()
}

/// An example as a reader might change it. It has more needles, which its text does not hold, and gets more flags from
/// the environment. The compiler refuses it if it ignores the result of a call.
fn copied(example: &Snippet) -> String {
    let extra = String::from_iter((0..300).map(|number| format!(", {{\"zz{number:038}\", 40}}")));
    let lengthen = |line: &str| match line.split_once("}}") {
        Some((list, rest)) if line.trim_start().starts_with("thimble_piece ") => format!("{list}}}{extra}}}{rest}\n"),
        _ => format!("{line}\n"),
    };
    let source = String::from_iter(example.source().lines().map(lengthen));
    let names =
        source.split('(').filter_map(|before| before.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next());
    let calls = BTreeSet::from_iter(names.filter(|name| name.starts_with("thimble_")));
    let checks = calls.iter().map(|name| format!("__typeof__({name}) {name} __attribute__((warn_unused_result));\n"));
    format!("#include <thimble.h>\n{}{}{source}", String::from_iter(checks), include_str!("fixtures/more_flags.h"))
}

#[test]
fn examples_survive_other_needles_and_flags() {
    let (ascii_case, utf8_case, whole_words, unknown) = (2, 4, 16, 1 << 30);
    let folder = support::scratch("docs-copied");
    for (page, example) in c_examples() {
        let (code, name) = (&example.code, format!("{page}-{}.c", example.line));
        let has_set = code.contains("thimble_set_init");
        if !has_set && !code.contains("thimble_pattern_init") || code.contains("thimble_strerror") {
            continue;
        }
        fs::write(folder.join(&name), copied(&example)).unwrap();
        let program = support::compile_with(folder.join(&name), "c99", Link::Shared, &["-O0"]);
        let with = |flags: u32| {
            let output = program.command().current_dir(&folder).env("FLAGS", flags.to_string()).output().unwrap();
            (output.status.code(), String::from_utf8(output.stdout).unwrap())
        };
        assert_eq!(with(unknown), (Some(1), String::new()), "{name}");
        let case = if code.contains(".compare") { 0 } else { ascii_case };
        assert_eq!(with(case), (Some(0), example.output.clone()), "{name}");
        if has_set {
            assert_eq!(with(utf8_case), (Some(0), example.output.clone()), "{name}");
            assert_eq!(with(whole_words).0, Some(0), "{name}");
        }
    }
}

#[test]
fn the_recipe_for_list_order_lets_the_first_needle_win() {
    if !support::emulated() && !cfg!(small) {
        let (_, mut recipe) = c_examples().into_iter().find(|(_, found)| found.code.contains("listed[]")).unwrap();
        // The list comes from the arguments, in place of the first line.
        let (_, rest) = recipe.code.split_once('\n').unwrap();
        let body = rest.replace("sizeof listed / sizeof *listed", "(size_t)argc - 1").replace("listed", "(argv + 1)");
        recipe.code =
            format!("#include <stdio.h>\n#include <string.h>\nint main(int argc, char **argv) {{\n{body}}}\n");
        let source = support::scratch("docs-order").join("order.c");
        fs::write(&source, recipe.source()).unwrap();
        let program = support::compile(&source, "c99", Link::Shared);

        let mut rng = fastrand::Rng::with_seed(1);
        let mut word = |longest| String::from_iter((0..rng.usize(1..=longest)).map(|_| rng.char('a'..='b')));
        for _ in 0..100 {
            let (listed, text) = (Vec::from_iter((0..6).map(|_| word(4))), word(60));
            let output = support::run(program.command().args(&listed));
            let kept = Vec::from_iter(output.lines().map(|line| line.strip_prefix("keep ").unwrap()));
            let mut workspace = vec![0; Set::workspace_size(&kept, SetOptions::new()).unwrap()];
            let set = Set::new(&kept, SetOptions::new(), &mut workspace).unwrap();
            for rest in (0..text.len()).map(|start| &text[start..]) {
                let first = listed.iter().find(|needle| rest.starts_with(*needle)).map(String::as_str);
                let found = set.find(rest.as_bytes()).filter(|found| found.offset == 0);
                assert_eq!(found.map(|found| kept[found.needle]), first, "{listed:?} in {rest}");
            }
        }
    }
}

#[test]
fn a_secret_that_is_listed_in_mid_line_is_masked() {
    if !cfg!(small) {
        let program = support::compile("examples/change_list.c", "c99", Link::Shared);
        assert_eq!(support::run(&mut program.command()), "a ***\nx ***\n");
    }
}

#[test]
fn an_output_belongs_to_the_program_just_before_it() {
    let page = "```c\na\n```\nIt prints:\n```text\n1\n```\n```text\n2\n```\n\
                - item\n  ```c++\n  b\n  ```\n# Heading\n```text\n3\n```\n```sh\nc\n```\n";
    let snippet = |line, language: &str, code: &str, output: &str| Snippet {
        line,
        language: language.into(),
        code: code.into(),
        output: output.into(),
    };
    assert_eq!(snippets(page), [snippet(1, "c", "a\n", "1\n"), snippet(12, "cpp", "b\n", "")]);
}

/// The lines of a page that are outside its fenced blocks.
fn prose(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    text.split("```").step_by(2).flat_map(str::lines).map(String::from).collect()
}

/// Whether a link on a page leads to a file and, if it names one, to a heading there.
fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let file = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    let is_named = |line: &String| {
        let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        line.starts_with('#') && title.replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), "") == anchor
    };
    file.exists() && (anchor.is_empty() || prose(&file).iter().any(is_named))
}

#[test]
fn no_link_is_dead() {
    // The crate leaves out some of the folders that the manual points to.
    if support::emulated() || !support::is_checkout() {
        return;
    }
    let readme = support::root().join("README.md");
    assert!(leads_somewhere(&readme, "docs/api.md#your-own-equality"));
    assert!(!leads_somewhere(&readme, "docs/api.md#nothing") && !leads_somewhere(&readme, "docs/nothing.md"));
    let mut dead = Vec::new();
    for page in
        [".", "bench", "docs", "src/matchers", "tests"].into_iter().flat_map(|folder| support::files(folder, "md"))
    {
        let text = prose(&page).join("\n");
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        let local = links.filter(|link| !link.contains("://"));
        dead.extend(local.filter(|link| !leads_somewhere(&page, link)).map(|link| format!("{page:?}: {link}")));
    }
    assert!(dead.is_empty(), "{dead:#?}");
}
