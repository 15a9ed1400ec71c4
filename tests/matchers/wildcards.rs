//! Comparisons that are no equivalence, which the naive matcher alone takes.

use std::cmp::Ordering;

use thimble::{Algorithm, Options, Pattern};

use crate::oracle::both_ways;
use crate::support::subject::{Subject, index_in};
use crate::support::words::all_words_up_to;

/// Every relation on two letters, the irreflexive and the lopsided too, as a bit for each ordered pair.
#[test]
fn naive_takes_any_test_and_asks_it_of_the_needle_and_then_the_text() {
    for (relation, subject) in (0..16).flat_map(|bits| both_ways(Subject::new(Algorithm::Naive, 0)).map(|s| (bits, s)))
    {
        let holds = |a: u8, b: u8| relation >> (2 * (a - b'a') + (b - b'a')) & 1 != 0;
        for needle in all_words_up_to(2, 3) {
            for text in all_words_up_to(2, 6) {
                let fits = |window: &[u8]| needle.iter().zip(window).all(|(&a, &b)| holds(a, b));
                let mut starts: Vec<usize> =
                    text.windows(needle.len()).enumerate().filter(|(_, w)| fits(w)).map(|(at, _)| at).collect();
                let last = starts.last().copied();
                if !subject.overlap {
                    starts.dedup_by(|next, kept| *next < *kept + needle.len());
                }
                let compare = |a: &[u8], b: &[u8]| {
                    assert!(index_in(&needle, a).is_some() && index_in(&text, b).is_some());
                    if holds(a[0], b[0]) { Ordering::Equal } else { Ordering::Less }
                };
                subject.with_compare(&needle, 1, &compare, |pattern| {
                    let mut offsets = [0; 6];
                    let count = pattern.find_all(&text, &mut offsets);
                    assert_eq!(offsets[..count], starts, "{relation}: {needle:?} in {text:?}");
                    assert_eq!((pattern.find(&text), pattern.rfind(&text)), (starts.first().copied(), last));
                });
            }
        }
    }
}

/// The example in `docs/api.md`.
#[test]
fn a_wildcard_misleads_the_matcher_that_auto_chooses() {
    let compare = |a: &[u8], b: &[u8]| if a == b"?" || b == b"?" { Ordering::Equal } else { a.cmp(b) };
    let find = |algorithm| {
        Pattern::with_options(b"a?b", Options::new().algorithm(algorithm).compare(compare)).unwrap().find(b"aacb")
    };
    assert_eq!((find(Algorithm::Auto), find(Algorithm::Naive)), (None, Some(1)));
}
