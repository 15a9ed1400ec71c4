//! Runs a program of `examples/` as a shell would.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::{UnixDatagram, UnixStream};
use std::process::{Command, Output, Stdio};
use std::thread;
use std::time::Duration;

use crate::support::{self, Link, Program};

pub fn build(name: &str) -> Program {
    support::compile(format!("examples/{name}.c"), "c99", Link::Static)
}

/// What a run left behind.
#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl From<Output> for Outcome {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let stderr = String::from_utf8_lossy(&stderr).into_owned();
        Self { status: status.code().unwrap_or_else(|| panic!("{status}: {stderr}")), stdout, stderr }
    }
}

impl Outcome {
    /// Checks the exit status and the output, and that standard error has one line with each of `messages`.
    #[track_caller]
    pub fn is(&self, status: i32, stdout: impl AsRef<[u8]>, messages: &[&str]) {
        assert_eq!(self.status, status, "{}", self.stderr);
        let (actual, expected) = (&self.stdout[..], stdout.as_ref());
        let same = actual.iter().zip(expected).take_while(|(a, b)| a == b).count();
        let excerpt = |bytes: &[u8]| bytes[same..bytes.len().min(same + 200)].escape_ascii().to_string();
        assert_eq!(excerpt(actual), excerpt(expected), "the output from byte {same} on");
        assert_eq!(self.stderr.lines().count(), messages.len(), "{}", self.stderr);
        for (line, message) in self.stderr.lines().zip(messages) {
            assert!(line.contains(message), "{line:?} lacks {message:?}");
        }
    }

    #[track_caller]
    pub fn is_usage(&self) {
        assert!(self.status == 2 && self.stdout.is_empty() && self.stderr.contains("usage: "), "{self:?}");
    }
}

/// Runs `command` with `input` coming through a pipe.
pub fn piped(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    run_to(command, input.as_ref(), Stdio::piped())
}

/// As [`piped`], with the output going to a disk that is full.
pub fn to_full_disk(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    run_to(command, input.as_ref(), File::options().write(true).open("/dev/full").unwrap().into())
}

fn run_to(command: &mut Command, input: &[u8], stdout: Stdio) -> Outcome {
    let mut child = command.stdin(Stdio::piped()).stdout(stdout).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    thread::scope(|scope| {
        // A program that gives up does not read all of its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap().into()
    })
}

/// Runs `command` so that each of its reads gets just `size` bytes of `input`. A pipe would join them, but a socket of
/// datagrams does not, and an empty datagram reads as the end.
pub fn in_chunks(command: &mut Command, input: &[u8], size: usize) -> Outcome {
    let (sender, receiver) = UnixDatagram::pair().unwrap();
    let child = command.stdin(OwnedFd::from(receiver)).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // Close our copy of the receiver, so that sending fails if the program gives up.
    command.stdin(Stdio::null());
    thread::scope(|scope| {
        scope.spawn(|| input.chunks(size).chain([&[][..]]).try_for_each(|chunk| sender.send(chunk).map(drop)).ok());
        child.wait_with_output().unwrap().into()
    })
}

/// Checks that each chunk of input brings its output before the next is sent, and that `command` then succeeds.
pub fn live(command: &mut Command, exchanges: &[(&str, &str)]) {
    let (mut output, their_end) = UnixStream::pair().unwrap();
    let mut child = command.stdin(Stdio::piped()).stdout(OwnedFd::from(their_end)).spawn().unwrap();
    // Close our copy of their end, so that reading fails at once if the program gives up.
    command.stdout(Stdio::null());
    let mut input = child.stdin.take().unwrap();
    // Only so that a failure does not hang.
    output.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
    for (chunk, expected) in exchanges {
        input.write_all(chunk.as_bytes()).unwrap();
        let mut bytes = vec![0; expected.len()];
        output.read_exact(&mut bytes).unwrap();
        assert_eq!(bytes, expected.as_bytes());
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

/// The 40 MB text of Debian's dict-gcide.
pub fn dictionary() -> Vec<u8> {
    let output = Command::new("gzip").args(["-dc", "/usr/share/dictd/gcide.dict.dz"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(output.stdout.len() > 39_000_000);
    output.stdout
}

/// The output of a Python program that finds `input` in the variable `text`.
pub fn python(program: &str, input: &[u8]) -> Vec<u8> {
    let program = format!("import re, sys\ntext = sys.stdin.buffer.read()\n{program}");
    let outcome = piped(Command::new("python3").args(["-c", &program]), input);
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.stdout
}
