//! Wide elements, folded case and the caller's comparison.

use std::cell::RefCell;
use std::cmp::Ordering;

use fastrand::Rng;
use thimble::{Algorithm, Error, Options};

use crate::effort::effort;
use crate::oracle::{Case, subjects};
use crate::support::subject::{Subject, index_in, with_pattern, with_stream};
use crate::support::words::{self, Word};

/// Visits a spread of cases for each of `subjects`.
fn cases(subjects: impl Iterator<Item = Subject>, mut visit: impl FnMut(&mut Rng, Case)) {
    let mut rng = Rng::with_seed(7);
    for subject in subjects {
        for len in [1, 2, 5, 12, 40, 130] {
            for needle in words::families(&mut rng, len).into_iter().skip(len % effort(1, 7)).step_by(effort(1, 7)) {
                let text = words::collage(&mut rng, &needle, 4 * len + 20);
                visit(&mut rng, Case { subject, needle: &needle, text: &text });
            }
        }
    }
}

fn general_subjects() -> impl Iterator<Item = Subject> {
    subjects().filter(|subject| !subject.needs_bytes())
}

fn spell(word: &[u8], element: impl FnMut(&u8) -> Word) -> Word {
    word.iter().flat_map(element).collect()
}

#[test]
fn wide_elements_match_only_on_their_boundaries() {
    cases(general_subjects(), |rng, case| {
        let width = [2, 3, 4, 8, 17][rng.usize(..5)];
        // Each letter is a rotation of the last, so that bytes match at the wrong offsets too.
        let element = |&letter: &u8| {
            let index = usize::from(letter - b'a');
            (0..width).map(|at| if at == index % width { 1 + (index / width) as u8 } else { 0 }).collect()
        };
        let (needle, text) = (spell(case.needle, element), spell(case.text, element));
        with_pattern(case.subject.options(), &needle, width, |pattern| case.check(rng, pattern, &text));
    });
}

#[test]
fn every_matcher_ignores_case() {
    cases(subjects(), |rng, case| {
        let wide = !case.subject.needs_bytes() && rng.bool();
        let mut element = |&letter: &u8| {
            let letter = if rng.bool() { letter.to_ascii_uppercase() } else { letter };
            if wide { u16::from(letter).to_ne_bytes().to_vec() } else { vec![letter] }
        };
        let (needle, text) = (spell(case.needle, &mut element), spell(case.text, &mut element));
        let options = case.subject.options().ignore_ascii_case();
        with_pattern(options, &needle, 1 + usize::from(wide), |pattern| case.check(rng, pattern, &text));
    });
}

#[test]
fn only_letters_fold() {
    let text: Word = (0..=255).collect();
    for subject in subjects() {
        for byte in 0..=255u8 {
            let count = with_pattern(subject.options().ignore_ascii_case(), &[byte], 1, |pattern| pattern.count(&text));
            assert_eq!(count, 1 + usize::from(byte.is_ascii_alphabetic()), "{subject:?} {byte}");
        }
    }
}

/// Records of a key and a payload, where only the key counts, in descending order.
#[test]
fn the_callers_comparison_decides_and_sees_only_whole_elements() {
    cases(general_subjects(), |rng, case| {
        let width = [2, 3, 4, 12, 16, 32][rng.usize(..6)];
        let mut record = |&key: &u8| [vec![key], vec![rng.u8(..); width - 1]].concat();
        let (needle, text) = (spell(case.needle, &mut record), spell(case.text, &mut record));
        let compare = |a: &[u8], b: &[u8]| {
            for element in [a, b] {
                assert_eq!(element.len(), width);
                assert!(element[0].is_ascii_lowercase() && element[1..].iter().all(|&byte| byte == element[1]));
                let index = index_in(&needle, element).or(index_in(&text, element));
                assert_eq!(index.unwrap_or(0) % width, 0, "{case:?}");
            }
            b[0].cmp(&a[0])
        };
        case.subject.with_compare(&needle, width, &compare, |pattern| case.check(rng, pattern, &text));
    });
}

#[test]
fn a_real_time_stream_aligns_its_copies_of_elements() {
    for subject in subjects().filter(|subject| subject.is_realtime()) {
        for (width, alignment) in [(2, 2), (3, 1), (4, 4), (12, 4), (8, 8), (48, 16), (64, 64), (256, 64)] {
            let needle = spell(&words::fibonacci(50), |&letter| vec![letter; width]);
            let text = needle.clone();
            let copies = RefCell::new(Vec::new());
            let compare = |a: &[u8], b: &[u8]| {
                let outside = [a, b]
                    .into_iter()
                    .filter(|element| index_in(&needle, element).or(index_in(&text, element)).is_none());
                copies.borrow_mut().extend(outside.map(|element| element.as_ptr().addr()));
                a.cmp(b)
            };
            subject.with_compare(&needle, width, &compare, |pattern| {
                assert_eq!(with_stream(pattern, |stream| stream.feed(&text, &mut []).unwrap().matches), 1);
            });
            assert!(copies.borrow().len() >= 49);
            assert!(copies.borrow().iter().all(|address| address % alignment == 0), "{subject:?} {width}");
        }
    }
}

#[test]
fn byte_matchers_refuse_other_alphabets() {
    for algorithm in [Algorithm::Automaton, Algorithm::BoyerMoore, Algorithm::RabinKarp] {
        let options = || Options::new().algorithm(algorithm);
        assert_eq!(options().element_size(2).workspace_size(4), Err(Error::NeedsBytes));
        assert_eq!(options().compare(|a: &[u8], b: &[u8]| a.cmp(b)).workspace_size(4), Err(Error::NeedsBytes));
    }
}

/// The answers mean nothing, but they must lie inside the text, and every call must return.
#[test]
fn a_comparison_that_contradicts_itself_does_no_harm() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..effort(1500, 100) {
        let len = 1 + rng.usize(..300).min(rng.usize(..300));
        let needle = words::nested(&mut rng, len);
        let text = words::collage(&mut rng, &needle, 3 * len);
        // It either lies now and then, or says "equal" at random.
        let (dice, odds, mostly_true) = (RefCell::new(rng.fork()), [2, 3, 10, 50, 400][rng.usize(..5)], rng.bool());
        let compare = |a: &[u8], b: &[u8]| {
            let mut dice = dice.borrow_mut();
            match dice.usize(..odds) {
                0 => [Ordering::Less, Ordering::Equal, Ordering::Greater][dice.usize(..3)],
                _ if mostly_true => a.cmp(b),
                _ => Ordering::Equal,
            }
        };
        for subject in general_subjects().filter(|subject| subject.overlap == (len % 3 > 0)) {
            subject.with_compare(&needle, 1, &compare, |pattern| {
                assert!(pattern.rfind(&text).is_none_or(|start| start + len <= text.len()));
                assert!(pattern.count(&text) <= text.len() - len + 1);
                if subject.streams() {
                    with_stream(pattern, |stream| {
                        for chunk in text.chunks(rng.usize(1..=len)) {
                            assert_eq!(stream.feed(chunk, &mut []).unwrap().consumed, chunk.len());
                            assert!(stream.pending() < len, "{subject:?}");
                        }
                    });
                }
            });
        }
        let options = Options::new().compare(&compare);
        assert!(options.periods(&needle).unwrap().take(len + 1).all(|period| (1..=len).contains(&period)));
        assert!(options.periods(&needle).unwrap().nth(len).is_none());
        assert!(options.overhangs(&needle, &text).unwrap().nth(len).is_none());
        assert!(options.maximal_suffix(&needle).unwrap().0 < len);
    }
}
