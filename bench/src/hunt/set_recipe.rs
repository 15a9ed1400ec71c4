//! Near misses for a set. A recipe for one needle gives the text and the longest needle. This adds the other needles,
//! the spelling, the set's flags and the call.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use clap::ValueEnum;
use fastrand::Rng;

use super::recipe::{Recipe, field, nudged, spread};
use crate::thimble::IGNORE_ASCII_CASE;
use crate::thimble_set::{COVER_OVERLAPS, Call, EVERY_OCCURRENCE, IGNORE_UTF8_CASE, WHOLE_WORDS};

/// The longest needle's length in letters, and how many others there are.
const LENGTHS: RangeInclusive<usize> = 2..=4096;
const OTHERS: RangeInclusive<usize> = 1..=1000;

/// Which occurrences the set reports.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Mode {
    Longest,
    Cover,
    Every,
}

/// Which case it ignores.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Case {
    Exact,
    Ascii,
    Utf8,
}

/// What the other needles are.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Family {
    /// Stretches of the word, each with one letter changed.
    Misses,
    /// Stretches of the word as they are, so that they occur, overlap and nest.
    Hits,
    /// Prefixes of the longest needle, each with its last letter changed.
    Prefixes,
    Suffixes,
    /// Random words of two letters.
    Random,
}

/// One more needle, unlike the rest.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Stray {
    None,
    /// A letter that is not in the text.
    Absent,
    /// The word's commonest letter.
    Common,
    /// That letter, and then an absent one.
    Pair,
    /// The pair, and also a needle of 4,096 different characters.
    Varied,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Alphabet {
    Latin,
    /// Begins with `k` and `s`, which equal characters of other lengths when UTF-8 case is ignored.
    Kelvin,
    /// These have characters of 2, 3 and 4 bytes.
    Cyrillic,
    Vietnamese,
    Deseret,
}

/// Where words end.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Breaks {
    None,
    /// The second letter is a blank.
    Blank,
    /// A blank stands between any two letters.
    Spaced,
    /// In the text, the second letter is a byte that begins a character and does not end it.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SetRecipe {
    pub call: Call,
    pub mode: Mode,
    pub case: Case,
    pub whole_words: bool,
    pub family: Family,
    /// How many other needles there are at most, and the range of their lengths in letters.
    pub others: usize,
    pub shortest: usize,
    pub longest: usize,
    pub stray: Stray,
    pub alphabet: Alphabet,
    pub breaks: Breaks,
    pub base: Recipe,
}

pub fn any<T: ValueEnum + Copy>(random: &mut Rng) -> T {
    T::value_variants()[random.usize(..T::value_variants().len())]
}

impl SetRecipe {
    /// A recipe for exact, leftmost-longest matches by this call.
    pub fn draw(random: &mut Rng, call: Call) -> Self {
        let base = Recipe::draw(random, &LENGTHS);
        let shortest = spread(random, 1..=base.length);
        Self {
            call,
            mode: Mode::Longest,
            case: Case::Exact,
            whole_words: false,
            family: any(random),
            others: spread(random, OTHERS),
            shortest,
            longest: spread(random, shortest..=base.length),
            stray: any(random),
            // Letters of one byte take the most steps for a text's size.
            alphabet: if random.bool() { Alphabet::Latin } else { any(random) },
            breaks: any(random),
            base,
        }
    }

    /// A recipe for the same call and flags that differs in one other respect.
    pub fn varied(mut self, random: &mut Rng) -> Self {
        match random.u8(..11) {
            0 => self.family = any(random),
            1 => self.others = nudged(random, self.others).min(*OTHERS.end()),
            2 => self.shortest = nudged(random, self.shortest),
            3 => self.longest = nudged(random, self.longest),
            4 => self.stray = any(random),
            5 => self.alphabet = any(random),
            6 => self.breaks = any(random),
            _ => self.base = self.base.varied(random, &LENGTHS),
        }
        self.longest = self.longest.clamp(1, self.base.length);
        self.shortest = self.shortest.clamp(1, self.longest);
        self
    }

    pub fn flags(&self) -> u32 {
        let mode = match self.mode {
            Mode::Longest => 0,
            Mode::Cover => COVER_OVERLAPS,
            Mode::Every => EVERY_OCCURRENCE,
        };
        let case = match self.case {
            Case::Exact => 0,
            Case::Ascii => IGNORE_ASCII_CASE,
            Case::Utf8 => IGNORE_UTF8_CASE,
        };
        mode | case | if self.whole_words { WHOLE_WORDS } else { 0 }
    }
}

fn name(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
}

fn named<'a, T: ValueEnum>(parts: &mut impl Iterator<Item = &'a str>, key: &str) -> Result<T> {
    let value: String = field(parts, key)?;
    T::from_str(&value, false).ok().with_context(|| format!("no {key} is called {value}"))
}

impl fmt::Display for SetRecipe {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { call, whole_words, others, shortest, longest, base, .. } = self;
        write!(out, "call={},", call.name())?;
        call.chunk().map_or(Ok(()), |size| write!(out, "chunk={size},"))?;
        write!(out, "mode={},case={},words={whole_words},", name(self.mode), name(self.case))?;
        write!(out, "family={},others={others},shortest={shortest},longest={longest},", name(self.family))?;
        write!(out, "stray={},alphabet={},breaks={},{base}", name(self.stray), name(self.alphabet), name(self.breaks))
    }
}

impl FromStr for SetRecipe {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = &mut text.split(',');
        let call = match &*field::<String>(parts, "call")? {
            "find_all" => Call::FindAll,
            "split" => Call::Split(field(parts, "chunk")?),
            "feed" => Call::Feed(field(parts, "chunk")?),
            other => bail!("no call is called {other}"),
        };
        let recipe = Self {
            call,
            mode: named(parts, "mode")?,
            case: named(parts, "case")?,
            whole_words: field(parts, "words")?,
            family: named(parts, "family")?,
            others: field(parts, "others")?,
            shortest: field(parts, "shortest")?,
            longest: field(parts, "longest")?,
            stray: named(parts, "stray")?,
            alphabet: named(parts, "alphabet")?,
            breaks: named(parts, "breaks")?,
            base: Vec::from_iter(parts).join(",").parse()?,
        };
        let Self { mode, shortest, longest, base, .. } = recipe;
        ensure!(call.chunk() != Some(0), "expected chunk > 0");
        ensure!(mode != Mode::Every || !matches!(call, Call::Split(_)), "every occurrence cannot be split");
        ensure!(0 < shortest && shortest <= longest && longest <= base.length, "expected 0 < shortest <= longest <= m");
        Ok(recipe)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_recipe_can_be_printed_and_read_again() {
        let mut random = Rng::with_seed(1);
        for call in [Call::FindAll, Call::Split(2), Call::Feed(1500)] {
            let mut recipe = SetRecipe { case: Case::Utf8, whole_words: true, ..SetRecipe::draw(&mut random, call) };
            for _ in 0..300 {
                recipe = recipe.varied(&mut random);
                assert_eq!(recipe.to_string().parse::<SetRecipe>().unwrap(), recipe);
            }
        }
    }

    #[test]
    fn a_recipe_that_cannot_be_run_is_refused() {
        let good = SetRecipe::draw(&mut Rng::with_seed(1), Call::Split(2)).to_string();
        for (old, new) in [("chunk=2", "chunk=0"), ("mode=longest", "mode=every"), ("shortest=", "shortest=9999")] {
            assert!(good.replace(old, new).parse::<SetRecipe>().is_err(), "{new}");
        }
    }
}
