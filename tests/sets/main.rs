//! Sets against brute force, through the public API, on every back end.

mod arguments;
#[path = "../default/linear/callgrind.rs"]
mod callgrind;
mod check;
mod drawn;
#[path = "../c/example.rs"]
#[allow(dead_code, reason = "other tests use the rest")]
mod example;
mod examples;
mod exhaustive;
mod folding;
mod grep;
mod linear;
mod mistakes;
mod oracle;
mod redact;
mod saved;
#[path = "../support/mod.rs"]
mod support;
mod thresholds;
#[path = "../support/words.rs"]
#[allow(dead_code, reason = "other tests use the rest")]
mod words;
mod workspace;

use std::sync::{Mutex, PoisonError};

use thimble::{Backend, SetPiece, SetStream};

use support::effort;

/// Passes on the pieces of a whole text.
fn split<'t>(stream: &mut SetStream, chunks: impl IntoIterator<Item = &'t [u8]>, mut take: impl FnMut(SetPiece)) {
    for mut chunk in chunks {
        while let (Some(piece), consumed) = stream.split(chunk) {
            take(piece);
            chunk = &chunk[consumed..];
        }
    }
    while let Some(piece) = stream.flush() {
        take(piece);
    }
}

/// The back end is the whole process's, so the tests that choose it take turns.
fn on_every_backend(mut test: impl FnMut()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let usual = Backend::current();
    for backend in Backend::available() {
        backend.select().unwrap();
        test();
    }
    usual.select().unwrap();
}
