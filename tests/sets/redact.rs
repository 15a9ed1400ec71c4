//! examples/redact.c

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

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
    for end in ["\x0b", "\x0c", "\x1e", "\u{85}", "\u{2028}", "\u{2029}"] {
        piped(&mut redact(&[], format!("a\tb\none{end}two")), "one").is(
            2,
            "",
            &["line 2 has a control character, or a line end"],
        );
    }
    piped(&mut redact(&["-b"], "\x1b[8m"), "\x1b[8m!").is(0, "***!", &[]);
    piped(&mut redact(&["-b"], b"caf\xe9"), b"caf\xe9!").is(0, "***!", &[]);
    piped(&mut redact(&[], "ok"), b"\xff\xfeo\0k\0").is(2, "", &["standard input: starts with a UTF-16"]);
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
