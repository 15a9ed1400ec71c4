//! A word's periods, its maximal suffix, and the occurrences that hang over a text's end.

use fastrand::Rng;
use thimble::Options;

use crate::effort::effort;
use crate::support::cost::counting;
use crate::support::words::{self, Word, all_words_up_to};

fn brute_force_periods(word: &[u8]) -> impl Iterator<Item = usize> {
    words::overhangs(word, word).chain([0]).map(|border| word.len() - border)
}

fn periods(word: &[u8]) -> Vec<usize> {
    Options::new().periods(word).unwrap().collect()
}

/// Its start and its period.
fn maximal_suffix(word: &[u8]) -> (usize, usize) {
    Options::new().maximal_suffix(word).unwrap()
}

fn short_words_and_families() -> impl Iterator<Item = Word> {
    let mut rng = Rng::with_seed(12);
    let families = (15..400).step_by(effort(7, 47)).flat_map(move |len| words::families(&mut rng, len));
    all_words_up_to(2, effort(14, 11)).chain(all_words_up_to(3, effort(9, 7))).chain(families)
}

#[test]
fn periods_and_maximal_suffixes_equal_brute_force() {
    for word in short_words_and_families() {
        assert_eq!(periods(&word), brute_force_periods(&word).collect::<Vec<_>>(), "{word:?}");
        let start = (0..word.len()).max_by_key(|&start| &word[start..]).unwrap();
        assert_eq!(maximal_suffix(&word), (start, brute_force_periods(&word[start..]).next().unwrap()), "{word:?}");
    }
}

#[test]
fn overhangs_equal_brute_force() {
    let check = |needle: &[u8], text: &[u8]| {
        let found: Vec<usize> = Options::new().overhangs(needle, text).unwrap().collect();
        let starts: Vec<usize> = words::overhangs(needle, text).map(|len| text.len() - len).collect();
        assert_eq!(found, starts, "{needle:?} {text:?}");
    };
    for needle in all_words_up_to(2, 7) {
        all_words_up_to(2, 9).for_each(|text| check(&needle, &text));
    }
    let mut rng = Rng::with_seed(13);
    for needle in short_words_and_families() {
        let len = rng.usize(..2 * needle.len());
        check(&needle, &words::collage(&mut rng, &needle, len));
    }
}

#[test]
fn all_periods_take_6n_plus_5_comparisons_and_the_maximal_suffix_2n() {
    let (mut worst_periods, mut worst_suffix) = (0f64, 0f64);
    for word in short_words_and_families().chain(words::families(&mut Rng::with_seed(14), 50_000)) {
        counting(|compare, calls| {
            let options = Options::new().compare(compare);
            assert_eq!(options.periods(&word).unwrap().last(), Some(word.len()));
            assert!(calls.get() <= 6 * word.len() + 5, "{word:?}");
            worst_periods = worst_periods.max(calls.take() as f64 / word.len() as f64);
            options.maximal_suffix(&word).unwrap();
            assert!(calls.get() < 2 * word.len(), "{word:?}");
            worst_suffix = worst_suffix.max(calls.get() as f64 / word.len() as f64);
        });
    }
    assert!(worst_periods > 3.5 && worst_suffix > 1.4, "{worst_periods} and {worst_suffix}");
}

/// The four words that show Proposition 2 to be sharp, and the two before Proposition 5, each with its dropped `b`.
#[test]
fn crochemores_examples() {
    let examples = [
        ("aaaaba", 5, (4, 2)),
        ("aababa", 5, (2, 2)),
        ("acabca", 5, (1, 3)),
        ("ababbbab", 6, (3, 4)),
        ("babbbabbbab", 4, (2, 4)),
        ("bbabbbabb", 4, (3, 4)),
    ];
    for (word, period, suffix) in examples {
        assert_eq!((periods(word.as_bytes())[0], maximal_suffix(word.as_bytes())), (period, suffix), "{word}");
    }
}
