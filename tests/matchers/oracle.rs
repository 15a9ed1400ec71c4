//! Brute force, and the checks of every call against it.

use fastrand::Rng;
use thimble::{Algorithm, Compare, Pattern};

use crate::support::subject::{Subject, with_stream};
use crate::support::words::overhangs;

/// Every matcher, at each precision that takes a different path on needles of up to some hundreds of symbols.
const MATCHERS: [Subject; 16] = [
    Subject::new(Algorithm::Sampling, 0),
    Subject::new(Algorithm::Economic, 0),
    Subject::new(Algorithm::Economic, 1),
    Subject::new(Algorithm::Economic, 2),
    Subject::new(Algorithm::Ordered, 0),
    Subject::new(Algorithm::RealtimeOrdered, 0),
    Subject::new(Algorithm::Kmp, 0),
    Subject::new(Algorithm::RealtimeKmp, 0),
    Subject::new(Algorithm::Realtime, 0),
    Subject::new(Algorithm::Realtime, 3),
    Subject::new(Algorithm::Realtime, 16),
    Subject::new(Algorithm::Realtime, u32::MAX),
    Subject::new(Algorithm::Automaton, 0),
    Subject::new(Algorithm::BoyerMoore, 0),
    Subject::new(Algorithm::RabinKarp, 0),
    Subject::new(Algorithm::Naive, 0),
];

/// `subject`, with overlaps and without.
pub fn both_ways(subject: Subject) -> [Subject; 2] {
    [true, false].map(|overlap| Subject { overlap, ..subject })
}

pub fn subjects() -> impl Iterator<Item = Subject> {
    MATCHERS.into_iter().flat_map(both_ways)
}

pub fn occurrences(needle: &[u8], text: &[u8], overlap: bool) -> Vec<usize> {
    let mut starts: Vec<usize> = Vec::new();
    for (start, window) in text.windows(needle.len()).enumerate() {
        if window == needle && (overlap || starts.last().is_none_or(|last| last + needle.len() <= start)) {
            starts.push(start);
        }
    }
    starts
}

/// A search, with one byte for each symbol.
#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    pub subject: Subject,
    pub needle: &'a [u8],
    pub text: &'a [u8],
}

impl Case<'_> {
    /// Checks every call that the matcher serves. `pattern` and `text` spell the case in any alphabet.
    pub fn check<C: Compare + Copy>(self, rng: &mut Rng, pattern: &Pattern<C>, text: &[u8]) {
        let expected = occurrences(self.needle, self.text, self.subject.overlap);
        assert_eq!(pattern.find(text), expected.first().copied(), "find: {self:?}");
        let last = self.text.windows(self.needle.len()).rposition(|window| window == self.needle);
        assert_eq!(pattern.rfind(text), last, "rfind: {self:?}");
        assert_eq!(pattern.count(text), expected.len(), "count: {self:?}");
        let mut offsets = vec![usize::MAX; if rng.bool() { expected.len() } else { rng.usize(..=expected.len()) }];
        assert_eq!(pattern.find_all(text, &mut offsets), expected.len(), "find_all: {self:?}");
        assert_eq!(offsets, expected[..offsets.len()], "find_all: {self:?}");
        if self.subject.streams() && !text.is_empty() {
            self.check_stream(rng, pattern, text, &expected);
        }
    }

    /// Cuts the text at random, and checks each call's matches, where it stops, and what is then pending.
    fn check_stream<C: Compare + Copy>(self, rng: &mut Rng, pattern: &Pattern<C>, text: &[u8], expected: &[usize]) {
        let (width, needle_len) = (text.len() / self.text.len(), self.needle.len());
        let longest_chunk = [1 + self.text.len() / 300, 7 + needle_len / 8, 2 * needle_len][rng.usize(..3)];
        let (mut at, mut reported) = (0, 0);
        with_stream(pattern, |stream| {
            while at < self.text.len() {
                let mut end = self.text.len().min(at + rng.usize(..=longest_chunk));
                // A copy that is gone by the next call.
                let chunk = text[at * width..end * width].to_vec();
                let offsets = &mut [u64::MAX; 3][..rng.usize(..=3)];
                let mut due = &expected[reported..expected.partition_point(|start| start + needle_len <= end)];
                if !offsets.is_empty() && due.len() >= offsets.len() {
                    due = &due[..offsets.len()];
                    end = due[due.len() - 1] + needle_len;
                }
                let fed = stream.feed(&chunk, offsets).unwrap();
                assert_eq!((fed.matches, fed.consumed), (due.len(), end - at), "feed at {at}: {self:?}");
                assert!(offsets.iter().zip(due).all(|(&got, &start)| got == start as u64), "at {at}: {self:?}");
                (at, reported) = (end, reported + due.len());

                let last_end = expected[..reported].last().map_or(0, |start| start + needle_len);
                let open = &self.text[if self.subject.overlap { 0 } else { last_end }..at];
                assert_eq!(stream.pending(), overhangs(self.needle, open).next().unwrap_or(0), "at {at}: {self:?}");
            }
        });
    }
}
