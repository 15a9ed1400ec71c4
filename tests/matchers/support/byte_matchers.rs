//! The byte matchers that compare, compiled here from the library's source. They refuse a callback, so this is the only
//! way to count their comparisons.

#![allow(dead_code, reason = "the library uses the rest")]

#[path = "../../../src/alphabet.rs"]
pub mod alphabet;
#[path = "../../../src/matchers/boyer_moore.rs"]
mod boyer_moore;
#[path = "../../../src/cells.rs"]
pub mod cells;
#[path = "../../../src/hits.rs"]
pub mod hits;
#[path = "../../../src/matchers/rabin_karp.rs"]
mod rabin_karp;
#[path = "../../../src/matchers/search.rs"]
mod search;

use self::alphabet::{Bytes, Elements};
use self::boyer_moore::BoyerMoore;
use self::hits::Hits;
use self::rabin_karp::RabinKarp;
use self::search::Search;
use super::subject::Callback;

fn count(
    needle: &[u8],
    text: &[u8],
    overlap: bool,
    compare: Callback,
    run: impl FnOnce(&Search<Elements<Callback>>, &mut Hits),
) -> usize {
    let (alphabet, mut hits) = (Elements { width: 1, fold: false, compare: Some(compare) }, Hits::all(&mut [], 0));
    run(&Search::new(&alphabet, needle, text, overlap), &mut hits);
    hits.count()
}

/// Counts occurrences, with `compare` making the search's comparisons.
pub fn boyer_moore(needle: &[u8], text: &[u8], overlap: bool, compare: Callback) -> usize {
    let mut workspace = vec![0; BoyerMoore::workspace_size(needle.len()).unwrap()];
    let matcher = BoyerMoore::new(&Bytes, needle, false, &mut workspace);
    count(needle, text, overlap, compare, |search, hits| matcher.search(search, hits))
}

/// Likewise, in the given base or else the matcher's own. The text must be at least as long as the needle.
pub fn rabin_karp(needle: &[u8], text: &[u8], overlap: bool, compare: Callback, base: Option<u64>) -> usize {
    let matcher = base.map_or_else(|| RabinKarp::new(needle, false), |base| RabinKarp::in_base(base, needle, false));
    count(needle, text, overlap, compare, |search, hits| matcher.search(search, hits))
}
