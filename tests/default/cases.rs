//! Needles and texts that are hard for the default matcher.

use fastrand::Rng;

use crate::check::{Case, Rules};
use crate::words::{self, Word};

pub const BYTES: Rules = Rules { width: 1, fold: false, overlap: true };
pub const VECTOR_WIDTHS: [usize; 6] = [1, 1, 1, 2, 4, 8];

/// Bytes that signed comparisons, empty lanes and careless folding get wrong, in pairs that are easily confused.
const TRICKY: &[u8] = b"aAzZ@`[{\xc1\xe1\x00\x20\x7f\xff\x80\x01";

/// A number up to `most`, as likely to have few digits as many.
pub fn up_to(rng: &mut Rng, most: usize) -> usize {
    ((most + 1) as f64).powf(rng.f64()) as usize
}

/// A needle length in elements, often next to a power of two or another size at which a vector matcher changes its ways.
pub fn needle_len(rng: &mut Rng, most: usize) -> usize {
    let edge = rng.choice([2, 4, 8, 16, 32, 64, 128, 256, 512, 715, 1024, 1415, 2115]).unwrap();
    if rng.bool() && edge < most { rng.usize(edge - 1..=edge + 1) } else { up_to(rng, most) }
}

/// A word that is not empty, from one of the hard families or at random.
pub fn needle(rng: &mut Rng, len: usize) -> Word {
    if rng.u8(..3) == 0 {
        let letters = rng.choice([2, 4, 26, 150]).unwrap();
        return words::random(rng, letters, len);
    }
    let families = words::families(rng, len);
    let mut word = rng.choice(families).unwrap();
    // What is periodic at its end is to a reverse search what is periodic at its start is to a forward one.
    if rng.u8(..3) == 0 {
        word.reverse();
    }
    word
}

/// Text of one character, such as a period of the needle, its fragments, or letters that it lacks.
fn stretch(rng: &mut Rng, needle: &[u8], len: usize) -> Word {
    let cut = up_to(rng, needle.len());
    match rng.u8(..10) {
        0 => vec![b'#'; len],
        1 => (0..len).map(|_| needle[rng.usize(..needle.len())]).collect(),
        2 => words::random(rng, 26, len),
        3 => words::periodic(&needle[..cut], len),
        4 => words::periodic(&needle[needle.len() - cut..], len),
        5 => words::periodic(&words::perturbed(needle.to_vec(), rng.usize(..needle.len())), len),
        6 => words::periodic(&needle[..thimble::period(needle)], len),
        7 if rng.bool() => words::fibonacci(len),
        7 => words::thue_morse(len),
        _ => words::collage(rng, needle, len),
    }
}

/// Stretches of different characters, with occurrences and near misses planted in them and at both ends.
pub fn text(rng: &mut Rng, needle: &[u8], len: usize) -> Word {
    let mut text = Word::new();
    while text.len() < len {
        let stretch_len = if rng.bool() { rng.usize(1..=len) } else { up_to(rng, len) };
        text.extend(stretch(rng, needle, stretch_len.min(len - text.len())));
    }
    let Some(last) = len.checked_sub(needle.len()) else { return text };
    // A first or last occurrence tests nothing beyond it, so often spoil those that came about by themselves.
    if rng.bool() {
        for start in Case::new(BYTES, needle, &text.clone()).starts {
            if text[start..].starts_with(needle) {
                let at = start + rng.usize(..needle.len());
                text[at] = if rng.bool() { b'#' } else { text[at] ^ 3 };
            }
        }
    }
    for _ in 0..up_to(rng, 12) - 1 {
        let near = up_to(rng, last + 1) - 1;
        let start = [near, last - near, rng.usize(..=last), rng.usize(..=last)][rng.usize(..4)];
        text[start..][..needle.len()].copy_from_slice(needle);
        if rng.u8(..3) == 0 {
            text[start + rng.usize(..needle.len())] ^= 1 << rng.u8(..8);
        }
    }
    text
}

/// An element for each byte.
fn spelling(rng: &mut Rng, rules: Rules) -> Vec<Word> {
    let (style, turn) = (rng.u8(..4), rng.usize(..TRICKY.len()));
    let element = |symbol: u8| {
        let tricky = TRICKY[(usize::from(symbol) + turn) % TRICKY.len()];
        let mut element = vec![0; rules.width];
        match style {
            0 | 1 => element[rules.low_byte()] = symbol,
            2 => element[rules.low_byte()] = tricky,
            // Letters in every byte of the element, where they must not fold.
            _ => element.fill_with(|| rng.choice([0, 0, b'a', b'A', tricky]).unwrap()),
        }
        element
    };
    (0..=u8::MAX).map(element).collect()
}

/// Calls `test` with a random case of about these lengths in elements.
pub fn with_case(rng: &mut Rng, widths: &[usize], lens: (usize, usize), test: impl FnOnce(&mut Rng, &Case)) {
    let rules = Rules { width: *rng.choice(widths).unwrap(), fold: rng.u8(..3) == 0, overlap: rng.bool() };
    // Words that take no notice of element boundaries are full of misaligned matches.
    let scale = if rng.u8(..3) == 0 { rules.width } else { 1 };
    let needle = needle(rng, lens.0 * scale);
    let mut words = [text(rng, &needle, lens.1 * scale), needle];
    let spelling = spelling(rng, Rules { width: rules.width / scale, ..rules });
    for word in &mut words {
        *word = word.iter().flat_map(|&symbol| &spelling[usize::from(symbol)]).copied().collect();
        rules.change_letters(word, |letter| *letter ^= rng.u8(..) & 0x20);
    }
    let [mut text, needle] = words;
    if !text.is_empty() && rng.u8(..4) == 0 {
        for _ in 0..up_to(rng, 1 + text.len() / needle.len()) {
            let at = rng.usize(..text.len());
            text[at] ^= 0x20;
        }
    }
    test(rng, &Case::new(rules, &needle, &text));
}

/// Calls `test` with every needle and text up to these lengths over so many letters, with and without overlaps.
pub fn every_case(letters: usize, needle_len: usize, text_len: usize, mut test: impl FnMut(&Case)) {
    let texts: Vec<Word> = words::all_words_up_to(letters, text_len).chain([Word::new()]).collect();
    for needle in words::all_words_up_to(letters, needle_len) {
        for text in &texts {
            for overlap in [true, false] {
                test(&Case::new(Rules { overlap, ..BYTES }, &needle, text));
            }
        }
    }
}
