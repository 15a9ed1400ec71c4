//! How much work a test does. Every size that differs between `make test` and `make test-all` comes from here.

use std::env;

/// Whether the tests run under an emulator, where they should be small, and Valgrind cannot run.
pub fn emulated() -> bool {
    env::var_os("THIMBLE_TEST_EMULATED").is_some()
}

/// Whether there is time for long runs: under `make test-all`, and on a real processor.
pub fn thorough() -> bool {
    env::var_os("THIMBLE_TEST_ALL").is_some() && !emulated()
}

/// A count, a length or a stride: `long` if the run is [`thorough`], and otherwise `short`.
pub fn effort(long: usize, short: usize) -> usize {
    if thorough() { long } else { short }
}
