//! Runs one case through the library and through brute force, and panics if they differ. The fuzz targets use it too.

mod buffer;
mod oracle;
#[path = "../../support/replacing.rs"]
mod replacing;
mod stream;

use std::sync::{LazyLock, Mutex, PoisonError};

use thimble::Backend;

pub use buffer::{check_buffer, check_pattern, check_replacer};
pub use oracle::{Case, Rules};
pub use stream::{Action, Follower};

/// The back end that the library chose before any was selected.
pub static DEFAULT_BACKEND: LazyLock<Backend> = LazyLock::new(Backend::current);

/// Runs `test` once on each back end. The choice is the whole process's, so tests take turns.
pub fn on_every_backend(mut test: impl FnMut()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    LazyLock::force(&DEFAULT_BACKEND);
    for backend in Backend::available() {
        backend.select().unwrap();
        assert_eq!(Backend::current(), backend);
        test();
    }
}

/// A copy of some bytes that starts `offset` bytes into an allocation, and ends with it.
struct Placed {
    allocation: Box<[u8]>,
    offset: usize,
}

impl Placed {
    fn new(bytes: &[u8], offset: usize) -> Self {
        Self { allocation: [&[b'a'; 64][..offset], bytes].concat().into(), offset }
    }

    fn bytes(&self) -> &[u8] {
        &self.allocation[self.offset..]
    }
}
