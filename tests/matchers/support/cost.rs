//! Counting comparisons, and the inputs that provoke the most.

use std::cell::Cell;

use fastrand::Rng;
use thimble::Algorithm;

use super::adversary;
use super::subject::{Callback, Subject, with_stream};
use super::words::{self, Word};

/// Lends `body` a comparison of bytes, and the count of calls to it.
pub fn counting<R>(body: impl FnOnce(Callback, &Cell<usize>) -> R) -> R {
    let calls = Cell::new(0);
    let compare = |a: &[u8], b: &[u8]| {
        calls.set(calls.get() + 1);
        a.cmp(b)
    };
    body(&compare, &calls)
}

/// What counting the occurrences in a text took.
pub struct Cost {
    pub occurrences: usize,
    /// All of them, whether with the text or within the needle, but none of the preparation's.
    pub comparisons: usize,
}

pub fn of_search(subject: Subject, needle: &[u8], text: &[u8]) -> Cost {
    counting(|compare, calls| {
        let occurrences = subject.with_compare(needle, 1, compare, |pattern| {
            calls.set(0);
            pattern.count(text)
        });
        Cost { occurrences, comparisons: calls.get() }
    })
}

/// The comparisons that each symbol costs, when a stream is fed one at a time.
pub fn of_each_symbol(subject: Subject, needle: &[u8], text: &[u8]) -> Vec<usize> {
    counting(|compare, calls| {
        subject.with_compare(needle, 1, compare, |pattern| {
            calls.set(0);
            with_stream(pattern, |stream| {
                let cost = |symbol| {
                    stream.feed(symbol, &mut []).unwrap();
                    calls.take()
                };
                text.chunks(1).map(cost).collect()
            })
        })
    })
}

/// Hard texts for one needle: the word families, and games against the adversary.
pub fn hard_texts(rng: &mut Rng, subject: Subject, needle: &[u8], len: usize, games: usize) -> Vec<Word> {
    let mut texts = words::texts_for(rng, needle, len);
    if !subject.needs_bytes() {
        texts.extend((0..games).map(|_| adversary::play(rng, subject, needle, len)));
    }
    texts
}

/// Visits hard pairs of a needle and a much longer text, for needles of each length.
pub fn hard_cases(subject: Subject, lens: &[usize], games: usize, mut visit: impl FnMut(&[u8], &[u8])) {
    let mut rng = Rng::with_seed(1995);
    // Ending on an occurrence makes every matcher read to the very end.
    let mut visit = |needle: &[u8], text: &[u8]| visit(needle, &[text, needle].concat());
    for &len in lens {
        let text_len = 12 * len + 200;
        let needles = if len <= 6 { words::all_words(2, len).collect() } else { words::families(&mut rng, len) };
        for needle in needles {
            hard_texts(&mut rng, subject, &needle, text_len, games).iter().for_each(|text| visit(&needle, text));
        }
        // A foreign letter after a prefix of a Fibonacci word sends KMP down the longest chain of borders.
        let needle = words::fibonacci(len);
        let dead_ends: Word = (len.saturating_sub(200)..len).flat_map(|end| [&needle[..end], b"~"].concat()).collect();
        visit(&needle, &words::periodic(&dead_ends, text_len.max(dead_ends.len())));
        if subject.algorithm == Algorithm::Economic {
            // Each match ends as soon as the needle's longest border may be forgotten, so that it is read twice.
            let ratio = 2 * subject.precision as usize + 1;
            for border in (1..(len / ratio).saturating_sub(2)).take(3 * ratio * ratio / 2) {
                let mut needle = words::spike(len, 0);
                needle[border + 1] = b'b';
                needle[2 * border + 1] = b'c';
                visit(&needle, &words::periodic(&needle[..(border + 2) * ratio], text_len));
            }
        }
    }
}
