//! Ways to cut a text into short records.

use std::ffi::CStr;

use anyhow::{Result, ensure};

use crate::corpus::{Corpus, NEEDLES_PER_CELL, commonest};
use crate::settings::Settings;

/// How many of a text's words count as its commonest.
const COMMON_WORDS: usize = 5;

/// A text has no lines if they would be longer than this on average. It is then cut into pieces, of a size that is no
/// multiple of a vector's.
const LONGEST_LINES: usize = 200;
const PIECE: usize = 97;

/// Lines with their newlines, as `getline` gives them.
pub fn lines_or_pieces(text: &[u8]) -> Vec<&[u8]> {
    let lines = Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n'));
    if lines.len() * LONGEST_LINES >= text.len() { lines } else { text.chunks(PIECE).collect() }
}

#[derive(Clone, Copy)]
pub enum Cut {
    /// At ASCII white space.
    Words,
    Lines,
    /// Anywhere, into records of half to one and a half times this size.
    Sized(usize),
}

impl Cut {
    pub fn name(self) -> String {
        match self {
            Self::Words => "words".into(),
            Self::Lines => "lines".into(),
            Self::Sized(size) => format!("record {size}"),
        }
    }

    pub fn records<'a>(self, text: &'a [u8], settings: &Settings) -> Vec<&'a [u8]> {
        match self {
            Self::Words => text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect(),
            Self::Lines => text.split(|&byte| byte == b'\n').collect(),
            Self::Sized(size) if settings.fixed_records => text.chunks(size).collect(),
            Self::Sized(size) => {
                let (mut random, mut rest) = (fastrand::Rng::with_seed(settings.seed), text);
                let mut records = Vec::new();
                while !rest.is_empty() {
                    let record;
                    (record, rest) = rest.split_at(random.usize(size - size / 2..=size + size / 2).min(rest.len()));
                    records.push(record);
                }
                records
            }
        }
    }

    /// Needles from the corpus. None holds a byte at which words or lines are cut, for no program
    /// would look for such a needle in them.
    pub fn needles(self, corpus: &Corpus, length: usize, settings: &Settings) -> Result<Vec<Vec<u8>>> {
        if let Self::Sized(_) = self {
            return corpus.needles(length, settings.seed);
        }
        let records = self.records(&corpus.text, settings);
        let windows: Vec<_> = records.iter().flat_map(|record| record.windows(length)).collect();
        ensure!(!windows.is_empty(), "{} has no {} of {length} bytes", corpus.name, self.name());
        let mut random = fastrand::Rng::with_seed(settings.seed.rotate_left(32) ^ length as u64);
        Ok((0..NEEDLES_PER_CELL).map(|_| windows[random.usize(..windows.len())].into()).collect())
    }
}

/// Makes a quarter of the needles begin with a blank, and another quarter with one of the commonest words, where the
/// records have such stretches. A search that tests only a needle's first bytes is slowest on these.
pub fn give_common_starts(needles: &mut [Vec<u8>], records: &[&[u8]], seed: u64) {
    let words = commonest(records.iter().flat_map(|record| record.split(|&byte| byte == b' ')), COMMON_WORDS);
    let (length, quarter) = (needles[0].len(), needles.len() / 4);
    let blank = |rest: &[u8]| matches!(rest[0], b' ' | b'\t');
    let word = |rest: &[u8]| words.iter().any(|word| rest.strip_prefix(*word).is_some_and(|end| end.starts_with(b" ")));
    let mut random = fastrand::Rng::with_seed(seed.rotate_left(32) ^ length as u64);
    for (needles, begins) in needles.chunks_mut(quarter).zip([&blank as &dyn Fn(&[u8]) -> bool, &word]) {
        let rests = records.iter().flat_map(|record| (length..=record.len()).map(|end| &record[end - length..]));
        let starts: Vec<_> = rests.filter(|rest| begins(rest)).collect();
        for needle in needles {
            if let Some(rest) = random.choice(&starts) {
                *needle = rest[..length].into();
            }
        }
    }
}

/// Calls `each` with records that hold no NUL, laid end to end as C strings.
pub fn as_strings<T>(records: &[&[u8]], each: impl FnOnce(&[&CStr]) -> Result<T>) -> Result<T> {
    let bytes: Vec<u8> = records.iter().flat_map(|record| record.iter().copied().chain([0])).collect();
    let strings = bytes.split_inclusive(|&byte| byte == 0).map(CStr::from_bytes_with_nul);
    each(&strings.collect::<Result<Vec<_>, _>>()?)
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[test]
    fn records_are_uneven_unless_fixed_ones_are_asked_for() {
        let lengths = |arguments: &[&str]| -> Vec<_> {
            let records = Cut::Sized(24).records(&[0; 24_000], &Settings::parse_from(arguments));
            records.iter().map(|record| record.len()).collect()
        };
        assert_eq!(lengths(&["run", "--fixed-records"]), [24; 1000]);
        let mut uneven = lengths(&["run"]);
        assert_eq!(uneven.iter().sum::<usize>(), 24_000);
        uneven.pop();
        assert_eq!((uneven.iter().min(), uneven.iter().max()), (Some(&12), Some(&36)));
    }

    #[test]
    fn a_text_without_lines_is_cut_into_pieces() {
        assert_eq!(lines_or_pieces(b"a\nbc"), [b"a\n", b"bc"]);
        assert_eq!(lines_or_pieces(&[0; 3 * PIECE]), [[0; PIECE]; 3]);
    }

    #[test]
    fn some_needles_begin_with_blanks_or_a_common_word() {
        let mut needles = vec![b"drawn".to_vec(); 8];
        give_common_starts(&mut needles, &[b"the end", b"x    y"], 1);
        assert!(needles[..2].iter().all(|needle| needle == b"    y"));
        assert!(needles[2..4].iter().all(|needle| needle == b"the e" || needle == b"x    "));
        assert_eq!(needles[4..], [b"drawn"; 4]);
    }

    #[test]
    fn needles_lie_within_a_word_or_a_line() {
        let (settings, corpus) = (Settings::parse_from(["run"]), Corpus { name: "t".into(), text: "a b\n\ncd".into() });
        assert_eq!(Cut::Words.needles(&corpus, 2, &settings).unwrap(), [b"cd"; 8]);
        assert_eq!(Cut::Lines.needles(&corpus, 3, &settings).unwrap(), [b"a b"; 8]);
        assert!(Cut::Lines.needles(&corpus, 4, &settings).is_err());
        let lines = Cut::Lines.records(&corpus.text, &settings);
        assert!(as_strings(&lines, |strings| Ok(strings == [c"a b", c"", c"cd"])).unwrap());
    }
}
