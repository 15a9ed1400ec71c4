//! The matchers that a caller can ask for.

/// A matcher. Bounds are for a needle of m symbols and a text of n; `docs/algorithms.md` says which to choose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The vector matcher where the alphabet allows it, and otherwise [`Sampling`](Self::Sampling).
    #[default]
    Auto,
    /// Sequential sampling: equality alone, at most 2n comparisons, no workspace, no streams.
    Sampling,
    /// Economic sampling: equality alone, and n + n max(epsilon, log₂(m) / m) comparisons, a bound that is measured and
    /// not proved. The precision is 1 / epsilon, from 1 to 32 and by default 4, and alone bounds the workspace. A
    /// search takes up to 8 KiB of stack for its state, or 64 KiB if the precision is over 16. No streams.
    Economic,
    /// Crochemore's matcher: needs an order, but no preparation and no workspace. At most 6n + 5 comparisons. Streams.
    Ordered,
    /// Knuth, Morris and Pratt: equality alone, at most 2n comparisons, a word of workspace per needle symbol. Streams.
    Kmp,
    /// As [`Kmp`](Self::Kmp), with at most 2 comparisons for each symbol fed. A stream needs a workspace of its own.
    RealtimeKmp,
    /// Real time in small space: equality alone, at most 2 tau comparisons for each symbol fed, O(tau m^(1/tau))
    /// workspace. The precision is tau, by default 2. A stream needs a workspace of its own.
    Realtime,
    /// The string-matching automaton: bytes only, one lookup per byte, 1 KiB of workspace per needle byte. Streams.
    Automaton,
    /// Boyer and Moore, with both rules and Galil's: bytes only, linear time, O(m) workspace, no streams.
    BoyerMoore,
    /// Rabin and Karp, with every hit verified: bytes only, expected linear time, no workspace, no streams.
    RabinKarp,
    /// Every alignment in turn: O(nm) comparisons, no workspace, no streams. Its comparison may be any test, such as
    /// one with a wildcard, and always gets the needle's symbol first and the text's second.
    Naive,
    /// As [`Ordered`](Self::Ordered), with at most 8 comparisons for each symbol fed. A stream needs a workspace of its
    /// own, for half a needle of text.
    RealtimeOrdered,
}
