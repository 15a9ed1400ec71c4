//! The calls whose instructions are counted.

use std::hint::black_box;
use std::iter;

use thimble::{Pattern, Piece, Replacer, Stream};

use super::callgrind::counted_by_callgrind;
use super::shapes::Spelling;

/// Chunks are measured in elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Find,
    Rfind,
    OneShot,
    ReverseOneShot,
    BeforeNul,
    Count { overlap: bool },
    Replace,
    Feed { chunk: usize, capacity: usize },
    Split { chunk: usize },
    ReplaceStream { capacity: usize },
}

impl Call {
    /// Searches `text` under Callgrind's eye. Returns whether the needle occurs.
    pub fn count_instructions(self, spelling: Spelling, needle: &[u8], text: &[u8]) -> bool {
        let rules = spelling.rules(self != Self::Count { overlap: false });
        let pattern = Pattern::with_options(needle, rules.options()).unwrap();
        let mut workspace = vec![0; pattern.stream_workspace_size().unwrap()];
        let mut stream = Stream::with_workspace(&pattern, &mut workspace).unwrap();
        let mut held = vec![0; pattern.stream_workspace_size().unwrap()];
        let mut replacer = Replacer::with_workspace(&pattern, &[], &mut held).unwrap();
        let chunks = |len: usize| text.chunks(len.saturating_mul(rules.width));
        let (mut found, mut out) = (false, vec![0; if self == Self::Replace { text.len() } else { 0 }]);
        counted_by_callgrind(&mut || match self {
            Self::Find => found = pattern.find(text).is_some(),
            Self::Rfind => found = pattern.rfind(text).is_some(),
            Self::OneShot if rules.fold => found = thimble::find_ignore_ascii_case(text, needle).is_some(),
            Self::OneShot => found = thimble::find(text, needle).is_some(),
            Self::ReverseOneShot => found = thimble::rfind(text, needle).is_some(),
            Self::BeforeNul => found = thimble::find_before_nul(text, needle).is_some(),
            Self::Count { .. } => found = pattern.count(text) > 0,
            Self::Replace => found = pattern.replace(text, &[], &mut out).unwrap() * rules.width < text.len(),
            Self::ReplaceStream { capacity } => {
                let (mut rest, mut written, out) = (text, 0, &mut [0; 1000][..capacity * rules.width]);
                while !rest.is_empty() {
                    let step = replacer.feed(rest, out).unwrap();
                    (rest, written) = (&rest[step.consumed * rules.width..], written + step.written);
                }
                written +=
                    iter::repeat_with(|| replacer.finish(out).unwrap()).take_while(|&len| len > 0).sum::<usize>();
                found = written * rules.width < text.len();
            }
            Self::Feed { chunk, capacity } => {
                for mut rest in chunks(chunk) {
                    while !rest.is_empty() {
                        let fed = stream.feed(rest, &mut [0; 32][..capacity]).unwrap();
                        (found, rest) = (found || fed.matches > 0, &rest[fed.consumed * rules.width..]);
                    }
                }
            }
            Self::Split { chunk } => {
                for mut rest in chunks(chunk) {
                    while let (Some(piece), consumed) = stream.split(rest).unwrap() {
                        (found, rest) = (found || matches!(piece, Piece::Match(_)), &rest[consumed * rules.width..]);
                    }
                }
            }
        });
        found
    }
}

/// Prepares `needle` under Callgrind's eye.
pub fn count_preparation(spelling: Spelling, needle: &[u8]) {
    counted_by_callgrind(&mut || _ = black_box(Pattern::with_options(needle, spelling.rules(true).options()).unwrap()));
}
