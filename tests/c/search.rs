//! examples/search.c

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use crate::example::{self, in_chunks, piped, to_full_disk};
use crate::support::{self, Program};

fn search(arguments: &[&str]) -> Command {
    static PROGRAM: LazyLock<Program> = LazyLock::new(|| example::build("search"));
    let mut command = PROGRAM.command();
    command.args(arguments);
    command
}

#[test]
fn prints_overlapping_offsets_or_a_count() {
    piped(&mut search(&["ana"]), "bananas\0ANA").is(0, "1\n3\n", &[]);
    piped(&mut search(&["-i", "ana"]), "bananas\0ANA").is(0, "1\n3\n8\n", &[]);
    piped(&mut search(&["-ci", "ana"]), "bananas\0ANA").is(0, "3\n", &[]);
    piped(&mut search(&["--", "-c"]), "a -c").is(0, "2\n", &[]);
}

#[test]
fn exits_with_1_if_there_is_no_occurrence() {
    piped(&mut search(&["ana"]), "apples").is(1, "", &[]);
    piped(&mut search(&["-c", "ana"]), "").is(1, "0\n", &[]);
}

#[test]
fn loses_nothing_between_chunks_or_batches() {
    let expected: String = (0..998).map(|offset| format!("{offset}\n")).collect();
    for size in [1, 2, 258, 1000] {
        in_chunks(&mut search(&["aaa"]), &[b'a'; 1000], size).is(0, &expected, &[]);
    }
}

#[test]
fn names_the_back_end() {
    let backend = thimble::Backend::current().name().to_str().unwrap();
    piped(&mut search(&["-v", "a"]), "a").is(0, "0\n", &[&format!("back end {backend}")]);
}

#[test]
fn names_each_of_several_files_and_goes_on_after_a_bad_one() {
    let folder = support::scratch("search-files");
    // No occurrence spans two files.
    fs::write(folder.join("one"), "needle nee").unwrap();
    fs::write(folder.join("two"), "dle needle").unwrap();
    fs::create_dir(folder.join("folder")).unwrap();
    let run = |arguments: &[&str]| piped(search(arguments).current_dir(&folder), "a needle");

    run(&["needle", "two"]).is(0, "4\n", &[]);
    run(&["needle", "one", "two", "-"]).is(0, "one:0\ntwo:4\n(standard input):2\n", &[]);
    run(&["-c", "e n", "two", "/dev/null"]).is(0, "two:1\n/dev/null:0\n", &[]);
    let messages = ["search: missing: No such file", "search: folder: Is a directory"];
    run(&["-c", "needle", "missing", "one", "folder", "two"]).is(2, "one:1\ntwo:1\n", &messages);
}

#[test]
fn says_that_utf16_is_matched_as_stored() {
    for size in [1, 100] {
        let warning = ["(standard input): starts with a UTF-16 byte-order mark, but bytes are matched as stored"];
        in_chunks(&mut search(&["hi"]), b"\xff\xfeh\0i\0", size).is(1, "", &warning);
        in_chunks(&mut search(&["i"]), b"\xfe\xff\0h\0i", size).is(0, "5\n", &warning);
        in_chunks(&mut search(&["hi"]), b"\xef\xbb\xbfhi\xff\xfe", size).is(0, "3\n", &[]);
        in_chunks(&mut search(&["hi"]), b"\xff", size).is(1, "", &[]);
    }
}

#[test]
fn reports_a_write_error() {
    for arguments in [&["a"][..], &["-c", "a"]] {
        for len in [1, 200_000] {
            to_full_disk(&mut search(arguments), vec![b'a'; len]).is(2, "", &["write error: No space left"]);
        }
    }
}

#[test]
fn refuses_bad_arguments() {
    piped(&mut search(&[]), "").is_usage();
    piped(&mut search(&["-x", "a"]), "").is_usage();
    piped(&mut search(&[""]), "text").is(2, "", &["empty needle"]);
}

#[test]
#[ignore = "make test-all runs it"]
fn agrees_with_python_on_a_dictionary() {
    if support::emulated() || !support::have(&["dict-gcide", "python3"]) {
        return;
    }
    let text = example::dictionary();
    for (needle, ignore_case) in [("the", false), ("ana", false), ("\n   [1913 Webster]\n\n", false), ("thimble", true)]
    {
        let program = format!(
            "text = text.lower() if {} else text\n\
             offsets = [text.find(b{needle:?})]\n\
             while offsets[-1] >= 0: offsets.append(text.find(b{needle:?}, offsets[-1] + 1))\n\
             print(*offsets[:-1], sep='\\n')",
            u8::from(ignore_case)
        );
        let expected = example::python(&program, &text);
        piped(search(&[]).args(ignore_case.then_some("-i")).arg(needle), &text).is(0, expected, &[]);
    }
}
