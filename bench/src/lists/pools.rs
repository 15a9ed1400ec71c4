//! Needles of one length, drawn by how often a text holds them.

use std::collections::HashSet;

use fastrand::Rng;

use super::{Needles, distinct};
use crate::corpus::{by_frequency, words};

/// The most needles in a pool.
pub const POOL: usize = 256;

/// A rare needle occurs at most once in this many bytes.
const RARE: usize = 5000;

/// Draws from a text's stretches of one length. A pool's needles differ, and its first few are a fair draw too.
pub struct Pools<'a> {
    text: &'a [u8],
    length: usize,
    /// Each stretch and its count, the commonest first.
    stretches: Vec<(&'a [u8], usize)>,
    present: HashSet<&'a [u8]>,
}

impl<'a> Pools<'a> {
    pub fn new(text: &'a [u8], length: usize) -> Self {
        let stretches = by_frequency(text.windows(length));
        Self { text, length, present: stretches.iter().map(|&(stretch, _)| stretch).collect(), stretches }
    }

    /// The commonest stretches, roughly in that order.
    pub fn common(&self, random: &mut Rng) -> Needles {
        let ranked = self.stretches.iter().take(2 * POOL).zip(1..);
        let mut ranked = Vec::from_iter(ranked.map(|(&(stretch, _), rank)| (rank * random.u32(10..80), stretch)));
        ranked.sort_unstable();
        pool(ranked.into_iter().map(|(_, stretch)| stretch.into()))
    }

    pub fn rare(&self, random: &mut Rng) -> Needles {
        let rare = self.stretches.iter().filter(|(_, count)| count * RARE <= self.text.len());
        shuffled(rare.map(|&(stretch, _)| stretch).collect(), random)
    }

    /// Stretches with one byte changed, so that the text does not hold them. Where it can, the new byte is the text's.
    pub fn absent(&self, random: &mut Rng) -> Needles {
        let changed = (0..16 * POOL).filter_map(|_| {
            let mut needle = random.choice(&self.stretches)?.0.to_vec();
            let byte = if self.length == 1 { random.u8(..) } else { *random.choice(self.text)? };
            needle[random.usize(..self.length)] = byte;
            Some(needle)
        });
        pool(changed.filter(|needle| !self.present.contains(&needle[..])))
    }

    /// Stretches of another text's words that are in another script: outside ASCII if most of this text is in it.
    pub fn foreign(&self, other: &[u8], random: &mut Rng) -> Needles {
        let is_ascii = is_mostly_ascii(self.text);
        let stretches =
            words(other).filter(|word| word.is_ascii() != is_ascii).flat_map(|word| word.windows(self.length));
        shuffled(by_frequency(stretches).into_iter().map(|(stretch, _)| stretch).collect(), random)
    }
}

pub fn is_mostly_ascii(text: &[u8]) -> bool {
    2 * text.iter().filter(|byte| byte.is_ascii()).count() > text.len()
}

/// A pool in which each needle comes from any of these that has one left.
pub fn mixed(pools: &[Needles], random: &mut Rng) -> Needles {
    let mut rests = Vec::from_iter(pools.iter().map(|pool| pool.iter()));
    pool((0..16 * POOL).filter_map(|_| random.choice(&mut rests)?.next().cloned()))
}

fn shuffled(mut stretches: Vec<&[u8]>, random: &mut Rng) -> Needles {
    random.shuffle(&mut stretches);
    pool(stretches.into_iter().take(POOL).map(Vec::from))
}

fn pool(needles: impl Iterator<Item = Vec<u8>>) -> Needles {
    let mut needles = distinct(needles.collect());
    needles.truncate(POOL);
    needles
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pools_are_what_they_are_called() {
        let (text, random) = (["abc".repeat(RARE), "xy".into()].concat(), &mut Rng::with_seed(1));
        let pools = Pools::new(text.as_bytes(), 2);
        let mut rare = pools.rare(random);
        rare.sort();
        assert_eq!(rare, [b"cx", b"xy"]);
        assert!(!rare.contains(&pools.common(random)[0]));
        let absent = pools.absent(random);
        assert!(
            absent.len() > 5 && absent.iter().all(|needle| memchr::memmem::find(text.as_bytes(), needle).is_none())
        );
        assert_eq!(pools.foreign("an яя".as_bytes(), random).len(), 2);
        assert_eq!(Pools::new(text.as_bytes(), 1).absent(random).len(), 256 - 5);
        assert_eq!(mixed(&[rare, absent.clone()], random).len(), 2 + absent.len());
    }
}
