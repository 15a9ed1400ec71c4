//! The kinds of list that people search for, each with a text to search.

pub mod pools;
pub mod small;

use std::collections::HashSet;
use std::fs;
use std::ops::RangeInclusive;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::contest::Needle;
use crate::corpus::{by_frequency, commonest, runs, words};
use crate::paths::fetched;

/// The size of a text that is made and not read, which is that of a corpus.
const TEXT_BYTES: usize = 2_000_000;

const HEX: &[u8] = b"0123456789abcdef";
const ALPHANUMERIC: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

pub type Needles = Vec<Vec<u8>>;

/// A list's needles, no two of them equal, and the text in which they are sought.
pub struct List {
    pub name: &'static str,
    pub needles: Needles,
    pub text: Vec<u8>,
}

impl Needle for List {
    fn shown(&self) -> Vec<u8> {
        self.name.into()
    }
}

/// Makes needles, from a corpus if it needs one.
type Make = fn(&[u8], &mut Rng) -> Result<Needles>;

#[derive(Clone, Copy)]
enum Text {
    Corpus,
    Run(u8),
    Hashes,
}

/// How a list is made.
#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    pub about: &'static str,
    pub corpus: Option<&'static str>,
    make: Make,
    text: Text,
}

impl Kind {
    const fn new(name: &'static str, about: &'static str, corpus: &'static str, make: Make) -> Self {
        Self { name, about, corpus: Some(corpus), make, text: Text::Corpus }
    }

    const fn without_corpus(name: &'static str, about: &'static str, make: Make) -> Self {
        Self { name, about, corpus: None, make, text: Text::Corpus }
    }

    const fn sought_in(self, text: Text) -> Self {
        Self { text, ..self }
    }

    /// The result depends on nothing but the arguments, so a filtered run times the same lists as a full one.
    pub fn make(&self, corpus: &[u8], seed: u64) -> Result<List> {
        let mut random = Rng::with_seed(seed);
        let needles = (self.make)(corpus, &mut random).with_context(|| format!("cannot make {}", self.name))?;
        let text = match self.text {
            Text::Corpus => corpus.into(),
            // Zeros from `vec!` would all lie in one page of memory, which never leaves the cache.
            Text::Run(byte) => [byte].repeat(TEXT_BYTES),
            Text::Hashes => (0..TEXT_BYTES / 33).map(|_| hash(&mut random)).collect::<Vec<_>>().join(&b'\n'),
        };
        Ok(List { name: self.name, needles: distinct(needles), text })
    }
}

pub const SEARCHED: &[Kind] = &[
    Kind::new("identifiers", "the 60 commonest identifiers, in source code", "source", identifiers),
    Kind::new("common-words", "the 200 commonest words, in English", "english", common_words),
    Kind::new("rare-words", "3,000 rare words, in English", "english", rare_words),
    Kind::new("dictionary-english", "a dictionary of 25,000 words, in English", "english", english_dictionary),
    Kind::new("dictionary-russian", "a dictionary of 25,000 words, in Russian", "russian", own_dictionary),
    Kind::new("chinese-terms", "9,000 terms of 2 to 4 characters, in Chinese", "chinese", chinese_terms),
    Kind::new("tokens-and-pin", "500 random tokens, a PIN and a short password, in English", "english", tokens_and_pin),
    Kind::new("tokens-and-byte", "500 random tokens and one absent byte, in English", "english", tokens_and_byte),
    Kind::new("urls", "2,000 URLs with one prefix and a word, in English", "english", urls),
    Kind::new("indented-source", "20 indented lines, in source code", "source", indented_lines),
    Kind::new("indented-blanks", "the same lines, in a text of blanks", "source", indented_lines)
        .sought_in(Text::Run(b' ')),
    Kind::new("signatures-executable", "300 stretches of an executable, in that file", "executable", signatures),
    Kind::new("signatures-zeros", "the same, one of which begins with zeros, in zeros", "executable", signatures)
        .sought_in(Text::Run(0)),
    Kind::without_corpus("hashes", "100,000 hashes of 32 hex digits, in other hashes", hashes).sought_in(Text::Hashes),
    Kind::new("21-mers", "10,000 stretches of 21 bases, in DNA", "dna", |dna, random| {
        let spare = Vec::from_iter(stretches(dna, 21..=21, random).take(11_000));
        Ok(sample(spare.into_iter(), 10_000, random))
    }),
];

/// These two are only prepared.
pub const WAMERICAN: Kind =
    Kind::without_corpus("wamerican", "all of Debian's `wamerican`", |_, _| lines_of("english-words"));
pub const MILLION: Kind = Kind::without_corpus("million", "random needles of 64 bytes", |_, random| {
    Ok((0..1_000_000).map(|_| (0..64).map(|_| random.u8(..)).collect()).collect())
});

pub fn random_string(alphabet: &[u8], length: usize, random: &mut Rng) -> Vec<u8> {
    (0..length).map(|_| alphabet[random.usize(..alphabet.len())]).collect()
}

pub fn distinct(mut needles: Needles) -> Needles {
    let mut seen = HashSet::new();
    let mut is_new = Vec::from_iter(needles.iter().map(|needle| seen.insert(needle))).into_iter();
    needles.retain(|_| is_new.next() == Some(true));
    needles
}

/// The lines of a file that `bench/run` fetches.
fn lines_of(name: &str) -> Result<Needles> {
    let path = fetched(name);
    let text = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.lines().map(Vec::from).collect())
}

/// So many of the items, or all of them if there are fewer.
fn sample<T: Into<Vec<u8>>>(items: impl Iterator<Item = T>, count: usize, random: &mut Rng) -> Needles {
    let mut items = distinct(items.map(T::into).collect());
    random.shuffle(&mut items);
    items.truncate(count);
    items
}

/// Copies from random places, as many as the text has bytes.
fn stretches(text: &[u8], lengths: RangeInclusive<usize>, random: &mut Rng) -> impl Iterator<Item = Vec<u8>> {
    let starts = text.len().saturating_sub(*lengths.end());
    (0..starts).map(move |_| text[random.usize(..starts)..][..random.usize(lengths.clone())].to_vec())
}

fn identifiers(text: &[u8], _: &mut Rng) -> Result<Needles> {
    let names = runs(text, |letter| letter.is_ascii_alphanumeric() || letter == '_');
    Ok(commonest(names.filter(|name| !name[0].is_ascii_digit()), 60).into_iter().map(Vec::from).collect())
}

fn common_words(text: &[u8], _: &mut Rng) -> Result<Needles> {
    Ok(commonest(words(text), 200).into_iter().map(Vec::from).collect())
}

fn rare_words(text: &[u8], random: &mut Rng) -> Result<Needles> {
    let rare = by_frequency(words(text)).into_iter().filter(|&(word, count)| count == 1 && word.len() >= 6);
    Ok(sample(rare.map(|(word, _)| word), 3000, random))
}

fn english_dictionary(_: &[u8], random: &mut Rng) -> Result<Needles> {
    let entries = lines_of("english-words")?.into_iter();
    Ok(sample(entries.filter(|word| word.len() > 1 && !word.contains(&b'\'')), 25_000, random))
}

fn own_dictionary(text: &[u8], random: &mut Rng) -> Result<Needles> {
    Ok(sample(words(text), 25_000, random))
}

fn chinese_terms(_: &[u8], _: &mut Rng) -> Result<Needles> {
    let is_term = |term: &Vec<u8>| (2..=4).contains(&String::from_utf8_lossy(term).chars().count());
    Ok(lines_of("chinese-words")?.into_iter().filter(is_term).take(9000).collect())
}

fn tokens(random: &mut Rng) -> Needles {
    (0..500).map(|_| random_string(ALPHANUMERIC, random.usize(20..=40), random)).collect()
}

fn tokens_and_pin(_: &[u8], random: &mut Rng) -> Result<Needles> {
    Ok([tokens(random), vec![random_string(&HEX[..10], 4, random), random_string(ALPHANUMERIC, 7, random)]].concat())
}

fn tokens_and_byte(text: &[u8], random: &mut Rng) -> Result<Needles> {
    let absent = (1..=0x7f).find(|byte| !text.contains(byte)).context("the text has every ASCII character")?;
    Ok([tokens(random), vec![vec![absent]]].concat())
}

fn urls(text: &[u8], random: &mut Rng) -> Result<Needles> {
    let hosts = sample(lines_of("domains")?.into_iter(), 2000, random);
    let paths = sample(words(text), hosts.len(), random);
    let url = |(host, path): (&Vec<u8>, &Vec<u8>)| [b"https://www.", &host[..], b"/", path].concat();
    Ok(hosts.iter().zip(&paths).map(url).chain([b"secret".to_vec()]).collect())
}

fn indented_lines(text: &[u8], random: &mut Rng) -> Result<Needles> {
    let is_indented = |line: &&[u8]| line.starts_with(b"    ") && line.is_ascii() && line.trim_ascii().len() >= 12;
    Ok(sample(text.split(|&byte| byte == b'\n').filter(is_indented), 20, random))
}

/// None is a run of one byte, which nobody would take for a signature.
fn signatures(text: &[u8], random: &mut Rng) -> Result<Needles> {
    let is_varied = |stretch: &Vec<u8>| stretch[..4] != [0; 4] && stretch.iter().any(|&byte| byte != stretch[0]);
    let needles = Vec::from_iter(stretches(text, 16..=32, random).filter(is_varied).take(299));
    let padded = text.windows(32).find(|stretch| stretch[..16] == [0; 16] && stretch[16] != 0);
    Ok(needles.into_iter().chain(padded.map(Vec::from)).collect())
}

fn hash(random: &mut Rng) -> Vec<u8> {
    random_string(HEX, 32, random)
}

fn hashes(_: &[u8], random: &mut Rng) -> Result<Needles> {
    Ok((0..100_000).map(|_| hash(random)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn make(name: &str, corpus: &[u8], seed: u64) -> List {
        SEARCHED.iter().find(|kind| kind.name == name).unwrap().make(corpus, seed).unwrap()
    }

    #[test]
    fn words_are_chosen_by_their_frequency() {
        let text = "the turtle, the turtle and a rabbit; the ёжики".as_bytes();
        assert_eq!(make("common-words", text, 1).needles[..2], ["the".as_bytes(), b"turtle"]);
        let mut rare = make("rare-words", text, 1).needles;
        rare.sort();
        assert_eq!(rare, ["rabbit".as_bytes(), "ёжики".as_bytes()]);
        assert_eq!(make("identifiers", b"a_1(12u, x)", 1).needles, [b"a_1"]);
    }

    #[test]
    fn the_seed_decides_the_needles() {
        let tokens = |seed| make("tokens-and-byte", b"\x01 text", seed).needles;
        assert_eq!(tokens(1), tokens(1));
        assert_ne!(tokens(1), tokens(2));
        assert_eq!(tokens(1)[500..], [b"\x02"]);
    }

    #[test]
    fn one_signature_begins_with_zeros_and_none_is_found_in_zeros() {
        let corpus = [random_string(HEX, 5000, &mut Rng::with_seed(1)), vec![0; 5000]].concat().repeat(2);
        let List { needles, text, .. } = make("signatures-zeros", &corpus, 1);
        assert_eq!(needles.iter().filter(|needle| needle.starts_with(&[0; 4])).count(), 1);
        assert!(needles.iter().all(|needle| !text.starts_with(needle)));
    }

    #[test]
    fn the_first_of_equal_needles_stays() {
        assert_eq!(distinct(vec![vec![2], vec![1], vec![2]]), [[2], [1]]);
    }
}
