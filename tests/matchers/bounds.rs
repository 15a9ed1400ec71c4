//! Each matcher's bound on comparisons: never passed, and approached closely enough that the test could fail.

use fastrand::Rng;
use thimble::Algorithm;

use crate::effort::effort;
use crate::oracle::{both_ways, occurrences, subjects};
use crate::support::cost::{self, counting, hard_cases};
use crate::support::subject::Subject;
use crate::support::words::{self, Word, all_words_up_to};

const LENS: [usize; 13] = [1, 2, 3, 4, 5, 6, 8, 13, 21, 37, 89, 265, 610];
const GAMES: usize = 8;

/// Asserts `bound(m, n)` on the hard cases. Returns the most comparisons per text symbol.
fn worst_within(subject: Subject, lens: &[usize], bound: impl Fn(f64, f64) -> f64) -> f64 {
    let mut worst = 0f64;
    for subject in both_ways(subject) {
        hard_cases(subject, lens, GAMES, |needle, text| {
            let cost = cost::of_search(subject, needle, text);
            let (comparisons, m, n) = (cost.comparisons as f64, needle.len() as f64, text.len() as f64);
            assert_eq!(cost.occurrences, occurrences(needle, text, subject.overlap).len());
            assert!(comparisons <= bound(m, n), "{subject:?} made {comparisons}: {needle:?} in {text:?}");
            worst = worst.max(comparisons / n);
        });
    }
    worst
}

/// Asserts `bound(m, n)` for every short needle in every short text.
fn exhaustively_within(subject: Subject, bound: impl Fn(f64, f64) -> f64) {
    for (letters, needle_len, text_len) in [(2, effort(6, 4), effort(11, 8)), (3, effort(4, 3), effort(7, 5))] {
        let texts: Vec<Word> = all_words_up_to(letters, text_len).collect();
        for (needle, subject) in
            all_words_up_to(letters, needle_len).flat_map(|w| both_ways(subject).map(|s| (w.clone(), s)))
        {
            counting(|compare, calls| {
                subject.with_compare(&needle, 1, compare, |pattern| {
                    for text in &texts {
                        calls.set(0);
                        pattern.count(text);
                        let allowed = bound(needle.len() as f64, text.len() as f64);
                        assert!(calls.get() as f64 <= allowed, "{subject:?}: {needle:?} in {text:?}");
                    }
                });
            });
        }
    }
}

#[track_caller]
fn assert_reaches(worst: f64, expected: f64) {
    assert!(worst >= expected, "the worst case found was {worst}, not {expected}");
}

#[test]
#[ignore = "make test-all runs it"]
fn sampling_and_kmp_make_2n() {
    for algorithm in [Algorithm::Sampling, Algorithm::Kmp] {
        let subject = Subject::new(algorithm, 0);
        exhaustively_within(subject, |_, n| 2.0 * n);
        assert_reaches(worst_within(subject, &LENS, |_, n| 2.0 * n), 1.98);
    }
}

#[test]
fn sampling_approaches_2n_in_each_of_its_cases() {
    let text = words::periodic(b"a", 1000);
    for needle in [&b"abc"[..], b"aab", b"aabaab"] {
        let comparisons = cost::of_search(Subject::new(Algorithm::Sampling, 0), needle, &text).comparisons;
        assert!((1980..=2000).contains(&comparisons), "{needle:?} took {comparisons}");
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn ordered_makes_6n_plus_5() {
    let subject = Subject::new(Algorithm::Ordered, 0);
    exhaustively_within(subject, |_, n| 6.0 * n + 5.0);
    assert_reaches(worst_within(subject, &LENS, |_, n| 6.0 * n + 5.0), 5.5);
}

fn economic_bound(precision: u32) -> impl Fn(f64, f64) -> f64 {
    move |m, n| n + n * (1.0 / f64::from(precision)).max(m.log2() / m)
}

#[test]
#[ignore = "make test-all runs it"]
fn economic_wastes_log_m_over_m_on_short_needles() {
    let subject = Subject::new(Algorithm::Economic, 32);
    exhaustively_within(subject, economic_bound(32));
    // The bound is 1.53, 1.50, 1.46, 1.43, 1.38, 1.21 and 1.08.
    for (len, reached) in [(3, 1.32), (4, 1.24), (5, 1.38), (6, 1.31), (8, 1.24), (21, 1.08), (79, 1.025)] {
        assert_reaches(worst_within(subject, &[len], economic_bound(32)), reached);
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn economic_wastes_epsilon_on_long_needles() {
    let lens: [(u32, &[usize]); 5] =
        [(1, &LENS[6..]), (2, &LENS[7..]), (3, &[60, 170, 400]), (4, &[40, 110, 300, 1000]), (8, &[200, 900])];
    for (precision, lens) in lens {
        let worst = worst_within(Subject::new(Algorithm::Economic, precision), lens, economic_bound(precision));
        assert_reaches(worst, 1.0 + 0.35 / f64::from(precision));
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn real_time_streams_make_2_tau_for_each_symbol() {
    let kmp = Subject::new(Algorithm::RealtimeKmp, 0);
    let taus = [1, 2, 3, 4].map(|tau| (Subject::new(Algorithm::Realtime, tau), tau as usize));
    for (subject, tau) in taus.into_iter().chain([(kmp, 1)]) {
        let mut worst = 0;
        for subject in both_ways(subject) {
            hard_cases(subject, &[2, 5, 13, 4 * 3usize.pow(tau as u32)], GAMES / 2, |needle, text| {
                let costs = cost::of_each_symbol(subject, needle, text);
                worst = costs.iter().copied().fold(worst, usize::max);
                assert!(cost::of_search(subject, needle, text).comparisons <= 2 * tau * text.len());
            });
        }
        assert_eq!(worst, 2 * tau, "{subject:?}");
    }
}

/// Why KMP is not real time: one symbol can send it down the whole chain of borders.
#[test]
fn a_fibonacci_word_stalls_kmp_but_not_its_real_time_twin() {
    let needle = words::fibonacci(987);
    let text = [&needle[..985], b"c", &needle].concat();
    let worst = |algorithm| cost::of_each_symbol(Subject::new(algorithm, 0), &needle, &text).into_iter().max();
    assert_eq!(worst(Algorithm::Kmp), Some(14));
    assert_eq!(worst(Algorithm::RealtimeKmp), Some(2));
}

#[test]
fn streams_cost_no_more_than_buffers_when_fed_one_symbol_at_a_time() {
    for (algorithm, per_symbol) in [(Algorithm::Ordered, 6), (Algorithm::Kmp, 2)] {
        for subject in both_ways(Subject::new(algorithm, 0)) {
            hard_cases(subject, &[3, 13, 89], GAMES, |needle, text| {
                let total: usize = cost::of_each_symbol(subject, needle, text).iter().sum();
                assert!(total <= per_symbol * text.len(), "{subject:?}: {needle:?} in {text:?}");
            });
        }
    }
}

#[test]
fn naive_compares_all_of_every_alignment() {
    let subject = Subject::new(Algorithm::Naive, 0);
    exhaustively_within(subject, |m, n| m * (n - m + 1.0).max(0.0));
    assert_eq!(cost::of_search(subject, &words::spike(50, 49), &[b'a'; 500]).comparisons, 50 * 451);
}

#[test]
fn find_stops_at_the_first_occurrence() {
    let needle = words::fibonacci(34);
    let text = [&needle[..], &[b'a'; 5000]].concat();
    for subject in subjects().filter(|subject| !subject.needs_bytes()) {
        counting(|compare, calls| {
            subject.with_compare(&needle, 1, compare, |pattern| {
                calls.set(0);
                assert_eq!(pattern.find(&text), Some(0));
                assert!(calls.get() <= 4 * needle.len(), "{subject:?} made {}", calls.get());
            });
        });
    }
}

#[test]
fn preparation_is_linear() {
    let mut rng = Rng::with_seed(9);
    let len = effort(100_000, 5000);
    let mut needles = words::families(&mut rng, len);
    // Ever longer borders, and the longest chain of equal ones.
    needles.push((1..).flat_map(|run| words::spike(run, 0)).take(len).collect());
    needles.push([vec![b'a'; len / 3], words::spike(2 * len / 3, 0)].concat());
    let limits = [
        (Subject::new(Algorithm::Ordered, 0), 0),
        (Subject::new(Algorithm::RealtimeOrdered, 0), 0),
        (Subject::new(Algorithm::Naive, 0), 0),
        (Subject::new(Algorithm::Kmp, 0), 2),
        (Subject::new(Algorithm::RealtimeKmp, 0), 2),
        (Subject::new(Algorithm::Sampling, 0), 10),
        (Subject::new(Algorithm::Realtime, 2), 5),
        (Subject::new(Algorithm::Realtime, 64), 20),
        (Subject::new(Algorithm::Economic, 1), 30),
        (Subject::new(Algorithm::Economic, 32), 30),
    ];
    for (subject, per_symbol) in limits {
        let cost = |needle: &Word| counting(|compare, calls| subject.with_compare(needle, 1, compare, |_| calls.get()));
        let worst = needles.iter().map(cost).max().unwrap();
        assert!(worst <= per_symbol * len, "{subject:?} made {worst}");
    }
}
