//! Holds a set to every promise, on one text. The fuzz target uses this too.

use thimble::{Match, Set, SetPiece, SetStream};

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
            let Oracle { case, cover, .. } = self.oracle;
            eprintln!("{needles:?}, {case:?}, cover: {cover}, in \"{}\"", self.text.escape_ascii());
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
    }

    /// Splits the text twice with one stream. `chunk_len` is told how much has been fed.
    pub fn check_stream(&self, mut chunk_len: impl FnMut(usize) -> usize) {
        let mut workspace = vec![0xA5; SetStream::workspace_size(self.set)];
        assert!(workspace.is_empty() || self.oracle.case != Case::Exact);
        let mut stream = SetStream::with_workspace(self.set, &mut workspace).unwrap();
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
        let justified = (earliest..=output.len).any(|start| self.oracle.begins_a_needle(&self.text[start..fed]));
        assert!(output.len == fed || justified, "{} bytes are held for nothing at {fed}", fed - output.len);
    }
}

/// How much a stream has given.
#[derive(Default)]
struct Output {
    len: usize,
    matches: usize,
}
