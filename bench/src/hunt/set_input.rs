//! Makes the text and the needles of a set's recipe, and counts their matches without Thimble.

use aho_corasick::AhoCorasick;
use anyhow::Result;
use fastrand::Rng;

use super::recipe::{LETTERS, other_letter};
use super::set_recipe::{Alphabet, Breaks, Case, Family, Mode, SetRecipe, Stray};
use crate::lists::{Needles, distinct};

/// Until they are spelt, letters are the numbers below `LETTERS`. No text has this one.
const ABSENT: u8 = LETTERS as u8 - 2;
/// These two symbols are not letters.
const BLANK: u8 = LETTERS as u8;
const BROKEN: u8 = BLANK + 1;

/// The other needles have at most this many letters in all, so that a set is prepared about as fast as it is searched.
const OTHERS_LETTERS: usize = 1 << 15;

pub struct SetInput {
    pub text: Vec<u8>,
    pub needles: Needles,
    recipe: SetRecipe,
    /// The text and the needles before they were spelt.
    symbols: (Vec<u8>, Needles),
}

impl SetInput {
    /// An input whose text has about so many bytes.
    pub fn new(recipe: SetRecipe, bytes: usize) -> Self {
        let mut random = Rng::with_seed(recipe.base.seed as u64);
        let spellings = spellings(recipe, &mut random);
        let width = spellings[0][0].len() + usize::from(recipe.breaks == Breaks::Spaced);
        let (word, text, longest) = recipe.base.letters(bytes / width, &mut random);

        let mut needles = others(recipe, &word, &longest, &mut random);
        needles.push(longest);
        needles.extend(match recipe.stray {
            Stray::None => None,
            Stray::Absent => Some(vec![ABSENT]),
            Stray::Common => Some(vec![0]),
            Stray::Pair | Stray::Varied => Some(vec![0, ABSENT]),
        });
        let needles = distinct(needles.iter().map(|needle| with_breaks(needle, recipe.breaks, 1)).collect());
        let symbols = (with_breaks(&text, recipe.breaks, BROKEN), needles);

        let mut text = Vec::with_capacity(2 * bytes);
        for forms in symbols.0.iter().map(|&symbol| &spellings[usize::from(symbol)]) {
            text.extend(&forms[random.usize(..forms.len())]);
        }
        let spell =
            |needle: &Vec<u8>| needle.iter().flat_map(|&symbol| &spellings[usize::from(symbol)][0]).copied().collect();
        let varied = (recipe.stray == Stray::Varied).then(|| String::from_iter('\u{1000}'..='\u{1fff}').into_bytes());
        Self { text, needles: symbols.1.iter().map(spell).chain(varied).collect(), recipe, symbols }
    }

    /// The count that the set should give, from every occurrence among the symbols.
    pub fn count(&self) -> Result<usize> {
        let (text, needles) = &self.symbols;
        let is_letter = |at: usize| text.get(at).is_some_and(|&symbol| symbol < BLANK);
        let (mut occurrences, mut longest) = (0, vec![0; text.len()]);
        for found in AhoCorasick::new(needles)?.find_overlapping_iter(text) {
            if !(self.recipe.whole_words && (is_letter(found.start().wrapping_sub(1)) || is_letter(found.end()))) {
                occurrences += 1;
                longest[found.start()] = found.len().max(longest[found.start()]);
            }
        }
        let (mut at, mut matches) = (0, 0);
        while let Some(&length) = longest.get(at) {
            (at, matches) = (at + length.max(1), matches + usize::from(length > 0));
        }
        Ok(if self.recipe.mode == Mode::Every { occurrences } else { matches })
    }
}

fn others(recipe: SetRecipe, word: &[u8], longest: &[u8], random: &mut Rng) -> Needles {
    let needle = |_| {
        let length = random.usize(recipe.shortest..=recipe.longest);
        let mut needle = match recipe.family {
            Family::Misses | Family::Hits => word[random.usize(..=word.len() - length)..][..length].to_vec(),
            Family::Prefixes => longest[..length].to_vec(),
            Family::Suffixes => longest[longest.len() - length..].to_vec(),
            Family::Random => (0..length).map(|_| random.u8(..2)).collect(),
        };
        let changed = match recipe.family {
            Family::Misses => random.usize(..length),
            Family::Prefixes => length - 1,
            _ => return needle,
        };
        needle[changed] = other_letter(needle[changed]);
        needle
    };
    (0..recipe.others.min(2 * OTHERS_LETTERS / (recipe.shortest + recipe.longest))).map(needle).collect()
}

/// `broken` is what the second letter becomes under `Breaks::Broken`.
fn with_breaks(letters: &[u8], breaks: Breaks, broken: u8) -> Vec<u8> {
    let second_as = |symbol| letters.iter().map(|&letter| if letter == 1 { symbol } else { letter }).collect();
    match breaks {
        Breaks::None => letters.into(),
        Breaks::Blank => second_as(BLANK),
        Breaks::Spaced => letters.iter().flat_map(|&letter| [BLANK, letter]).skip(1).collect(),
        Breaks::Broken => second_as(broken),
    }
}

/// For each symbol, the ways to spell it that the set takes for equal. Needles have the first.
fn spellings(recipe: SetRecipe, random: &mut Rng) -> Vec<Vec<Vec<u8>>> {
    let mut letters: Vec<char> = match recipe.alphabet {
        Alphabet::Latin => ('a'..='z').collect(),
        Alphabet::Kelvin => "ksabcdefghijlmnopqrtuvwxyz".chars().collect(),
        Alphabet::Cyrillic => ('а'..).take(LETTERS).collect(),
        Alphabet::Vietnamese => ('ạ'..).step_by(2).take(LETTERS).collect(),
        Alphabet::Deseret => ('\u{10428}'..).take(LETTERS).collect(),
    };
    // Searchers guess which letters are rare.
    random.shuffle(&mut letters[if recipe.alphabet == Alphabet::Kelvin { 2 } else { 0 }..]);
    let is_folded = |form: &char| recipe.case == Case::Utf8 || (recipe.case == Case::Ascii && form.is_ascii());
    let forms = |letter: char| {
        let longer = [('k', '\u{212a}'), ('s', 'ſ')].into_iter().filter(|pair| pair.0 == letter).map(|pair| pair.1);
        let others = letter.to_uppercase().chain(longer).filter(is_folded);
        [letter].into_iter().chain(others).map(|form| form.to_string().into_bytes()).collect()
    };
    letters.into_iter().map(forms).chain([vec![vec![b' ']], vec![vec![0xe1]]]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The needles are `a a a`, with its last letter changed, and some of `a` and `a a`, in a run of 10 letters.
    fn input(flags: &str, spelling: &str) -> SetInput {
        let others = "family=hits,others=20,shortest=1,longest=2,stray=none";
        let base = "run,m=3,start=0,changed=2,gap=99,slack=0,foreign=0,seed=1";
        SetInput::new(format!("call=find_all,{flags},{others},{spelling},{base}").parse().unwrap(), 20)
    }

    #[test]
    fn a_recipe_gives_what_it_says() {
        let mut input = input("mode=longest,case=exact,words=false", "alphabet=kelvin,breaks=spaced");
        input.needles.sort();
        assert_eq!(input.needles, [&b"k"[..], b"k k", b"k k s"]);
        assert_eq!(input.text, b"k k k k k k k k k k");
    }

    #[test]
    fn the_count_follows_the_flags() {
        let count = |flags, breaks| input(flags, breaks).count().unwrap();
        let (spaced, joined) = ("alphabet=latin,breaks=spaced", "alphabet=cyrillic,breaks=none");
        assert_eq!(count("mode=longest,case=exact,words=true", spaced), 5);
        assert_eq!(count("mode=every,case=exact,words=true", spaced), 10 + 9);
        assert_eq!(count("mode=cover,case=utf8,words=false", joined), 5);
        assert_eq!(count("mode=every,case=utf8,words=true", joined), 0);
    }

    #[test]
    fn the_text_has_the_forms_that_the_set_ignores() {
        let forms = |case| {
            let text = input(&format!("mode=longest,case={case},words=false"), "alphabet=kelvin,breaks=none").text;
            String::from_iter(std::collections::BTreeSet::from_iter(String::from_utf8(text).unwrap().chars()))
        };
        assert_eq!(["exact", "ascii", "utf8"].map(forms), ["k", "Kk", "Kk\u{212a}"]);
    }
}
