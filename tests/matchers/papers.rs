//! The papers' worked examples of searches.

use thimble::Algorithm;

use crate::oracle::subjects;
use crate::support::cost;
use crate::support::subject::{Subject, with_stream};

#[test]
fn every_matcher_finds_the_examples_occurrences() {
    let examples: [(&str, &str, &[usize]); 6] = [
        ("abaa", "ababaabaabbabaab", &[2, 5, 11]),
        ("ababaca", "abababacaba", &[2]),
        ("ababaca", "aababaababacaa", &[6]),
        // What is missed by sampling's shift plus one, by a misplaced power in a rolling fingerprint, and by a good
        // suffix rule that lets no suffix hang over the needle's start.
        ("babaa", "aabbabaa", &[3]),
        ("aa", "aaa", &[0, 1]),
        ("aba", "bbaba", &[2]),
    ];
    for subject in subjects().filter(|subject| subject.overlap) {
        for (needle, text, expected) in examples {
            let mut offsets = [0; 4];
            let count =
                subject.with_bytes(needle.as_bytes(), |pattern| pattern.find_all(text.as_bytes(), &mut offsets));
            assert_eq!(&offsets[..count], expected, "{subject:?}: {needle} in {text}");
        }
    }
}

/// The accepting state, 7, shows as a match with its border, 1, pending.
#[test]
fn streams_pass_through_the_states_of_the_textbook_automaton() {
    for subject in subjects().filter(|&subject| subject.overlap && subject.streams()) {
        let states = subject.with_bytes(b"ababaca", |pattern| {
            with_stream(pattern, |stream| {
                b"abababacaba".map(|byte| (stream.feed(&[byte], &mut []).unwrap().matches, stream.pending()))
            })
        });
        assert_eq!(states.map(|(_, pending)| pending), [1, 2, 3, 4, 5, 4, 5, 6, 1, 2, 3], "{subject:?}");
        assert_eq!(states.map(|(matches, _)| matches), [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0], "{subject:?}");
    }
}

/// The sample matches at offsets 0 and 8 and the scan fails at once, so each 8 alignments cost 3 comparisons.
#[test]
fn a_matching_sample_shifts_the_papers_example_by_eight() {
    let cost = cost::of_search(Subject::new(Algorithm::Sampling, 0), b"aaaaaaaab", b"xxxxxxxabxxxxxxabxxxxxxx");
    assert_eq!((cost.occurrences, cost.comparisons), (0, 6));
}
