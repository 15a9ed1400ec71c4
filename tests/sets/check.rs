//! Holds a set to every promise, on one text. The fuzz target uses this too.

#[path = "../support/replacing.rs"]
mod replacing;

use replacing::{calls_of, replace_in_chunks};
use thimble::{Error, Match, Set, SetFeed, SetPiece, SetReplacer, SetStream, StreamMatch};

use super::oracle::{Answers, Case, Oracle};

/// Runs `test` with the oracle's set, in a dirty workspace at an odd address.
pub fn with_set<T>(oracle: &Oracle, test: impl FnOnce(&Set) -> T) -> T {
    let mut workspace = vec![0xA5; 1 + Set::workspace_size(&oracle.needles, oracle.options()).unwrap()];
    test(&Set::new(&oracle.needles, oracle.options(), &mut workspace[1..]).unwrap())
}

pub struct Subject<'a> {
    oracle: &'a Oracle,
    set: &'a Set<'a>,
    text: &'a [u8],
    answers: Answers,
}

/// Names the input if a check fails.
impl Drop for Subject<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let needles: Vec<_> = self.oracle.needles.iter().map(|needle| needle.escape_ascii().to_string()).collect();
            eprintln!("{needles:?}, {:?}, in \"{}\"", self.oracle.options(), self.text.escape_ascii());
        }
    }
}

impl<'a> Subject<'a> {
    pub fn new(oracle: &'a Oracle, set: &'a Set<'a>, text: &'a [u8]) -> Self {
        Self { oracle, set, text, answers: oracle.answers(text) }
    }

    pub fn check_buffer(&self) {
        let expected = &self.answers.matches;
        assert_eq!(&self.set.find_iter(self.text).collect::<Vec<_>>(), expected);
        assert_eq!(self.set.find(self.text).as_ref(), expected.first());
        for capacity in [expected.len() / 2, expected.len()] {
            let mut found = vec![Match::default(); capacity];
            assert_eq!(self.set.find_all(self.text, &mut found), expected.len());
            assert_eq!(found, expected[..capacity]);
        }
        self.check_replace();
    }

    /// A replacement for each needle, and the text with those in place.
    fn replaced(&self) -> (Vec<String>, Vec<u8>) {
        let with =
            Vec::from_iter((0..self.oracle.needles.len()).map(|needle| format!("<{needle}>").repeat(needle % 3)));
        let (mut expected, mut done) = (Vec::new(), 0);
        let data = |from: usize, to: usize| (from..to).filter(|&at| !self.answers.covered[at]).map(|at| self.text[at]);
        for found in &self.answers.matches {
            expected.extend(data(done, found.offset).chain(with[found.needle].bytes()));
            done = found.range().end;
        }
        expected.extend(data(done, self.text.len()));
        (with, expected)
    }

    /// Replaces in chunks of the text, into outputs of these sizes in turn.
    pub fn check_replacer(&self, chunk_len: impl FnMut() -> usize, capacities: &[usize]) {
        if self.oracle.every {
            return assert_eq!(SetReplacer::new(self.set, &["*"]).err(), Some(Error::EveryOccurrence));
        }
        let ((with, expected), mut rooms) = (self.replaced(), capacities.iter().cycle());
        let mut workspace = vec![0xA5; SetStream::workspace_size(self.set)];
        let mut replacer = SetReplacer::with_workspace(self.set, &with, &mut workspace).unwrap();
        let joined = replace_in_chunks(self.text, 1, chunk_len, || *rooms.next().unwrap(), calls_of!(replacer));
        assert!(joined == expected, "the replacer, into {capacities:?}");
    }

    fn check_replace(&self) {
        if self.oracle.every {
            return assert_eq!(self.set.replace(self.text, &["*"], &mut []), Err(Error::EveryOccurrence));
        }
        let (with, expected) = self.replaced();
        for capacity in [expected.len() / 2, expected.len() + 40] {
            let mut out = vec![0xA5; capacity];
            assert_eq!(self.set.replace(self.text, &with, &mut out), Ok(expected.len()));
            assert!(out.into_iter().eq(expected.iter().copied().chain([0xA5; 40]).take(capacity)));
        }
    }

    /// Feeds the text and splits it, twice each with one stream. `chunk_len` is told how much has been consumed.
    pub fn check_stream(&self, mut chunk_len: impl FnMut(usize) -> usize) {
        let mut workspace = vec![0xA5; SetStream::workspace_size(self.set)];
        assert!(workspace.is_empty() || self.oracle.case != Case::Exact || self.oracle.words);
        self.check_feed(SetFeed::with_workspace(self.set, &mut workspace).unwrap(), &mut chunk_len);
        match SetStream::with_workspace(self.set, &mut workspace) {
            Err(error) => assert!(self.oracle.every && error == Error::EveryOccurrence),
            Ok(stream) => self.check_split(stream, chunk_len),
        }
    }

    fn check_feed(&self, mut feed: SetFeed, mut chunk_len: impl FnMut(usize) -> usize) {
        let in_stream = |&Match { offset, len, needle }| StreamMatch { offset: offset as u64, len, needle };
        let expected = Vec::from_iter(self.answers.matches.iter().map(in_stream));
        for capacities in [&[1][..], &[2, 0, 40, 1]] {
            let (mut fed, mut count, mut is_last, mut capacities) = (0, 0, false, capacities.iter().cycle());
            while !is_last {
                is_last = fed == self.text.len();
                let chunk =
                    self.text[fed..][..if is_last { 0 } else { chunk_len(fed).min(self.text.len() - fed) }].to_vec();
                let mut rest = &chunk[..];
                for &capacity in &mut capacities {
                    let mut found = vec![StreamMatch::default(); capacity];
                    let (matches, consumed) = match is_last {
                        true => (feed.finish(&mut found), 0),
                        false => Some(feed.feed(rest, &mut found)).map(|fed| (fed.matches, fed.consumed)).unwrap(),
                    };
                    assert!(expected[count..].starts_with(&found[..matches.min(capacity)]), "{found:?} after {count}");
                    (rest, fed, count) = (&rest[consumed..], fed + consumed, count + matches);
                    if matches < capacity || capacity == 0 {
                        break;
                    }
                }
                assert!(rest.is_empty());
                // A match is late only while one that comes no later is undecided.
                if let Some(late) = self.answers.matches.get(count).filter(|next| next.range().end <= fed) {
                    assert!((0..=late.offset).rev().any(|start| self.oracle.is_undecided(&self.text[..fed], start)));
                    assert!(!self.oracle.every || self.oracle.words && late.range().end + 4 > fed);
                }
            }
            assert_eq!(count, expected.len());
        }
    }

    fn check_split(&self, mut stream: SetStream, mut chunk_len: impl FnMut(usize) -> usize) {
        for _ in 0..2 {
            let (mut fed, mut output) = (0, Output::default());
            while fed < self.text.len() {
                // A copy, so that nothing can lean on the bytes around a chunk, or on an earlier one.
                let chunk = self.text[fed..][..chunk_len(fed).min(self.text.len() - fed)].to_vec();
                let (start, mut rest) = (fed, &chunk[..]);
                loop {
                    let (piece, consumed) = stream.split(rest);
                    (rest, fed) = (&rest[consumed..], fed + consumed);
                    let Some(piece) = piece else { break };
                    self.check_piece(piece, &mut output);
                    if matches!(piece, SetPiece::Match { .. }) {
                        assert_eq!(fed, output.len.max(start), "a match consumes nothing after it");
                    }
                }
                assert!(rest.is_empty());
                self.check_held(&output, fed);
            }
            while let Some(piece) = stream.flush() {
                self.check_piece(piece, &mut output);
            }
            assert_eq!((output.len, output.matches), (self.text.len(), self.answers.matches.len()));
        }
    }

    fn check_piece(&self, piece: SetPiece, output: &mut Output) {
        let (offset, len, next) = (output.len, piece.bytes().len(), self.answers.matches.get(output.matches));
        assert!(len > 0 && self.text[offset..].starts_with(piece.bytes()), "{piece:?} at {offset}");
        output.len += len;
        if let SetPiece::Match { needle, .. } = piece {
            assert_eq!(Some(&Match { offset, len, needle }), next);
            output.matches += 1;
        } else {
            let covered = matches!(piece, SetPiece::Covered(_));
            assert!(next.is_none_or(|next| output.len <= next.offset), "{piece:?} at {offset} runs into a match");
            assert!(self.answers.covered[offset..][..len].iter().all(|&is| is == covered), "{piece:?} at {offset}");
        }
    }

    /// What is held back begins a needle. With covering, that needle may begin inside the last match.
    fn check_held(&self, output: &Output, fed: usize) {
        let last = self.answers.matches[..output.matches].last().filter(|last| last.range().end == output.len);
        let earliest = last.filter(|_| self.oracle.cover).map_or(output.len, |last| last.offset + 1);
        let justified = (earliest..=output.len).any(|start| self.oracle.is_undecided(&self.text[..fed], start));
        assert!(output.len == fed || justified, "{} bytes are held for nothing at {fed}", fed - output.len);
    }
}

/// How much a stream has given.
#[derive(Default)]
struct Output {
    len: usize,
    matches: usize,
}
