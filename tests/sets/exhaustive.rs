//! Small sets and texts, under every chunking.

use fastrand::Rng;

use crate::check::{Subject, with_set};
use crate::effort;
use crate::oracle::{Case, Oracle};
use crate::words::{all_words, all_words_up_to};

pub fn check_every_chunking(oracle: &Oracle, texts: &[impl AsRef<[u8]>]) {
    with_set(oracle, |set| {
        for text in texts.iter().map(AsRef::as_ref) {
            let subject = Subject::new(oracle, set, text);
            subject.check_buffer();
            // A bit for each byte that ends a chunk.
            for ends in 0..1u32 << (text.len() - 1) {
                subject.check_stream(|fed| (ends >> fed).trailing_zeros() as usize + 1);
            }
        }
    });
}

#[test]
fn every_pair_of_short_needles() {
    let (needles, texts) =
        (Vec::from_iter(all_words_up_to(2, effort(4, 2))), Vec::from_iter(all_words(2, effort(6, 4))));
    for (index, first) in needles.iter().enumerate() {
        for second in &needles[index..] {
            check_every_chunking(&Oracle::new(&[first, second], Case::Exact, index % 2 == 0), &texts);
        }
    }
}

#[test]
fn whole_words_and_every_occurrence_of_short_needles() {
    let spaced = |word: Vec<u8>| Vec::from_iter(word.iter().map(|&byte| if byte == b'b' { b' ' } else { byte }));
    let needles = Vec::from_iter(all_words_up_to(2, effort(3, 2)).map(spaced));
    let texts = Vec::from_iter(all_words(2, effort(6, 4)).map(spaced));
    for (index, first) in needles.iter().enumerate() {
        for second in &needles[index..] {
            for (words, every) in [(true, false), (false, true), (true, true)] {
                let oracle = Oracle::new(&[first, second], Case::Exact, index % 2 == 0).with(words, every);
                check_every_chunking(&oracle, &texts);
            }
        }
    }
}

#[test]
fn letters_of_every_length_and_broken_ones() {
    let letters = ["k", "K", "\u{212a}", "о", "\u{1c82}", "Ⱥ", "ⱥ", "𐐀", "𐐨", "—", " "];
    let broken: [&[u8]; 5] = [b"\xe2", b"\xe2\x84", b"\xaa", b"\xf0\x90\x90", b"\xc1\x8b"];
    let scraps: Vec<_> = letters.iter().map(|letter| letter.as_bytes()).chain(broken).collect();
    let mut rng = Rng::with_seed(1);
    for _ in 0..effort(400, 6) {
        let first = rng.usize(..letters.len() - 3);
        let mut needle = || (0..rng.usize(1..4)).map(|_| letters[first + rng.usize(..4)]).collect::<String>();
        let needles = [needle(), needle(), needle()];
        let mut text = |needle: &String| {
            let mut text = [scraps[rng.usize(..scraps.len())], needle.to_uppercase().as_bytes()].concat();
            text.extend((0..4).flat_map(|_| scraps[rng.usize(first..scraps.len())]));
            text.truncate(9);
            text
        };
        let texts = needles.each_ref().map(&mut text);
        let case = if rng.u8(..4) == 0 { Case::Exact } else { Case::Utf8 };
        check_every_chunking(&Oracle::new(&needles, case, rng.bool()).with(rng.bool(), rng.u8(..3) == 0), &texts);
    }
}
