//! examples/replace.c

use std::fs::File;
use std::process::Command;
use std::sync::LazyLock;

use crate::example::{self, Outcome, in_chunks, live, piped, to_full_disk};
use crate::support::{self, Program};

fn replace(arguments: &[&str]) -> Command {
    static PROGRAM: LazyLock<Program> = LazyLock::new(|| example::build("replace"));
    let mut command = PROGRAM.command();
    command.args(arguments);
    command
}

#[test]
fn replaces_leftmost_first_however_the_input_is_cut() {
    for size in [1, 2, 5, 100] {
        let run = |arguments: &[&str], input: &[u8]| in_chunks(&mut replace(arguments), input, size);
        run(&["aa", "b"], b"aaaaa\0\xffAA").is(0, b"bba\0\xffAA", &[]);
        run(&["a\nb", ""], b"a\na\nbb a\n").is(0, "a\nb a\n", &[]);
        run(&["a", "aa"], b"banana").is(0, "baanaanaa", &[]);
        run(&["-i", "</body>", "%s"], b"</BOX></BoDy></BO").is(0, "</BOX>%s</BO", &[]);
        run(&["a", "b"], b"").is(0, "", &[]);
    }
}

#[test]
fn the_output_may_be_longer_than_its_buffer() {
    piped(&mut replace(&["a", "xyz"]), "a-".repeat(50_000)).is(0, "xyz-".repeat(50_000), &[]);
    let long = "a".repeat(70_000);
    piped(&mut replace(&[&format!("{long}b"), ""]), &long).is(0, &long, &[]);
}

#[test]
fn passes_on_what_it_can_before_the_input_ends() {
    live(&mut replace(&["secret", "***"]), &[("a sec", "a "), ("ret, a sec", "***, a "), ("ond", "second")]);
}

#[test]
fn reports_trouble() {
    piped(&mut replace(&["old"]), "").is_usage();
    piped(&mut replace(&["-x", "old", "new"]), "").is_usage();
    piped(&mut replace(&["", "new"]), "text").is(2, "", &["empty needle"]);
    piped(&mut replace(&["hi", "ho"]), b"\xff\xfeh\0i\0").is(0, b"\xff\xfeh\0i\0", &["UTF-16"]);
    for input in ["ol", "old", &"older ".repeat(50_000)] {
        to_full_disk(&mut replace(&["old", "new"]), input).is(2, "", &["write error: No space left"]);
    }
    let from_folder = replace(&["old", "new"]).stdin(File::open(support::root()).unwrap()).output().unwrap();
    Outcome::from(from_folder).is(2, "", &["standard input: Is a directory"]);
}

#[test]
#[ignore = "make test-all runs it"]
fn agrees_with_python_on_a_dictionary() {
    if support::emulated() || !support::have(&["dict-gcide", "python3"]) {
        return;
    }
    let text = example::dictionary();
    let exact = example::python("sys.stdout.buffer.write(text.replace(b'ana', b'<>'))", &text);
    piped(&mut replace(&["ana", "<>"]), &text).is(0, exact, &[]);
    let caseless = example::python("sys.stdout.buffer.write(re.sub(b'(?i)the ', b'a ', text))", &text);
    piped(&mut replace(&["-i", "the ", "a "]), &text).is(0, caseless, &[]);
}
