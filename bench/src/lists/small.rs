//! The small sets that most programs search for: delimiters, bytes to escape, and a few words.

use anyhow::Result;
use fastrand::Rng;

use super::pools::Pools;
use super::{Kind, Needles, sample};
use crate::corpus::{commonest, words};

/// How much of a text is read to tell what is rare in it.
const SAMPLE: usize = 200_000;

pub const SMALL: &[Kind] = &[
    Kind::new("line-ends", "CR LF, CR and LF, in English", "english", |_, _| each_word("\r\n \r \n")),
    Kind::new("csv", "the four bytes of CSV, in English", "english", |_, _| each_byte(*b",\"\r\n")),
    Kind::new("html", "the five bytes that HTML escapes, in Russian", "russian", |_, _| each_byte(*b"<>&\"'")),
    Kind::new("json", "the 34 bytes that JSON escapes, in English", "english", |_, _| {
        each_byte((0..32).chain(*b"\"\\"))
    }),
    Kind::new("nul-and-esc", "NUL and ESC, in English", "english", |_, _| each_byte([0, 0x1b])),
    Kind::new("controls", "30 control bytes, in source code", "source", |_, _| {
        each_byte((0..32).chain([0x7f]).filter(|byte| !b"\t\n\r".contains(byte)))
    }),
    Kind::new("marks", "eight rare punctuation marks, in English", "english", |_, _| each_byte(*b"!#$%<@|~")),
    Kind::new("log-levels", "four log levels, in English", "english", |_, _| each_word("ERROR WARN FATAL PANIC")),
    Kind::new("token-prefixes", "ten prefixes of access tokens, in English", "english", |_, _| {
        each_word("ghp_ gho_ github_pat_ glpat- xoxb- xoxp- sk_live_ AKIA AIza npm_")
    }),
    Kind::new("russian-words", "three Russian words, in English", "english", |_, _| each_word("ошибка пароль время")),
    Kind::new("short-words", "40 words of 2 to 4 letters, in source code", "source", |text, random| {
        Ok(sample(commonest(words(text).filter(|word| word.len() <= 4), 200).into_iter(), 40, random))
    }),
    Kind::new("100-words", "100 of the 5,000 commonest words, in English", "english", |text, random| {
        Ok(sample(commonest(words(text), 5000).into_iter(), 100, random))
    }),
    Kind::new("digits", "the ten digits, in source code", "source", |_, _| each_byte(b'0'..=b'9')),
    Kind::new("keywords", "12 keywords, in source code", "source", |_, _| {
        each_word("if else for while return const static struct class template typedef inline")
    }),
    Kind::new("russian-names", "five Russian names, in Russian", "russian", |_, _| {
        each_word("Пушкин Толстой Чехов Москва Россия")
    }),
    Kind::new("restriction-sites", "six sites at which enzymes cut, in DNA", "dna", |_, _| {
        each_word("GAATTC GGATCC AAGCTT CTGCAG GTCGAC GCGGCCGC")
    }),
    Kind::new("names-in-z", "five names that end in z, in English", "english", |_, _| {
        each_word("Lopez Fritz Schwartz Diaz Moritz")
    }),
    Kind::new("rare-32x1", "32 rare bytes, in English", "english", rare::<32, 1>),
    Kind::new("rare-48x1", "48 rare bytes, in English", "english", rare::<48, 1>),
    Kind::new("rare-64x1", "64 rare bytes, in English", "english", rare::<64, 1>),
    Kind::new("rare-32x2", "32 rare strings of 2 bytes, in English", "english", rare::<32, 2>),
    Kind::new("rare-48x2", "48 rare strings of 2 bytes, in English", "english", rare::<48, 2>),
    Kind::new("rare-64x2", "64 rare strings of 2 bytes, in English", "english", rare::<64, 2>),
    Kind::new("rare-32x4", "32 rare strings of 4 bytes, in English", "english", rare::<32, 4>),
    Kind::new("rare-48x4", "48 rare strings of 4 bytes, in English", "english", rare::<48, 4>),
    Kind::new("rare-64x4", "64 rare strings of 4 bytes, in English", "english", rare::<64, 4>),
];

fn each_byte(bytes: impl IntoIterator<Item = u8>) -> Result<Needles> {
    Ok(bytes.into_iter().map(|byte| vec![byte]).collect())
}

fn each_word(words: &str) -> Result<Needles> {
    Ok(words.split(' ').map(Vec::from).collect())
}

/// A text has few rare bytes, so absent needles make up the count.
fn rare<const COUNT: usize, const LENGTH: usize>(text: &[u8], random: &mut Rng) -> Result<Needles> {
    let pools = Pools::new(&text[..text.len().min(SAMPLE)], LENGTH);
    Ok(pools.rare(random).into_iter().chain(pools.absent(random)).take(COUNT).collect())
}
