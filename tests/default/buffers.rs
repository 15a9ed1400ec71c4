//! Searches of whole buffers.

use thimble::{Error, Pattern};

use crate::cases::{BYTES, VECTOR_WIDTHS, every_case, needle_len, up_to, with_case};
use crate::check::{Case, Rules, check_buffer, check_pattern, on_every_backend};
use crate::{effort, seeded, words};

/// Checks `rounds` random cases with needles and texts of up to these lengths.
fn random_cases(seed: u64, rounds: usize, widths: &[usize], longest_needle: usize, longest_text: usize) {
    seeded(seed, |rng| {
        for _ in 0..effort(rounds, rounds.div_ceil(25)) {
            let len = needle_len(rng, longest_needle);
            let more = if rng.bool() { up_to(rng, longest_text) } else { rng.usize(..longest_text) };
            with_case(rng, widths, (len, (len + more).saturating_sub(2)), |rng, case| {
                check_buffer(case, rng.usize(..64))
            });
        }
    });
}

#[test]
fn every_short_word() {
    on_every_backend(|| {
        every_case(2, 6, effort(10, 6), |case| check_buffer(case, 0));
        every_case(3, effort(4, 3), effort(6, 4), |case| check_buffer(case, 0));
    });
}

#[test]
fn short_texts() {
    random_cases(1, 20_000, &VECTOR_WIDTHS, 70, 300);
}

#[test]
fn texts_of_some_kilobytes() {
    random_cases(2, 2500, &VECTOR_WIDTHS, 1100, 10_000);
}

#[test]
fn texts_long_enough_for_the_probes_to_adapt() {
    random_cases(3, 120, &[1, 1, 1, 2], 12, 300_000);
    random_cases(4, 120, &[1, 1, 1, 2], 1500, 300_000);
}

#[test]
fn needles_of_many_kilobytes() {
    random_cases(5, 60, &[1, 1, 4], 20_000, 40_000);
}

#[test]
fn needles_with_every_size_of_gram_window() {
    random_cases(12, 200, &[1, 1, 1, 2], 2200, 30_000);
}

#[test]
fn elements_of_other_sizes() {
    random_cases(6, 1000, &[3, 5, 12, 16], 70, 300);
}

#[test]
#[ignore = "make test-all runs it"]
fn one_occurrence_at_every_offset_length_and_misalignment() {
    seeded(7, |rng| {
        for len in [1, 2, 3, 4, 5, 9, 17, 33, 65] {
            let needle = words::random(rng, 26, len);
            for spare in (0..330).step_by(effort(1, 7)) {
                for start in (0..=spare).rev().step_by(effort(1, 5)) {
                    let text = [&vec![0; start][..], &needle, &vec![0; spare - start]].concat();
                    let rules = Rules { fold: rng.bool(), ..BYTES };
                    check_buffer(&Case::new(rules, &needle, &text), (start + spare) % 64);
                }
            }
        }
    });
}

/// Windows, strides and the hand-over from one way of searching to the next all end somewhere in this range.
#[test]
#[ignore = "make test-all runs it"]
fn one_occurrence_at_every_distance_from_either_end() {
    seeded(8, |rng| {
        for len in [3, 8, 20, 64, 100, 700] {
            let needle = words::random(rng, 26, len);
            let pattern = Pattern::new(&needle);
            let reach = 128 * len.min(100) + 9000;
            let mut text = vec![b'#'; reach + len];
            for start in (0..=reach).step_by(effort(1, 61)) {
                text[start..][..len].copy_from_slice(&needle);
                let found = [pattern.find(&text), pattern.rfind(&text)];
                let once = [thimble::find(&text, &needle), thimble::rfind(&text, &needle)];
                assert_eq!((found, once, pattern.count(&text)), ([Some(start); 2], [Some(start); 2], 1), "{len}");
                text[start..][..len].fill(b'#');
            }
        }
    });
}

#[test]
fn a_difference_at_any_one_position_is_no_occurrence() {
    seeded(9, |rng| {
        for len in (1..200).step_by(effort(1, 9)) {
            let needle = words::random(rng, 3, len);
            for at in 0..len {
                let text = [&b"##"[..], &words::perturbed(needle.clone(), at), b"#"].concat();
                check_buffer(&Case::new(Rules { fold: rng.bool(), ..BYTES }, &needle, &text), at % 64);
            }
        }
    });
}

/// It differs from the text only far beyond the reach of any probe or gram.
#[test]
#[ignore = "make test-all runs it"]
fn a_needle_of_nine_megabytes() {
    let mut needle = words::random(&mut fastrand::Rng::with_seed(11), 3, 9_000_000);
    let text = [&b"##"[..], &words::perturbed(needle.clone(), 8_999_000), &needle, b"#"].concat();
    for expected in [Some(9_000_002), None] {
        let pattern = Pattern::new(&needle);
        assert_eq!([pattern.find(&text), pattern.rfind(&text)], [expected; 2]);
        assert_eq!([thimble::find(&text, &needle), thimble::rfind(&text, &needle)], [expected; 2]);
        let mut stream = thimble::Stream::new(&pattern).unwrap();
        let matches: usize = text.chunks(1 << 20).map(|chunk| stream.feed(chunk, &mut []).unwrap().matches).sum();
        assert_eq!(matches, usize::from(expected.is_some()));
        needle[8_500_000] = b'#';
    }
}

#[test]
fn only_letters_fold() {
    on_every_backend(|| {
        for (width, len) in [(1, 1), (1, 5), (1, 70), (2, 1), (2, 40), (4, 3), (8, 2)] {
            let rules = Rules { width, fold: true, overlap: true };
            for (byte, lane) in (0..=u8::MAX).flat_map(|byte| [0, width - 1].map(|lane| (byte, lane))) {
                let word = |byte: u8| (0..width * len).map(move |at| if at % width == lane { byte } else { 0 });
                let text: Vec<u8> = [byte ^ 0x80, byte ^ 0x20, byte ^ 1, byte].into_iter().flat_map(word).collect();
                check_buffer(&Case::new(rules, &word(byte).collect::<Vec<u8>>(), &text), 0);
            }
        }
    });
}

#[test]
fn the_empty_needle_occurs_at_every_offset() {
    on_every_backend(|| {
        for (width, len) in [(1, 0), (1, 5), (1, 200), (2, 6), (3, 9), (8, 0)] {
            for (fold, overlap) in [(false, true), (true, false)] {
                let text = vec![b'a'; len];
                let case = Case::new(Rules { width, fold, overlap }, b"", &text);
                assert_eq!(case.starts.len(), len / width + 1);
                check_buffer(&case, 0);
            }
        }
    });
}

#[test]
fn bytes_after_the_last_whole_element_hold_no_occurrence() {
    seeded(10, |rng| {
        for _ in 0..effort(1000, 100) {
            let lens = (up_to(rng, 40), rng.usize(..200));
            with_case(rng, &[2, 3, 4, 8], lens, |rng, case| {
                let text = [case.text, &case.needle[..rng.usize(1..case.rules.width)]].concat();
                check_pattern(case, &Pattern::with_options(case.needle, case.rules.options()).unwrap(), &text);
            });
        }
    });
    let options = Rules { width: 2, ..BYTES }.options();
    assert_eq!(Pattern::with_options(b"abc", options).err(), Some(Error::PartialElement));
}
