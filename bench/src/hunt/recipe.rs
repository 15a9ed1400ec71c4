//! Near misses: a repetitive word, a needle cut from it with one letter changed, and a text of the
//! same word with changes at uneven gaps. A few numbers describe one, so that it can be drawn,
//! varied, printed and run again.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};
use fastrand::Rng;

/// Letters are numbers below this until they are spelt.
pub const LETTERS: usize = 26;
const LONGEST_PERIOD: usize = 32;
/// A needle starts within this many letters of its word's start.
const STARTS: usize = 4096;
/// The longest needle that a recipe may ask for.
const LONGEST: usize = 1 << 16;

/// Whether the Fibonacci word has its rarer letter here.
pub fn fibonacci(at: usize) -> bool {
    // The word marks where the multiples of this slope pass an integer.
    let slope = (3.0 - 5f64.sqrt()) / 2.0;
    let passed = |at: usize| (at as f64 * slope) as usize;
    passed(at + 2) > passed(at + 1)
}

pub fn thue_morse(at: usize) -> bool {
    at.count_ones() % 2 == 1
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Word {
    Run,
    /// This many letters, over and over. The recipe's seed picks them.
    Period(usize),
    Fibonacci,
    ThueMorse,
    Zimin,
    /// Two letters in no order.
    Random,
}

impl Word {
    fn draw(random: &mut Rng) -> Self {
        let period = Self::Period(spread(random, 2..=LONGEST_PERIOD));
        [Self::Run, Self::Run, period, period, Self::Fibonacci, Self::ThueMorse, Self::Zimin, Self::Random]
            [random.usize(..8)]
    }

    fn name(self) -> String {
        match self {
            Self::Run => "run".into(),
            Self::Period(period) => format!("period-{period}"),
            Self::Fibonacci => "fibonacci".into(),
            Self::ThueMorse => "thue-morse".into(),
            Self::Zimin => "zimin".into(),
            Self::Random => "random".into(),
        }
    }

    fn letters(self, size: usize, random: &mut Rng) -> Vec<u8> {
        let mut word = match self {
            Self::Run => vec![0; size],
            Self::Period(period) => {
                let root: Vec<_> = [0].into_iter().chain((2..period).map(|_| random.u8(..2))).chain([1]).collect();
                root.repeat(size.div_ceil(period))
            }
            Self::Fibonacci => (0..size).map(|at| fibonacci(at).into()).collect(),
            Self::ThueMorse => (0..size).map(|at| thue_morse(at).into()).collect(),
            Self::Zimin => (1..=size).map(|at| at.trailing_zeros() as u8).collect(),
            Self::Random => (0..size).map(|_| random.u8(..2)).collect(),
        };
        word.truncate(size);
        word
    }
}

/// A number whose logarithm is drawn evenly.
pub fn spread(random: &mut Rng, range: RangeInclusive<usize>) -> usize {
    let (low, high) = (*range.start() as f64, *range.end() as f64 + 1.0);
    ((low * (high / low).powf(random.f64())) as usize).clamp(*range.start(), *range.end())
}

/// A number near this one.
pub fn nudged(random: &mut Rng, number: usize) -> usize {
    let step = spread(random, 1..=number / 2 + 1);
    if random.bool() { number + step } else { number.saturating_sub(step) }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    word: Word,
    /// The needle's length, where it starts in the word, and which of its letters is changed.
    pub length: usize,
    start: usize,
    changed: usize,
    /// The text's changes are `gap` to `gap + slack` letters apart.
    gap: usize,
    slack: usize,
    /// A change gives the word's other letter, or else one that is foreign to it. Bit 0 asks for a
    /// foreign letter in the needle, and bit 1 in the text.
    foreign: usize,
    /// Decides the gaps, a period's letters, and the spelling: searchers guess which letters are rare.
    pub seed: usize,
}

impl Recipe {
    pub fn draw(random: &mut Rng, lengths: &RangeInclusive<usize>) -> Self {
        let length = spread(random, lengths.clone());
        let gap = spread(random, 1..=2 * length);
        Self {
            word: Word::draw(random),
            length,
            start: random.usize(..STARTS),
            changed: random.usize(..length),
            gap,
            slack: spread(random, 1..=2 * gap),
            foreign: [0, 0, 0, 1, 2, 3][random.usize(..6)],
            seed: random.usize(..10_000),
        }
    }

    /// A recipe that differs from this one in a number or two.
    pub fn varied(mut self, random: &mut Rng, lengths: &RangeInclusive<usize>) -> Self {
        let fresh = Self::draw(random, lengths);
        for _ in 0..random.usize(1..=2) {
            match random.u8(..12) {
                0 | 1 => {
                    let length = nudged(random, self.length).clamp(*lengths.start(), *lengths.end());
                    (self.length, self.changed) = (length, self.changed * length / self.length);
                }
                2 => self.changed = nudged(random, self.changed).min(self.length - 1),
                3 => self.changed = random.usize(..self.length),
                4 | 5 => self.gap = nudged(random, self.gap).max(1),
                6 | 7 => self.slack = nudged(random, self.slack),
                8 => self.start = fresh.start,
                9 => self.seed = fresh.seed,
                10 => self.foreign = fresh.foreign,
                _ => self.word = fresh.word,
            }
        }
        self
    }

    /// A text of `size` lower-case letters, and the needle.
    pub fn cook(&self, size: usize) -> (Vec<u8>, Vec<u8>) {
        let mut random = Rng::with_seed(self.seed as u64);
        let mut spelling: Vec<_> = (b'a'..=b'z').collect();
        random.shuffle(&mut spelling);
        let (_, mut text, mut needle) = self.letters(size, &mut random);
        text.iter_mut().chain(&mut needle).for_each(|letter| *letter = spelling[usize::from(*letter)]);
        (text, needle)
    }

    /// The word, a text of `size` letters, and the needle, before they are spelt.
    pub fn letters(&self, size: usize, random: &mut Rng) -> (Vec<u8>, Vec<u8>, Vec<u8>) {
        let change = |letter: &mut u8, bit: usize| {
            *letter = if self.foreign >> bit & 1 == 1 { LETTERS as u8 - 1 } else { other_letter(*letter) };
        };
        let word = self.word.letters(size.max(self.start + self.length), random);
        let (mut text, mut needle) = (word[..size].to_vec(), word[self.start..][..self.length].to_vec());
        change(&mut needle[self.changed], 0);
        let mut at = self.gap - 1;
        while let Some(letter) = text.get_mut(at) {
            change(letter, 1);
            at += self.gap + random.usize(..=self.slack);
        }
        (word, text, needle)
    }
}

/// The second letter for the first, and the first for any other.
pub fn other_letter(letter: u8) -> u8 {
    u8::from(letter == 0)
}

/// Reads the next part of a recipe, which must be `key=VALUE`.
pub fn field<'a, T: FromStr>(parts: &mut impl Iterator<Item = &'a str>, key: &str) -> Result<T> {
    let value = parts.next().and_then(|part| part.strip_prefix(key)?.strip_prefix('=')?.parse().ok());
    value.with_context(|| format!("expected {key}= and a value for it"))
}

const FIELDS: [&str; 7] = ["m", "start", "changed", "gap", "slack", "foreign", "seed"];

impl fmt::Display for Recipe {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = [self.length, self.start, self.changed, self.gap, self.slack, self.foreign, self.seed];
        out.write_str(&self.word.name())?;
        FIELDS.iter().zip(numbers).try_for_each(|(key, number)| write!(out, ",{key}={number}"))
    }
}

impl FromStr for Recipe {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parts = text.split(',');
        let name = parts.next().unwrap_or_default();
        let words = [Word::Run, Word::Fibonacci, Word::ThueMorse, Word::Zimin, Word::Random];
        let mut words = words.into_iter().chain((2..=LONGEST_PERIOD).map(Word::Period));
        let word = words.find(|word| word.name() == name).with_context(|| format!("no word is called {name}"))?;
        let mut numbers = [0; FIELDS.len()];
        for (key, number) in FIELDS.iter().zip(&mut numbers) {
            *number = field::<u32>(&mut parts, key)? as usize;
        }
        let [length, start, changed, gap, slack, foreign, seed] = numbers;
        ensure!(parts.next().is_none(), "expected nothing after the seed");
        ensure!(changed < length && length <= LONGEST, "expected changed < m <= {LONGEST}");
        ensure!(start < STARTS && gap > 0 && foreign < 4, "expected start < {STARTS}, gap > 0 and foreign < 4");
        Ok(Self { word, length, start, changed, gap, slack, foreign, seed })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recipe_gives_what_it_says() {
        let recipe: Recipe = "run,m=1024,start=0,changed=512,gap=23,slack=5,foreign=0,seed=1".parse().unwrap();
        let (text, needle) = recipe.cook(10_000);
        let (usual, odd) = (needle[0], needle[512]);
        assert_eq!(needle, [vec![usual; 512], vec![odd], vec![usual; 511]].concat());
        let changes: Vec<_> = (0..text.len()).filter(|&at| text[at] == odd).collect();
        let gaps = || changes.windows(2).map(|pair| pair[1] - pair[0]);
        assert_eq!((gaps().min(), gaps().max()), (Some(23), Some(28)));
    }

    #[test]
    fn every_recipe_can_be_printed_and_read_again() {
        let (mut random, lengths) = (Rng::with_seed(1), 8..=2048);
        let mut recipe = Recipe::draw(&mut random, &lengths);
        for _ in 0..300 {
            recipe = recipe.varied(&mut random, &lengths);
            assert_eq!(recipe.to_string().parse::<Recipe>().unwrap(), recipe);
            assert!(lengths.contains(&recipe.cook(100).1.len()));
        }
        assert!("run,m=8,start=0,changed=8,gap=1,slack=0,foreign=0,seed=1".parse::<Recipe>().is_err());
    }
}
