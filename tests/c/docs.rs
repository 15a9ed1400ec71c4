//! Compiles and runs the code in README.md and `docs/*.md`, and follows their links.
//!
//! - A fenced block marked `c`, `cpp` or `rust` is a program. It must compile without a warning, and succeed.
//! - Without `main(` it is the body of `main`. In C and C++ the usual headers are included, and in Rust `?` works.
//! - If the next fenced block is marked `text`, and no heading comes between, that is the program's whole output.
//!   Otherwise it must print nothing.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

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
            "cpp" => support::compile(&source, "c++17", Link::Shared),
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
    for page in [support::files(".", "md"), support::files("docs", "md")].concat() {
        let text = prose(&page).join("\n");
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        let local = links.filter(|link| !link.contains("://"));
        dead.extend(local.filter(|link| !leads_somewhere(&page, link)).map(|link| format!("{page:?}: {link}")));
    }
    assert!(dead.is_empty(), "{dead:#?}");
}
