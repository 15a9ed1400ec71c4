//! examples/redact.c

use std::fs;
use std::ops::RangeInclusive;
use std::process::Command;
use std::sync::LazyLock;

use regex_syntax::hir::{Class, HirKind};

use crate::example::{self, in_chunks, live, piped, to_full_disk};
use crate::support::{self, Program};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| example::build("redact"));

fn redact(options: &[&str], list: impl AsRef<[u8]>) -> Command {
    let path = support::scratch(&format!("redact-{:?}", std::thread::current().id())).join("secrets");
    fs::write(&path, list).unwrap();
    let mut command = PROGRAM.command();
    command.args(options).arg(path);
    command
}

#[test]
fn leaves_no_byte_of_a_secret_however_the_input_is_cut() {
    for size in [1, 2, 5, 100] {
        let run =
            |options: &[&str], list: &str, input: &str| in_chunks(&mut redact(options, list), input.as_bytes(), size);
        run(&[], "12121\n", "pin 1212121.").is(0, "pin ***.", &[]);
        run(&[], "tok_\ntok_9f3a\n", "tok_9f3a tok_9f").is(0, "*** ***9f", &[]);
        run(&[], "abc\nbcde", "abcde abcd ABC").is(0, "*** ***d ABC", &[]);
        run(&["-i"], "пароль\nok", "ПАРОЛЬ O\u{212a} Паро").is(0, "*** *** Паро", &[]);
        run(&["-b", "-i"], "пароль\nok", "ПАРОЛЬ OK").is(0, "ПАРОЛЬ ***", &[]);
    }
}

#[test]
fn reads_lists_as_editors_save_them() {
    let lists = [
        "one\nt wo",
        "one\r\nt wo\r\n",
        "one\rt wo\r",
        "\u{feff}one\n\u{feff}t wo\n",
        "\u{feff}one\u{feff}t wo",
        "\n\r\n one\t\n \nt wo \n\n",
        "\u{200b} one\u{a0}\nt wo\u{3000} \x1a",
        "\u{202a}one\u{202c}\u{200e}\u{85}\n\u{2060}\u{2009}t wo\u{ad}\u{202f}\u{2028}\x0b",
    ];
    for list in lists {
        piped(&mut redact(&[], list), "one, t wo\r\n").is(0, "***, ***\r\n", &[]);
    }
    let long: String = (0..30_000).map(|number| format!("key{number}.\n")).collect();
    piped(&mut redact(&[], long), "key0. key29999. key30000.").is(0, "*** *** key30000.", &[]);
    piped(&mut redact(&[], "\n"), "text").is(0, "text", &["no secrets"]);
}

#[test]
fn refuses_what_it_would_misread() {
    for list in [&b"\xff\xfeo\0k\0"[..], b"\xfe\xff\0o\0k", b"o\0k\0\n\0", b"\xff\xfe\x2d\x4e", b"\xc6\x5b\x01\x78"] {
        piped(&mut redact(&[], list), "ok").is(2, "", &["UTF-16"]);
    }
    piped(&mut redact(&[], b"\xef\xbb\xbfok\r\n\r\ncaf\xe9\r\n"), "café").is(2, "", &["line 3 is not UTF-8"]);
    let cyrillic: Vec<u8> = "пароль".encode_utf16().flat_map(u16::to_le_bytes).collect();
    piped(&mut redact(&[], cyrillic), "пароль").is(2, "", &["UTF-16"]);
    // Overlong forms, a surrogate, a number past the last character, and characters that are cut short.
    for bad in [&b"\xc0\xa0"[..], b"\xe0\x80\xa0", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xf8", b"\xe2\x80", b"\xa0"]
    {
        piped(&mut redact(&[], [b"ok\nkey", bad].concat()), "key").is(2, "", &["line 2 is not UTF-8"]);
    }
    piped(&mut redact(&["-b"], "a\x1b[8m\u{200b}"), "a\x1b[8m!").is(0, "***!", &[]);
    piped(&mut redact(&["-b"], b"caf\xe9"), b"caf\xe9!").is(0, "***!", &[]);
    piped(&mut redact(&[], "ok"), b"\xff\xfeo\0k\0").is(2, "", &["standard input: starts with a UTF-16"]);
}

#[test]
fn warns_once_of_utf16_that_has_no_mark_at_the_start() {
    let line = || "pw hunter2\n".encode_utf16();
    let (little, big) =
        (Vec::from_iter(line().flat_map(u16::to_le_bytes)), Vec::from_iter(line().flat_map(u16::to_be_bytes)));
    for wide in [[b"\xff\xfe", &little[..]].concat(), little, big] {
        for size in [1, 5, 100] {
            let output = in_chunks(&mut redact(&[], "hunter2"), &[b"hunter2\n", &wide[..]].concat(), size);
            output.is(0, [b"***\n", &wide[..]].concat(), &["UTF-16"]);
        }
        if wide[0] != 0xff {
            piped(&mut redact(&[], "hunter2"), &wide).is(0, &wide, &["UTF-16"]);
        }
    }
}

/// The ranges of unseen characters, by the regex crate's tables, but for those that end a line or a list.
fn unseen() -> Vec<RangeInclusive<char>> {
    let class = r"[[\p{Control}\p{Default_Ignorable_Code_Point}\p{White_Space}]--[\x20\x00\n\r\u{feff}]]";
    let HirKind::Class(Class::Unicode(class)) = regex_syntax::parse(class).unwrap().into_kind() else { panic!() };
    class.iter().map(|range| range.start()..=range.end()).collect()
}

#[test]
fn trims_every_unseen_character_at_the_ends() {
    let lines = || unseen().into_iter().flatten().enumerate();
    let list: String = lines().map(|(number, it)| format!("{it} {it}tok_{number}.{it} {it}\n")).collect();
    let log: String = lines().map(|(number, _)| format!("tok_{number}.\n")).collect();
    assert!(lines().count() > 4000);
    for options in [&[][..], &["-b"]] {
        piped(&mut redact(options, &list), &log).is(0, "***\n".repeat(lines().count()), &[]);
    }
}

#[test]
fn refuses_an_unseen_character_inside_a_line() {
    for character in unseen().iter().flat_map(|range| [*range.start(), *range.end()]).chain(['\u{200b}']) {
        let message = format!("line 3 has the unseen character U+{:04X} inside", u32::from(character));
        piped(&mut redact(&[], format!("a b\r\n\r\ntok_{character}9f3a")), "tok_9f3a").is(2, "", &[&message]);
    }
}

#[test]
fn keeps_every_other_character() {
    let unseen = unseen();
    let is_seen = |it: &char| !unseen.iter().any(|range| range.contains(it)) && !" \0\n\r\u{feff}".contains(*it);
    // Only the last line is refused, so all of the first was accepted.
    let all: String = ('\0'..=char::MAX).filter(is_seen).collect();
    piped(&mut redact(&[], format!("{all}\na\tb")), "").is(2, "", &["line 2 has the unseen character U+0009"]);

    let beside = unseen.iter().flat_map(|range| [u32::from(*range.start()) - 1, u32::from(*range.end()) + 1]);
    let list: String = beside.filter_map(char::from_u32).filter(is_seen).map(|it| format!("{it}key{it}\n")).collect();
    piped(&mut redact(&[], &list), format!("{list}key")).is(0, "***\n".repeat(list.lines().count()) + "key", &[]);
}

#[test]
fn takes_a_line_literally() {
    let list = "KEY=value\n\"quoted\"\ncaf\u{e9}";
    piped(&mut redact(&[], list), "KEY=value value \"quoted\" quoted").is(0, "*** value *** quoted", &[]);
    piped(&mut redact(&[], list), b"caf\xe9 cafe\xcc\x81").is(0, b"caf\xe9 cafe\xcc\x81", &[]);
}

#[test]
fn reports_trouble() {
    piped(&mut PROGRAM.command(), "").is_usage();
    piped(&mut redact(&["-x"], "ok"), "").is_usage();
    piped(PROGRAM.command().arg("absent"), "text").is(2, "", &["absent: No such file"]);
    piped(PROGRAM.command().arg(support::root()), "text").is(2, "", &["Is a directory"]);
    to_full_disk(&mut redact(&[], "ok"), "o").is(2, "", &["write error: No space left"]);
}

#[test]
fn passes_on_what_it_can_before_the_input_ends() {
    live(&mut redact(&[], "secret"), &[("a sec", "a "), ("ret", "***"), (", a sec", ", a "), ("ond", "second")]);
}
