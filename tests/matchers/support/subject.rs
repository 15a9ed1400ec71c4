//! A named matcher under test, and how to prepare it.

use std::cmp::Ordering;

use thimble::{Algorithm, Compare, Options, Pattern, Stream};

pub type Callback<'a> = &'a dyn Fn(&[u8], &[u8]) -> Ordering;

#[derive(Clone, Copy, Debug)]
pub struct Subject {
    pub algorithm: Algorithm,
    pub precision: u32,
    pub overlap: bool,
}

impl Subject {
    pub const fn new(algorithm: Algorithm, precision: u32) -> Self {
        Self { algorithm, precision, overlap: true }
    }

    pub fn needs_bytes(self) -> bool {
        matches!(self.algorithm, Algorithm::Automaton | Algorithm::BoyerMoore | Algorithm::RabinKarp)
    }

    pub fn needs_order(self) -> bool {
        matches!(self.algorithm, Algorithm::Ordered | Algorithm::RealtimeOrdered)
    }

    pub fn is_realtime(self) -> bool {
        matches!(self.algorithm, Algorithm::RealtimeKmp | Algorithm::Realtime | Algorithm::RealtimeOrdered)
    }

    pub fn streams(self) -> bool {
        self.is_realtime() || matches!(self.algorithm, Algorithm::Ordered | Algorithm::Kmp | Algorithm::Automaton)
    }

    pub fn options<'a>(self) -> Options<'a> {
        let options = Options::new().algorithm(self.algorithm).precision(self.precision);
        if self.overlap { options } else { options.non_overlapping() }
    }

    pub fn with_bytes<R>(self, needle: &[u8], body: impl FnOnce(&Pattern) -> R) -> R {
        with_pattern(self.options(), needle, 1, body)
    }

    /// Matchers that should need only equality are told nothing more by `compare`.
    pub fn with_compare<R>(
        self,
        needle: &[u8],
        width: usize,
        compare: Callback,
        body: impl FnOnce(&Pattern<Callback>) -> R,
    ) -> R {
        let equality = |a: &[u8], b: &[u8]| if compare(a, b).is_eq() { Ordering::Equal } else { Ordering::Greater };
        let compare: Callback = if self.needs_order() { compare } else { &equality };
        with_pattern(self.options().compare(compare), needle, width, body)
    }
}

/// A buffer whose last `size` bytes, from the offset given, are full of rubbish and start at an odd address.
pub fn dirty(size: usize) -> (Vec<u8>, usize) {
    let offset = 1 + size % 8 * 2;
    (vec![0xa5; offset + size], offset)
}

/// Prepares `needle` in a dirty workspace of exactly the size that it asks for.
pub fn with_pattern<C: Compare + Copy, R>(
    options: Options<C>,
    needle: &[u8],
    width: usize,
    body: impl FnOnce(&Pattern<C>) -> R,
) -> R {
    let options = options.element_size(width);
    let (mut workspace, offset) = dirty(options.workspace_size(needle.len() / width).unwrap());
    body(&Pattern::with_options(needle, options.workspace(&mut workspace[offset..])).unwrap())
}

/// Starts a stream in a dirty workspace of exactly the size that it asks for.
pub fn with_stream<C: Compare + Copy, R>(pattern: &Pattern<C>, body: impl FnOnce(&mut Stream<C>) -> R) -> R {
    let (mut workspace, offset) = dirty(pattern.stream_workspace_size().unwrap());
    body(&mut Stream::with_workspace(pattern, &mut workspace[offset..]).unwrap())
}

/// Where in `buffer` the callback's argument `element` lies, if it does.
pub fn index_in(buffer: &[u8], element: &[u8]) -> Option<usize> {
    element.as_ptr().addr().checked_sub(buffer.as_ptr().addr()).filter(|&index| index < buffer.len())
}
