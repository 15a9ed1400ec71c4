//! Crochemore's matcher in real time: its deadline, and the text that it keeps.
//!
//! The library asserts, in this build, that no occurrence is late and that the ring never overflows.

use std::cell::Cell;
use std::cmp::Ordering;

use fastrand::Rng;
use thimble::Algorithm;

use crate::effort::effort;
use crate::oracle::{both_ways, occurrences};
use crate::support::cost::{self, counting, hard_cases};
use crate::support::subject::{Subject, with_pattern, with_stream};
use crate::support::words::{self, Word, all_words, all_words_up_to};

const SUBJECT: Subject = Subject::new(Algorithm::RealtimeOrdered, 0);
const LIMIT: usize = 8;

/// Feeds each text one symbol at a time, and checks that each occurrence comes with its last symbol and within the
/// limit. Returns the longest run of symbols that each took the limit, as they do while the matcher is behind.
fn longest_backlog(subject: Subject, needle: &[u8], texts: &[impl AsRef<[u8]>]) -> usize {
    let mut longest = 0;
    counting(|compare, calls| {
        subject.with_compare(needle, 1, compare, |pattern| {
            with_stream(pattern, |stream| {
                for text in texts.iter().map(AsRef::as_ref) {
                    stream.reset();
                    let (mut starts, mut backlog) = (Vec::new(), 0);
                    for (at, symbol) in text.chunks(1).enumerate() {
                        if stream.feed(symbol, &mut []).unwrap().matches > 0 {
                            starts.push(at + 1 - needle.len());
                        }
                        assert!(calls.get() <= LIMIT, "{subject:?} at {at}: {needle:?} in {text:?}");
                        backlog = if calls.take() == LIMIT { backlog + 1 } else { 0 };
                        longest = longest.max(backlog);
                    }
                    assert_eq!(starts, occurrences(needle, text, subject.overlap), "{needle:?} in {text:?}");
                }
            });
        });
    });
    longest
}

#[test]
fn meets_every_deadline_on_every_short_word() {
    for (letters, needle_len, text_len) in [(2, effort(7, 5), effort(12, 9)), (3, effort(4, 3), effort(8, 6))] {
        let texts: Vec<Word> = all_words(letters, text_len).collect();
        for needle in all_words_up_to(letters, needle_len) {
            longest_backlog(SUBJECT, &needle, &texts);
        }
    }
}

#[test]
fn meets_every_deadline_against_the_adversary() {
    for subject in both_ways(SUBJECT) {
        for len in [5, 13, 37, 89, 265, 610].into_iter().take(effort(6, 4)) {
            let mut longest = 0;
            hard_cases(subject, &[len], 8, |needle, text| {
                longest = longest.max(longest_backlog(subject, needle, &[text]));
            });
            assert!(
                len < 80 || longest >= len / 8,
                "it was never more than {longest} symbols behind a needle of {len}"
            );
        }
    }
}

/// The tightest deadlines: an occurrence that starts inside a long partial match, at each border that it can.
#[test]
fn meets_the_deadline_of_an_occurrence_inside_a_failed_one() {
    let mut rng = Rng::with_seed(15);
    for needle in (8..effort(150, 100)).step_by(effort(1, 13)).flat_map(|len| words::families(&mut rng, len)) {
        let texts: Vec<Word> = (1..=needle.len()).map(|shift| [&needle[..shift], &needle].concat()).collect();
        longest_backlog(SUBJECT, &needle, &texts);
    }
}

/// Why the paper's listing is not real time: it studies the whole needle between the first two occurrences.
#[test]
fn a_run_stalls_the_ordered_matcher_but_not_its_real_time_twin() {
    let worst = |subject| cost::of_each_symbol(subject, &[b'a'; 1000], &[b'a'; 3000]).into_iter().max();
    assert_eq!(worst(Subject::new(Algorithm::Ordered, 0)), Some(1000));
    assert_eq!(worst(SUBJECT), Some(2));
}

/// The proofs rest on arithmetic alone, so this adversary may say anything: it need not describe any text.
#[test]
fn keeps_its_bounds_whatever_the_comparisons_say() {
    let mut rng = Rng::with_seed(16);
    let mut found = 0;
    for _ in 0..3000 {
        let needle = vec![0; rng.usize(1..200)];
        let (odds, seed, calls) = (rng.usize(2..=3 * needle.len()), Cell::new(rng.u64(..)), Cell::new(0));
        let compare = |_: &[u8], _: &[u8]| {
            let mut dice = Rng::with_seed(seed.get());
            let answer = [Ordering::Less, Ordering::Greater].get(dice.usize(..odds)).copied();
            seed.set(dice.get_seed());
            calls.set(calls.get() + 1);
            answer.unwrap_or(Ordering::Equal)
        };
        SUBJECT.with_compare(&needle, 1, &compare, |pattern| {
            with_stream(pattern, |stream| {
                for _ in 0..6 * needle.len() {
                    found += stream.feed(&[0], &mut []).unwrap().matches;
                    assert!(calls.take() <= LIMIT);
                }
            });
        });
    }
    assert!(found > 10_000, "{found}");
}

#[test]
fn a_stream_keeps_half_a_needle() {
    for (width, padding) in [(1, 0), (3, 0), (4, 3), (256, 63)] {
        for len in [1, 2, 3, 1000, 1001] {
            let size = with_pattern(SUBJECT.options(), &vec![0; len * width], width, |p| p.stream_workspace_size());
            assert_eq!(size, Ok((len / 2 + 1) * width + padding));
        }
    }
}
