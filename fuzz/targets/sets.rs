//! Sets, in buffers and streams. The input spells out the needles, and builds the text from their parts.

#![no_main]

#[path = "../../tests/sets/check.rs"]
mod check;
#[path = "../../tests/sets/oracle.rs"]
mod oracle;

use check::{Subject, with_set};
use oracle::{Case, Oracle, SPELLINGS};
use thimble::Backend;
use thimble_fuzz::Input;

/// Letters of every length, with spellings of other lengths.
const LETTERS: [char; 16] = ['a', '—', 'k', 's', ' ', '\0', 'о', 'р', 'θ', 'ι', 'ß', 'ⱥ', 'ꙋ', '的', '𐐨', 'A'];

/// Part of an earlier needle, and then a short word over and over.
fn needle(input: &mut Input, earlier: &[Vec<char>], shortest: usize) -> Vec<char> {
    let other = earlier.get(input.size(earlier.len())).map_or(&[][..], |other| &other[input.size(other.len())..]);
    let (kept, len) = (input.size(other.len()), shortest + input.size(70));
    let unit = Vec::from_iter((0..=input.size(3)).map(|_| input.choose(&LETTERS)));
    other[..kept].iter().chain(unit.iter().cycle()).take(len).copied().collect()
}

fn respelt(needle: &[char], choices: u8) -> Vec<u8> {
    let spell = |(at, letter): (usize, &char)| {
        SPELLINGS.get(letter).map_or(*letter, |all| all[usize::from(choices >> (at % 4 * 2)) % 4 % all.len()])
    };
    needle.iter().enumerate().map(spell).collect::<String>().into()
}

libfuzzer_sys::fuzz_target!(init: std::sync::LazyLock::force(&SPELLINGS), |data: &[u8]| {
    let input = &mut Input::new(data);
    input.choose(&Vec::from_iter(Backend::available())).select().unwrap();
    let (case, cover) = (input.choose(&[Case::Exact, Case::Ascii, Case::Utf8]), input.flag());
    let (words, every) = (input.flag(), input.flag());
    let (chunks, shortest, mut needles) = ([0; 4].map(|_| 1 + input.size(9000)), 1 + input.size(20), Vec::new());
    let capacities = [0; 3].map(|_| 1 + input.size(5000));
    for _ in 0..=input.size(40) {
        // Now and then a short one, which the filter takes apart from the others.
        let shortest = if input.byte() % 8 == 7 { 1 } else { shortest };
        needles.push(needle(input, &needles, shortest));
    }
    let oracle = Oracle::new(&Vec::from_iter(needles.iter().map(String::from_iter)), case, cover).with(words, every);

    let mut text = Vec::new();
    for _ in 0..input.size(60) {
        let index = input.size(needles.len() - 1);
        let word = if input.flag() { respelt(&needles[index], input.byte()) } else { oracle.needles[index].clone() };
        match input.byte() % 8 {
            0..3 => text.extend(word),
            3 | 4 => text.extend(&word[..input.size(word.len())]),
            5 => text.extend(&word[input.size(word.len())..]),
            6 => text.push(input.byte()),
            _ => text.resize((text.len() + input.size(5000)).min(9000), b'.'),
        }
    }
    with_set(&oracle, |set| {
        let (subject, mut sizes) = (Subject::new(&oracle, set, &text), chunks.into_iter().cycle());
        subject.check_buffer();
        subject.check_stream(|_| sizes.next().unwrap());
        subject.check_replacer(|| sizes.next().unwrap(), &capacities);
    });
});
