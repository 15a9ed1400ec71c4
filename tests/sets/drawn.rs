//! Drawn sets of every size and length, in texts made of their pieces, so that every filter and both tries have work.

use std::ops::Range;

use fastrand::Rng;
use thimble::Match;

use crate::check::{Subject, with_set};
use crate::oracle::{Case, Oracle, SPELLINGS};
use crate::{effort, on_every_backend, words};

const ALPHABETS: [&str; 8] =
    ["ab", "aA@`[{zZ\0", "etaoinshrdluk ", "оеаинтсрвлёъ ", "θισβμκ ẞ", "的一是在 a", "kſⱥȺ𐐀ꙋå", "k—é_ 😀"];

fn respell(rng: &mut Rng, word: &[u8], case: Case) -> Vec<u8> {
    // Some texts have no spelling of another length, since those hide what the sieves do.
    let any_length = rng.u8(..4) == 0;
    match case {
        Case::Exact => word.to_vec(),
        Case::Ascii => word.iter().map(|&byte| if rng.bool() { byte.to_ascii_uppercase() } else { byte }).collect(),
        Case::Utf8 => {
            let mut other = |letter: char| {
                let other = SPELLINGS.get(&letter).map_or(letter, |all| all[rng.usize(..all.len())]);
                if any_length || other.len_utf8() == letter.len_utf8() { other } else { letter }
            };
            String::from_utf8_lossy(word).chars().map(&mut other).collect::<String>().into()
        }
    }
}

/// Needles that share prefixes, and end with each other's beginnings.
pub fn needles(rng: &mut Rng, count: usize, lengths: Range<usize>, case: Case) -> Vec<Vec<u8>> {
    let bytes = case != Case::Utf8 && rng.u8(..6) == 0;
    let alphabet: Vec<char> =
        if bytes { ('\0'..='ÿ').collect() } else { rng.choice(ALPHABETS).unwrap().chars().collect() };
    let mut needles: Vec<Vec<char>> = Vec::new();
    for _ in 0..count {
        let mut needle = match rng.choice(&needles) {
            Some(other) if rng.u8(..3) == 0 => other[..rng.usize(..=other.len())].to_vec(),
            Some(other) if rng.bool() => other[rng.usize(..other.len())..].to_vec(),
            _ => Vec::new(),
        };
        needle.resize_with(rng.usize(lengths.clone()), || alphabet[rng.usize(..alphabet.len())]);
        needles.push(needle);
    }
    let spell = |needle: Vec<char>| match bytes {
        true => needle.iter().map(|&letter| letter as u8).collect(),
        false => String::from_iter(needle).into(),
    };
    needles.into_iter().map(spell).collect()
}

pub fn text(rng: &mut Rng, oracle: &Oracle, len: usize) -> Vec<u8> {
    let (mut text, gap) = (Vec::new(), rng.choice([1, 4, 200, 3000]).unwrap());
    while text.len() < len {
        let needle = &oracle.needles[rng.usize(..oracle.needles.len())];
        let needle = respell(rng, needle, oracle.case);
        let cut = rng.usize(..needle.len());
        match rng.u8(..8) {
            0 => text.push(rng.u8(..)),
            1 | 2 => text.resize(text.len() + rng.usize(..gap), b'.'),
            3 => text.extend(&needle[cut..]),
            4 => text.extend(&needle[..cut]),
            _ => text.extend(needle),
        }
    }
    text
}

/// A third take whole words, and a third every occurrence.
pub fn oracle(rng: &mut Rng, needles: &[Vec<u8>], case: Case) -> Oracle {
    Oracle::new(needles, case, rng.bool()).with(rng.u8(..3) == 0, rng.u8(..3) == 0)
}

fn check(rng: &mut Rng, oracle: &Oracle, lens: &[usize]) {
    with_set(oracle, |set| {
        for &len in lens {
            let text = text(rng, oracle, len);
            let subject = Subject::new(oracle, set, &text);
            subject.check_buffer();
            for most in [1, 7, 200, 5000] {
                subject.check_stream(|_| rng.usize(..=most));
            }
            let [most, capacities @ ..] = [(); 3].map(|()| rng.choice([1, 7, 100, 1000]).unwrap());
            subject.check_replacer(|| rng.usize(..=5 * most), &capacities);
        }
    });
}

fn draw(seed: u64, rounds: usize, counts: Range<usize>) {
    let mut rng = Rng::with_seed(seed);
    on_every_backend(|| {
        for round in 0..rounds {
            let case = [Case::Exact, Case::Ascii, Case::Utf8][round % 3];
            let shortest = rng.choice([1..4, 4..10, 10..30]).map(|lengths| rng.usize(lengths)).unwrap();
            let (count, spread) = (rng.usize(counts.clone()), rng.usize(1..20));
            let mut list = needles(&mut rng, count, shortest..shortest + spread, case);
            // Short needles among long ones are filtered apart from them.
            let extra = rng.choice([0, 0, 1, 5, 50]).unwrap().min(count - 1);
            list.extend(needles(&mut rng, extra, 1..5, case));
            let oracle = oracle(&mut rng, &list, case);
            let lens = [rng.usize(..100), rng.usize(..2000)];
            check(&mut rng, &oracle, &lens);
        }
    });
}

#[test]
fn one_needle() {
    draw(1, effort(150, 9), 1..2);
}

#[test]
fn a_few_needles() {
    draw(2, effort(150, 6), 2..36);
}

#[test]
fn hundreds_of_needles() {
    draw(3, effort(12, 1), 36..600);
}

/// The filter judges a batch of blocks at a time, and a stretch of the text.
#[test]
fn texts_of_many_batches() {
    let mut rng = Rng::with_seed(5);
    on_every_backend(|| {
        for round in 0..effort(36, 6) {
            let (case, count) = ([Case::Exact, Case::Utf8][round % 2], [1, 4, 40][round % 3]);
            let shortest = rng.usize(1..12);
            let list = needles(&mut rng, count, shortest..shortest + 4, case);
            let oracle = oracle(&mut rng, &list, case);
            let text = text(&mut rng, &oracle, 15_000);
            with_set(&oracle, |set| Subject::new(&oracle, set, &text).check_buffer());
        }
    });
}

/// The filter sees only so much of a needle. Every bit must count, wherever it is.
#[test]
fn a_long_needle_with_one_byte_changed() {
    let mut rng = Rng::with_seed(6);
    on_every_backend(|| {
        for round in 0..effort(60, 4) {
            let case = [Case::Exact, Case::Ascii, Case::Utf8][round % 3];
            let list = needles(&mut rng, 1 + round % 4 / 3, 30..130, case);
            let oracle = oracle(&mut rng, &list, case);
            let mut text = Vec::new();
            for _ in 0..40 {
                let mut word = respell(&mut rng, &oracle.needles[0], case);
                let at = rng.usize(..word.len());
                word[at] ^= (1u32 << rng.u32(..10)) as u8;
                text.extend(word);
                text.resize(text.len() + rng.usize(..150), b'.');
            }
            with_set(&oracle, |set| {
                let subject = Subject::new(&oracle, set, &text);
                subject.check_buffer();
                subject.check_stream(|_| rng.usize(..400));
            });
        }
    });
}

/// Lengths at which a counter of 8 or 16 bits would wrap.
#[test]
fn needles_of_hundreds_and_thousands_of_bytes() {
    let mut rng = Rng::with_seed(7);
    for len in [255, 256, 257, 511, 65_536] {
        for (count, case) in [(1, Case::Exact), (1, Case::Utf8), (2, Case::Ascii)] {
            let word = words::random(&mut rng, 26, len);
            let near_miss = words::perturbed(word.clone(), len - 1);
            let oracle = Oracle::new(&[&word[..], &word[..len / 2]][..count], case, true);
            let text = [&near_miss, &b"."[..], &word, &word[1..]].concat();
            with_set(&oracle, |set| {
                assert_eq!(set.find_iter(&text).last(), Some(Match { offset: len + 1, len, needle: 0 }));
                let subject = Subject::new(&oracle, set, &text);
                subject.check_buffer();
                subject.check_stream(|_| rng.usize(..len));
            });
        }
    }
}

#[test]
fn needles_with_many_borders() {
    let mut rng = Rng::with_seed(4);
    for round in 0..effort(150, 4) {
        let len = rng.usize(2..80);
        let family = words::families(&mut rng, len);
        let (word, count) = (&family[round % family.len()], rng.usize(1..8));
        let mut factor = |_| {
            let start = rng.usize(..len);
            word[start..rng.usize(start + 1..=len)].to_vec()
        };
        let needles: Vec<_> = (0..count).map(&mut factor).chain([words::perturbed(word.clone(), len - 1)]).collect();
        // In half of the rounds, one of the two letters parts words.
        let parted = |word: &[u8]| {
            Vec::from_iter(word.iter().map(|&byte| if byte == b'b' && round % 4 < 2 { b' ' } else { byte }))
        };
        let needles = Vec::from_iter(needles.iter().map(|needle| parted(needle)));
        let oracle = oracle(&mut rng, &needles, [Case::Exact, Case::Utf8][round % 2]);
        with_set(&oracle, |set| {
            for text in words::texts_for(&mut rng, word, 250).iter().map(|text| parted(text)) {
                let subject = Subject::new(&oracle, set, &text);
                subject.check_buffer();
                subject.check_stream(|_| rng.usize(1..2 * len));
                subject.check_replacer(|| rng.usize(1..2 * len), &[1, 2, len]);
            }
        });
    }
}
