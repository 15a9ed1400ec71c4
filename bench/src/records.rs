//! Ways to cut a text into short records.

use std::ffi::CStr;

use anyhow::{Result, ensure};

use crate::corpus::{Corpus, NEEDLES_PER_CELL};
use crate::settings::Settings;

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
    fn needles_lie_within_a_word_or_a_line() {
        let (settings, corpus) = (Settings::parse_from(["run"]), Corpus { name: "t".into(), text: "a b\n\ncd".into() });
        assert_eq!(Cut::Words.needles(&corpus, 2, &settings).unwrap(), [b"cd"; 8]);
        assert_eq!(Cut::Lines.needles(&corpus, 3, &settings).unwrap(), [b"a b"; 8]);
        assert!(Cut::Lines.needles(&corpus, 4, &settings).is_err());
        let lines = Cut::Lines.records(&corpus.text, &settings);
        assert!(as_strings(&lines, |strings| Ok(strings == [c"a b", c"", c"cd"])).unwrap());
    }
}
