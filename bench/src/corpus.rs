//! The texts that are searched, and the needles drawn from them.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::paths::fetched;
use crate::settings::Settings;

/// The corpora that `bench/run` fetches.
pub const ALL: &[&str] = &["english", "russian", "chinese", "dna", "protein", "source", "executable"];

/// A large alphabet, a large alphabet with a skewed distribution, and a small alphabet.
pub const SOME: &[&str] = &["english", "russian", "dna"];

/// Those that have words and lines.
pub const WRITTEN: &[&str] = &["english", "russian", "source"];

pub const NEEDLES_PER_CELL: usize = 8;

pub struct Corpus {
    pub name: String,
    pub text: Vec<u8>,
}

impl Corpus {
    /// Reads the corpora that the settings ask for. They may also name these `shapes`.
    pub fn load_all(settings: &Settings, shapes: &[&str]) -> Result<Vec<Self>> {
        let built_in = [ALL, shapes].concat();
        let given = |name: &str| settings.corpus_file.iter().any(|(given, _)| given == name);
        for name in &settings.corpus {
            let known = built_in.contains(&name.as_str()) || given(name);
            ensure!(known, "no corpus is called {name}; there are {}", built_in.join(", "));
        }
        let usual = ALL.iter().filter(|name| settings.wants(name) && !given(name));
        usual
            .map(|name| Self::fetched(name))
            .chain(settings.corpus_file.iter().map(|(name, path)| Self::read(name, path)))
            .collect()
    }

    pub fn fetched(name: &str) -> Result<Self> {
        Self::read(name, &fetched(name))
    }

    fn read(name: &str, path: &Path) -> Result<Self> {
        let text = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(Self { name: name.into(), text })
    }

    fn with_text(&self, text: impl Iterator<Item = u8>) -> Self {
        Self { name: self.name.clone(), text: text.collect() }
    }

    /// The first `limit` bytes other than NUL, which would end a C string.
    pub fn without_nul(&self, limit: usize) -> Self {
        self.with_text(self.text.iter().copied().filter(|&byte| byte != 0).take(limit))
    }

    /// The text's UTF-16 code units as elements of `size` bytes, cut to the same size in bytes.
    pub fn widened(&self, size: usize) -> Self {
        let text = String::from_utf8_lossy(&self.text);
        let units = text.encode_utf16().take(self.text.len() / size);
        self.with_text(units.flat_map(|unit| u64::from(unit).to_le_bytes().into_iter().take(size)))
    }

    /// Copies of `length` bytes from random places. They depend on nothing but the arguments and
    /// the text, so a filtered run times the same needles as a full one.
    pub fn needles(&self, length: usize, seed: u64) -> Result<Vec<Vec<u8>>> {
        self.aligned_needles(length, 1, seed)
    }

    /// As `needles`, for `length` elements of `size` bytes.
    pub fn aligned_needles(&self, length: usize, size: usize, seed: u64) -> Result<Vec<Vec<u8>>> {
        let elements = self.text.len() / size;
        ensure!(length <= elements, "{} is too short for needles of {length}", self.name);
        let mut random = fastrand::Rng::with_seed(seed.rotate_left(32) ^ length as u64);
        let draw = |_| self.text[random.usize(..=elements - length) * size..][..length * size].to_vec();
        Ok((0..NEEDLES_PER_CELL).map(draw).collect())
    }
}

/// The runs of two or more characters that pass a test.
pub fn runs(text: &[u8], belongs: fn(char) -> bool) -> impl Iterator<Item = &[u8]> {
    let runs = text.utf8_chunks().flat_map(move |chunk| chunk.valid().split(move |letter| !belongs(letter)));
    runs.filter(|run| run.chars().nth(1).is_some()).map(str::as_bytes)
}

pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    runs(text, char::is_alphabetic)
}

/// The distinct words that are not empty, each with its count, the commonest first.
pub fn by_frequency<'a>(words: impl Iterator<Item = &'a [u8]>) -> Vec<(&'a [u8], usize)> {
    let mut counts = HashMap::new();
    words.filter(|word| !word.is_empty()).for_each(|word| *counts.entry(word).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_unstable_by_key(|&(word, count)| (Reverse(count), word));
    counts
}

pub fn commonest<'a>(words: impl Iterator<Item = &'a [u8]>, count: usize) -> Vec<&'a [u8]> {
    by_frequency(words).into_iter().take(count).map(|(word, _)| word).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corpus(text: &str) -> Corpus {
        Corpus { name: "test".into(), text: text.into() }
    }

    #[test]
    fn the_seed_decides_the_needles() {
        let corpus = corpus("the quick brown fox jumps over the lazy dog");
        assert_eq!(corpus.needles(4, 1).unwrap(), corpus.needles(4, 1).unwrap());
        assert_ne!(corpus.needles(4, 1).unwrap(), corpus.needles(4, 2).unwrap());
        assert_eq!(corpus.needles(43, 1).unwrap()[0], corpus.text);
        assert!(corpus.needles(44, 1).is_err());
    }

    #[test]
    fn wide_needles_are_whole_elements() {
        let wide = corpus("aяbcdefghijk").widened(4);
        assert_eq!(wide.text, b"a\0\0\0\x4f\x04\0\0b\0\0\0");
        for needle in wide.aligned_needles(2, 4, 1).unwrap() {
            assert!(needle == wide.text[..8] || needle == wide.text[4..]);
        }
    }
}
