//! Every call of every matcher, on bytes, against brute force.

use fastrand::Rng;
use thimble::Algorithm;

use crate::effort::effort;
use crate::oracle::{Case, both_ways, subjects};
use crate::support::cost::hard_texts;
use crate::support::subject::Subject;
use crate::support::words::{self, Word, all_words, all_words_up_to};

fn check(rng: &mut Rng, subject: Subject, needle: &[u8], texts: &[Word]) {
    subject.with_bytes(needle, |pattern| {
        texts.iter().for_each(|text| Case { subject, needle, text }.check(rng, pattern, text));
    });
}

#[test]
fn every_short_needle_in_every_short_text() {
    let mut rng = Rng::with_seed(1);
    for (letters, needle_len, text_len) in [(2, effort(5, 4), effort(9, 6)), (3, 3, effort(6, 4))] {
        let texts: Vec<Word> = all_words(letters, 0).chain(all_words_up_to(letters, text_len)).collect();
        for subject in subjects().filter(|subject| subject.precision == 0) {
            all_words_up_to(letters, needle_len).for_each(|needle| check(&mut rng, subject, &needle, &texts));
        }
    }
}

/// These are the shortest needles that have a second real-time level, or an economic sample.
#[test]
fn every_needle_of_9_to_12_bits_in_pieces_of_itself() {
    let mut rng = Rng::with_seed(2);
    for needle in (9..=12).flat_map(|len| all_words(2, len)).filter(|needle| needle[0] == b'a').step_by(effort(1, 19)) {
        let texts = [words::collage(&mut rng, &needle, 150)];
        subjects().for_each(|subject| check(&mut rng, subject, &needle, &texts));
    }
}

#[test]
fn word_families_and_the_adversarys_texts() {
    let mut rng = Rng::with_seed(3);
    for len in [7, 13, 21, 33, 64, 100, 255, 256, 257, 511].into_iter().take(effort(10, 6)) {
        for needle in words::families(&mut rng, len).into_iter().skip(len % effort(1, 11)).step_by(effort(1, 11)) {
            for subject in subjects() {
                let mut texts = hard_texts(&mut rng, subject, &needle, 4 * len, effort(3, 1));
                rng.shuffle(&mut texts);
                check(&mut rng, subject, &needle, &texts[..4]);
            }
        }
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn a_needle_too_long_for_16_bit_tables() {
    let mut rng = Rng::with_seed(4);
    let needle = [words::random(&mut rng, 4, 65_536), vec![b'z']].concat();
    let text = [&needle[..65_536], &needle, &needle[..300]].concat();
    for subject in subjects().filter(|subject| subject.overlap) {
        assert_eq!(
            subject.with_bytes(&needle, |pattern| (pattern.find(&text), pattern.count(&text))),
            (Some(65_536), 1)
        );
    }
}

/// A border just short of a sample gives the on-line opening its longest prefix, and so its most holes.
#[test]
fn economic_on_either_side_of_its_threshold_at_every_size_of_stack() {
    let mut rng = Rng::with_seed(5);
    for precision in [1, 2, 4, 5, 8, 9, 16, 17, 32] {
        let threshold = 6 * (precision * precision) as usize;
        for border in [threshold - 1, threshold] {
            let unit = [&b"z"[..], &words::random(&mut rng, 3, border - 1)].concat();
            let filler = words::random(&mut rng, 3, (border + 2) * (2 * precision as usize + 1));
            let needle = [&unit[..], b"x", &unit, b"y", &filler].concat();
            // The failing symbol is the last hole that is tested.
            let near_miss = words::perturbed(needle.clone(), 1);
            let text = [&near_miss[..], &unit, b"x", &needle, &needle, &near_miss].concat();
            let first = needle.len() + border + 1;
            for subject in both_ways(Subject::new(Algorithm::Economic, precision)) {
                let mut offsets = [0; 2];
                assert_eq!(subject.with_bytes(&needle, |pattern| pattern.find_all(&text, &mut offsets)), 2);
                assert_eq!(offsets, [first, first + needle.len()], "{subject:?}");
            }
        }
    }
}

#[test]
fn what_broke_other_searchers() {
    let mut rng = Rng::with_seed(6);
    let cases: [(&[u8], &[u8]); 8] = [
        (b"nd", b"sound"),
        (b"river", b"the rive"),
        (b"\xc9", b"ab\xc9"),
        (b"\xff\0\xff", b"\0\xff\0\xff\0\xff"),
        (b"\0\0", b"BBBBBBBBBB"),
        (b"xyz", b"aaaaax"),
        (b"tot", b"1111111ot111111111111ot"),
        (b"343332", b"3433343332"),
    ];
    for (needle, text) in cases {
        subjects().for_each(|subject| check(&mut rng, subject, needle, &[text.to_vec()]));
    }
}
