//! examples/multipart.c

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use std::thread;

use crate::example::{self, in_chunks, piped};
use crate::support::{self, Program};

fn multipart(boundary: &str, folder: &Path) -> Command {
    static PROGRAM: LazyLock<Program> = LazyLock::new(|| example::build("multipart"));
    let mut command = PROGRAM.command();
    command.arg(boundary).arg(folder);
    command
}

/// The headers and the content of each part that was saved in `folder`.
fn parts(folder: &Path) -> Vec<(String, Vec<u8>)> {
    let read = |number, extension| fs::read(folder.join(format!("{number}.{extension}"))).unwrap();
    let count = fs::read_dir(folder).unwrap().count().div_ceil(2);
    (1..=count).map(|number| (String::from_utf8(read(number, "headers")).unwrap(), read(number, "content"))).collect()
}

const UPLOAD_SIZE: usize = 150_000;

/// Random bytes that start and end with everything that falls just short of a delimiter.
fn upload(boundary: &str) -> Vec<u8> {
    let delimiter = format!("\r\n--{boundary}");
    let mut near = format!("x--{boundary}\r\n\r\n\n--{boundary}--\r\n");
    near.extend((1..delimiter.len()).map(|len| &delimiter[..len]));
    let mut content = vec![0; UPLOAD_SIZE];
    fastrand::Rng::with_seed(1).fill(&mut content);
    content[..near.len()].copy_from_slice(near.as_bytes());
    content[UPLOAD_SIZE - near.len()..].copy_from_slice(near.as_bytes());
    content
}

/// Serves one request, and returns its boundary and its body. curl chooses the boundary at random, but waits for
/// "100 Continue" before it reads the file, so the file's content can still be made to resemble it.
fn receive(listener: &TcpListener, file: &Path) -> (String, Vec<u8>) {
    let (mut connection, _) = listener.accept().unwrap();
    let mut reader = BufReader::new(connection.try_clone().unwrap());
    let head: Vec<_> = reader.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    let field = |start| head.iter().find_map(|line| line.strip_prefix(start)).expect(start);
    let boundary = field("Content-Type: multipart/form-data; boundary=");

    fs::write(file, upload(boundary)).unwrap();
    connection.write_all(b"HTTP/1.1 100 Continue\r\n\r\n").unwrap();
    let mut body = vec![0; field("Content-Length: ").parse().unwrap()];
    reader.read_exact(&mut body).unwrap();
    connection.write_all(b"HTTP/1.1 204 No Content\r\n\r\n").unwrap();
    (boundary.to_owned(), body)
}

#[test]
#[ignore = "make test-all runs it"]
fn splits_a_body_from_curl() {
    if !support::have(&["curl"]) {
        return;
    }
    let folder = support::scratch("multipart-curl");
    let file = folder.join("upload.bin");
    fs::write(&file, vec![0; UPLOAD_SIZE]).unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap());
    let server = thread::spawn(move || receive(&listener, &file));

    let mut curl = Command::new("curl");
    curl.args(["--disable", "--silent", "--show-error", "--fail", "--noproxy", "*", "--max-time", "120"]);
    curl.args(["--header", "Expect: 100-continue", "--expect100-timeout", "120"]);
    curl.args(["--form", "title=Größe", "--form", "file=@upload.bin", "--form", "empty="]);
    support::run(curl.args(["--form-string", "lines=\r\n\r\n--\r\n"]).arg(url).current_dir(&folder));
    let (boundary, body) = server.join().unwrap();

    let headers = |rest: &str| format!("Content-Disposition: form-data; name={rest}\r\n\r\n");
    let expected = [
        (headers("\"title\""), "Größe".into()),
        (headers("\"file\"; filename=\"upload.bin\"\r\nContent-Type: application/octet-stream"), upload(&boundary)),
        (headers("\"empty\""), Vec::new()),
        (headers("\"lines\""), "\r\n\r\n--\r\n".into()),
    ];
    for size in [7, 1460, 65536] {
        let folder = support::scratch("multipart-curl-parts");
        in_chunks(&mut multipart(&boundary, &folder), &body, size).is(0, "4\n", &[]);
        assert!(parts(&folder) == expected, "in chunks of {size}: see {}", folder.display());
    }
}

/// Checks the headers and content of each part, however the body is cut.
#[track_caller]
fn reads(name: &str, boundary: &str, body: &str, expected: &[(&str, &str)]) {
    let expected: Vec<_> = expected.iter().map(|&(headers, content)| (headers.into(), content.into())).collect();
    for size in [1, 2, 3, 100] {
        let folder = support::scratch(&format!("multipart-{name}"));
        in_chunks(&mut multipart(boundary, &folder), body.as_bytes(), size).is(0, format!("{}\n", expected.len()), &[]);
        assert_eq!(parts(&folder), expected, "{body:?} in chunks of {size}");
    }
}

#[test]
fn takes_what_the_standard_allows() {
    // A preamble, padding after a boundary, a part with no headers, one with no content, and an epilogue.
    let body =
        "preamble\r\n--b \t\r\n\r\none\r\r\n--b\r\nA: 1\r\n\r\n--b\r\nB: 2\r\n\r\n\r\n\r\n--b-- \r\n--c\r\nend\r";
    reads("standard", "b", body, &[("\r\n", "one\r"), ("A: 1\r\n", ""), ("B: 2\r\n\r\n", "\r\n")]);
    reads("standard", "\"a b:c\"", "--a b:c\r\n\r\none\r\n--a b:c--", &[("\r\n", "one")]);
    reads("standard", "b", "--\n--b--\r\nbye", &[]);
    // What a browser sends for a form with no fields.
    reads("standard", "b", "--b--\r\n", &[]);
}

#[test]
fn loses_no_part_to_a_bare_lf() {
    let two = [("A: 1\r\n\r\n", "one"), ("\r\n", "two")];
    reads("lf", "b", "\n--b\r\nA: 1\r\n\r\none\r\n--b\r\n\r\ntwo\r\n--b--\n", &two);
    reads("lf", "b", "--b\r\nA: 1\n\none\r\n--b\r\n\r\ntwo\r\n--b--", &[("A: 1\n\n", "one"), two[1]]);
    reads("lf", "b", "--b\nA: 1\n\none\r\n\r\n--b\n\ntwo\n--b--\n", &[("A: 1\n\n", "one\r\n\r"), ("\n", "two")]);
    // These could open no part, so they are content.
    reads("lf", "b", "--b\r\n\r\n\n--b--\n--bb\r\n--b--", &[("\r\n", "\n--b--\n--bb")]);
}

#[test]
fn refuses_a_malformed_body_by_name() {
    let folder = support::scratch("multipart-malformed");
    for (body, message) in [
        ("", "no line starts with the boundary"),
        ("--c\r\n\r\none\r\n--c--", "no line starts with the boundary"),
        ("--b\r\n\r\none", "ends before the closing boundary"),
        ("--b\r\n\r\none\r\n--b-", "ends before the closing boundary"),
        ("--b\r\n\r\none\r\n--bb\r\n--b--", "other text follows a boundary"),
        ("--b\r\n\r\none\r\n--b-\r\ntwo", "other text follows a boundary"),
        ("--b\r\n\r\none\r\n--b--more\r\n--b\r\n\r\ntwo\r\n--b--", "other text follows a boundary"),
        ("--b\r\n\r\none\r\n--b---", "other text follows a boundary"),
        ("--b\r\n\r\none\r\n--b--\r\n--b\r\n\r\ntwo\r\n--b--", "another boundary follows the closing one"),
        ("--b\r\n\r\none\r\n--b--\r\nmore\n--b", "another boundary follows the closing one"),
        ("--b\r\n--b--", "a part is missing"),
        ("--b\r\none\r\n--b--", "no blank line follows a part's headers"),
        ("\u{feff}--b\r\n\r\none\r\n--b\r\n\r\ntwo\r\n--b--", "byte-order mark"),
        (" --b\r\n\r\none\r\n--b--", "does not start its line"),
        ("--b--\r\n --b\r\n\r\none", "does not start its line"),
        ("--b\r\rone\r--b--", "bare CR"),
        ("--b\r\n\r\none\n--b\r\n\r\ntwo\r\n--b--", "a boundary follows a bare LF"),
        ("--b\r\nA: 1\n--b\n--b--", "a boundary follows a bare LF"),
        ("--b\r\n\r\none\n--b--\r\n", "or that follows a bare LF"),
        ("--b\nA: 1\r\n\r\none\r\n--b--", "a later line in CR LF"),
        ("--b\n\none\r\n--b\r\n\r\ntwo\r\n--b--", "a later line in CR LF"),
    ] {
        for size in [1, 100] {
            in_chunks(&mut multipart("b", &folder), body.as_bytes(), size).is(2, "", &[message]);
        }
    }
    piped(&mut multipart("b", &folder), b"\xff\xfe-\0-\0b\0").is(2, "", &["UTF-16", "no line starts"]);
}

#[test]
fn reports_trouble() {
    let (folder, body) = (support::scratch("multipart-trouble"), "--b\r\n\r\none\r\n--b--");
    piped(multipart("b", &folder).arg("more"), body).is_usage();
    piped(&mut multipart("", &folder), body).is(2, "", &["1 to 70 characters"]);
    piped(&mut multipart("\"b", &folder), body).is(2, "", &["a stray quote"]);
    piped(&mut multipart("b\r", &folder), body).is(2, "", &["a line end"]);
    piped(&mut multipart(&"b".repeat(71), &folder), body).is(2, "", &["1 to 70 characters"]);
    piped(&mut multipart("b", &folder.join("missing")), body).is(2, "", &["missing/1.headers: No such file"]);
    std::os::unix::fs::symlink("/dev/full", folder.join("1.content")).unwrap();
    piped(&mut multipart("b", &folder), body).is(2, "", &["1.content: No space left"]);
}
