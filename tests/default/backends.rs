//! The choice of back end.

use std::env;

use thimble::{Backend, Error, Pattern};

use crate::cases::{VECTOR_WIDTHS, needle_len, with_case};
use crate::check::{DEFAULT_BACKEND, check_pattern, on_every_backend};
use crate::seeded;

#[test]
fn the_default_is_the_fastest_that_the_processor_has() {
    assert_eq!(Some(*DEFAULT_BACKEND), Backend::available().next());
    assert_eq!(Backend::available().last(), Some(Backend::Portable));
    if let Ok(expected) = env::var("THIMBLE_TEST_BACKEND") {
        assert_eq!(DEFAULT_BACKEND.name().to_str(), Ok(&*expected));
    }
}

#[test]
fn one_that_the_processor_lacks_is_refused() {
    let mut lacking = vec![Backend::Avx512, Backend::Avx2, Backend::Sse2, Backend::Neon];
    lacking.retain(|backend| Backend::available().all(|available| available != *backend));
    assert!(!lacking.is_empty());
    on_every_backend(|| {
        let before = Backend::current();
        for backend in &lacking {
            assert_eq!((backend.select(), Backend::current()), (Err(Error::Backend), before));
        }
    });
}

#[test]
fn a_pattern_outlives_a_change_of_back_end() {
    seeded(1, |rng| {
        let made_with = Backend::current();
        for _ in 0..100 {
            let lens = (needle_len(rng, 100), rng.usize(..300));
            with_case(rng, &VECTOR_WIDTHS, lens, |_, case| {
                made_with.select().unwrap();
                let pattern = Pattern::with_options(case.needle, case.rules.options()).unwrap();
                for backend in Backend::available() {
                    backend.select().unwrap();
                    check_pattern(case, &pattern, case.text);
                }
            });
        }
    });
}
