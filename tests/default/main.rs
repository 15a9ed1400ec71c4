//! The default matcher against brute force, through the public API, on every back end.

mod backends;
mod buffers;
mod cases;
mod check;
mod linear;
mod replacer;
mod streams;
#[path = "../support/mod.rs"]
mod support;
#[path = "../support/words.rs"]
#[allow(dead_code, reason = "the named matchers' tests use the rest")]
mod words;

use fastrand::Rng;

use support::effort;

/// Runs `test` on every back end, each time with further numbers from one seed.
fn seeded(seed: u64, mut test: impl FnMut(&mut Rng)) {
    let mut rng = Rng::with_seed(seed);
    check::on_every_backend(|| test(&mut rng));
}
