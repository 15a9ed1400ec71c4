//! How bytes are read as symbols, and how symbols compare.
//!
//! A word is always a byte slice. An [`Alphabet`] says how many bytes make a symbol and is the only way an algorithm
//! looks at one, so each algorithm is written once. Every index and length here counts symbols.

use core::cmp::Ordering;

/// A way to read byte slices as words.
pub(crate) trait Alphabet {
    /// Bytes per symbol, at least 1.
    fn width(&self) -> usize;

    /// One comparison, of symbol `i` of `a` with symbol `j` of `b`. An alphabet that has equality but no order returns
    /// either of the other two values for unequal symbols.
    fn order(&self, a: &[u8], i: usize, b: &[u8], j: usize) -> Ordering;

    /// One comparison, for algorithms that need only equality.
    #[inline]
    fn equal(&self, a: &[u8], i: usize, b: &[u8], j: usize) -> bool {
        self.order(a, i, b, j).is_eq()
    }

    /// The number of symbols in `word`.
    #[inline]
    fn len(&self, word: &[u8]) -> usize {
        word.len() / self.width()
    }

    /// Compares up to `limit` symbols from `a[i]` and `b[j]` on. Returns how many pairs were equal, and the order of
    /// the pair that was not (`Equal` if all were).
    #[inline]
    fn compare_run(&self, a: &[u8], i: usize, b: &[u8], j: usize, limit: usize) -> (usize, Ordering) {
        for run in 0..limit {
            let order = self.order(a, i + run, b, j + run);
            if order.is_ne() {
                return (run, order);
            }
        }
        (limit, Ordering::Equal)
    }

    /// The length that [`Self::compare_run`] returns.
    #[inline]
    fn common_prefix(&self, a: &[u8], i: usize, b: &[u8], j: usize, limit: usize) -> usize {
        self.compare_run(a, i, b, j, limit).0
    }
}

/// Bytes, as they are.
#[derive(Clone, Copy)]
pub(crate) struct Bytes;

impl Alphabet for Bytes {
    #[inline]
    fn width(&self) -> usize {
        1
    }

    #[inline]
    fn order(&self, a: &[u8], i: usize, b: &[u8], j: usize) -> Ordering {
        a[i].cmp(&b[j])
    }
}

/// A caller's comparison of two elements, each given as its bytes. Closures implement it.
///
/// Matchers that need only equality look only at whether the result is `Equal`. That must be an equivalence: reflexive,
/// symmetric and transitive, which a wildcard is not. Otherwise the results are unspecified, but every call still
/// returns and stays inside its buffers. [`Algorithm::Naive`](crate::Algorithm::Naive) alone takes any test.
pub trait Compare {
    /// Orders `a` and `b`.
    fn compare(&self, a: &[u8], b: &[u8]) -> Ordering;
}

impl<F: Fn(&[u8], &[u8]) -> Ordering> Compare for F {
    #[inline]
    fn compare(&self, a: &[u8], b: &[u8]) -> Ordering {
        self(a, b)
    }
}

/// The [`Compare`] type of options and patterns that have no comparison of the caller's.
#[derive(Clone, Copy, Debug)]
pub enum NoCompare {}

impl Compare for NoCompare {
    fn compare(&self, _: &[u8], _: &[u8]) -> Ordering {
        match *self {}
    }
}

/// Any alphabet that the options can describe.
#[derive(Clone, Copy)]
pub(crate) struct Elements<C = NoCompare> {
    /// Bytes per element, at least 1.
    pub width: usize,
    /// Whether an element whose value, in native byte order, is 'A' to 'Z' equals its lower-case twin.
    /// Never set together with `compare`.
    pub fold: bool,
    /// Without one, elements are ordered as `memcmp` orders their bytes.
    pub compare: Option<C>,
}

impl<C> Elements<C> {
    /// Whether this is the same alphabet as [`Bytes`].
    pub fn is_bytes(&self) -> bool {
        self.width == 1 && !self.fold && self.compare.is_none()
    }

    /// The bytes of `element`, folded if it is an upper-case letter.
    fn folded(&self, element: &[u8]) -> impl Iterator<Item = u8> {
        let low = if cfg!(target_endian = "little") { 0 } else { self.width - 1 };
        let fold = self.fold && element.iter().enumerate().all(|(at, &byte)| at == low || byte == 0);
        element.iter().map(move |&byte| if fold { byte.to_ascii_lowercase() } else { byte })
    }
}

impl<C: Compare> Alphabet for Elements<C> {
    #[inline]
    fn width(&self) -> usize {
        self.width
    }

    fn order(&self, a: &[u8], i: usize, b: &[u8], j: usize) -> Ordering {
        let a = &a[i * self.width..][..self.width];
        let b = &b[j * self.width..][..self.width];
        match (&self.compare, a, b) {
            (Some(compare), ..) => compare.compare(a, b),
            (None, [a], [b]) if !self.fold => a.cmp(b),
            (None, [a], [b]) => a.to_ascii_lowercase().cmp(&b.to_ascii_lowercase()),
            (None, ..) => self.folded(a).cmp(self.folded(b)),
        }
    }
}
