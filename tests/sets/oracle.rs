//! What a set must find, by brute force. Its case folding and its word characters are those of the regex crate.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use thimble::{Match, SetOptions};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Exact,
    Ascii,
    Utf8,
}

/// For each letter that has a case, all its spellings in order.
pub static SPELLINGS: LazyLock<HashMap<char, Vec<char>>> = LazyLock::new(|| {
    let spellings = |letter| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
        class.case_fold_simple();
        (letter, class.iter().flat_map(|range| range.start()..=range.end()).collect::<Vec<_>>())
    };
    ('\0'..'\u{20000}').map(spellings).filter(|(_, all)| all.len() > 1).collect()
});

/// For each unit of a needle, a byte or a letter, the ways to spell it.
type Units = Vec<Vec<Vec<u8>>>;

/// How a text compares with a needle.
#[derive(PartialEq)]
enum Fit {
    Whole(usize),
    ProperPrefix,
    Differs,
}

fn fit(needle: &Units, text: &[u8]) -> Fit {
    let mut at = 0;
    for spellings in needle {
        match spellings.iter().find(|spelling| text[at..].starts_with(spelling)) {
            Some(spelling) => at += spelling.len(),
            None if spellings.iter().any(|spelling| spelling.starts_with(&text[at..])) => return Fit::ProperPrefix,
            None => return Fit::Differs,
        }
    }
    Fit::Whole(at)
}

pub struct Oracle {
    pub needles: Vec<Vec<u8>>,
    pub case: Case,
    pub cover: bool,
    pub words: bool,
    pub every: bool,
    units: Vec<Units>,
}

impl Oracle {
    pub fn new(needles: &[impl AsRef<[u8]>], case: Case, cover: bool) -> Self {
        let letter = |letter: char| {
            let all = SPELLINGS.get(&letter).cloned().unwrap_or(vec![letter]);
            all.iter().map(|spelling| spelling.to_string().into_bytes()).collect()
        };
        let units = |needle: &Vec<u8>| match case {
            Case::Exact => needle.iter().map(|&byte| vec![vec![byte]]).collect(),
            Case::Ascii => needle
                .iter()
                .map(|byte| vec![vec![byte.to_ascii_lowercase()], vec![byte.to_ascii_uppercase()]])
                .collect(),
            Case::Utf8 => std::str::from_utf8(needle).unwrap().chars().map(letter).collect(),
        };
        let needles: Vec<_> = needles.iter().map(|needle| needle.as_ref().to_vec()).collect();
        Self { units: needles.iter().map(units).collect(), needles, case, cover, words: false, every: false }
    }

    /// Adds whole words, if the needles allow it, and every occurrence, in place of covering.
    pub fn with(self, words: bool, every: bool) -> Self {
        let words = words && self.needles.iter().all(|needle| std::str::from_utf8(needle).is_ok());
        Self { words, every, cover: self.cover && !every, ..self }
    }

    pub fn options(&self) -> SetOptions {
        let options = if self.cover { SetOptions::new().cover_overlaps() } else { SetOptions::new() };
        let options = if self.words { options.whole_words() } else { options };
        let options = if self.every { options.every_occurrence() } else { options };
        match self.case {
            Case::Exact => options,
            Case::Ascii => options.ignore_ascii_case(),
            Case::Utf8 => options.ignore_utf8_case(),
        }
    }

    pub fn answers(&self, text: &[u8]) -> Answers {
        let mut answers = Answers { matches: Vec::new(), covered: vec![false; text.len()] };
        for offset in 0..text.len() {
            let occurrences =
                self.units.iter().enumerate().filter_map(|(needle, units)| match fit(units, &text[offset..]) {
                    Fit::Whole(len) => Some(Match { offset, len, needle }),
                    _ => None,
                });
            let counts =
                |found: &Match| !self.words || !(ends_word(&text[..offset]) || begins_word(&text[found.range().end..]));
            let occurrences = occurrences.filter(counts);
            if self.every {
                answers.matches.extend(occurrences);
            } else if let Some(longest) = occurrences.min_by_key(|found| (usize::MAX - found.len, found.needle)) {
                answers.covered[longest.range()].fill(self.cover);
                if answers.matches.last().is_none_or(|last| last.range().end <= offset) {
                    answers.matches.push(longest);
                }
            }
        }
        answers.matches.sort_by_key(|found| (found.range().end, found.offset, found.needle));
        answers
    }

    /// Whether it takes more text to tell if a needle that reaches the end of `text`, or nearly, occurs at `start`.
    pub fn is_undecided(&self, text: &[u8], start: usize) -> bool {
        let is_cut_off = |rest: &[u8]| {
            matches!(rest, [] | [0xC2..0xF5] | [0xE0..0xF5, 0x80..0xC0] | [0xF0..0xF5, 0x80..0xC0, 0x80..0xC0])
        };
        let waits = |units| match fit(units, &text[start..]) {
            Fit::Whole(len) => self.words && is_cut_off(&text[start + len..]),
            other => other == Fit::ProperPrefix,
        };
        !(self.words && ends_word(&text[..start])) && self.units.iter().any(waits)
    }
}

/// Unicode's `\w`, less the marks that end emoji.
pub fn is_word_character(letter: char) -> bool {
    regex_syntax::is_word_character(letter) && !matches!(letter, '\u{fe0e}' | '\u{fe0f}')
}

fn is_word(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).is_ok_and(|text| text.parse().is_ok_and(is_word_character))
}

fn begins_word(text: &[u8]) -> bool {
    (1..=text.len().min(4)).any(|len| is_word(&text[..len]))
}

fn ends_word(text: &[u8]) -> bool {
    (1..=text.len().min(4)).any(|len| is_word(&text[text.len() - len..]))
}

pub struct Answers {
    pub matches: Vec<Match>,
    /// For each byte, whether the set covers and the byte is in some occurrence.
    pub covered: Vec<bool>,
}
