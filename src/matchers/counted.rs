//! For tests: counts the comparisons of the byte matchers, which refuse the callback that counts the others'.

#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../../tests/support/words.rs"]
pub mod words;

use std::cell::Cell;
use std::cmp::Ordering;

use fastrand::Rng;

use super::search::Search;
use crate::shared::alphabet::Alphabet;
use crate::shared::hits::Hits;

/// Bytes, and how often they were compared.
#[derive(Default)]
pub struct Counted(Cell<usize>);

impl Alphabet for Counted {
    fn width(&self) -> usize {
        1
    }

    fn order(&self, a: &[u8], i: usize, b: &[u8], j: usize) -> Ordering {
        self.0.set(self.0.get() + 1);
        a[i].cmp(&b[j])
    }
}

/// The comparisons that `run` makes to count the occurrences, which must be as many as brute force finds.
pub fn comparisons(needle: &[u8], text: &[u8], overlap: bool, run: impl FnOnce(&Search<Counted>, &mut Hits)) -> usize {
    let (alphabet, mut hits) = (Counted::default(), Hits::counting());
    run(&Search::new(&alphabet, needle, text, overlap), &mut hits);
    let (mut expected, mut start) = (0, 0);
    while start < text.len() {
        let found = text[start..].starts_with(needle);
        expected += usize::from(found);
        start += if found && !overlap { needle.len() } else { 1 };
    }
    assert_eq!(hits.count(), expected, "{needle:?} in {text:?}");
    alphabet.0.get()
}

/// Asserts that `cost` keeps to `bound(m, n)` on hard inputs. Returns the most comparisons per text symbol.
pub fn worst_within(cost: impl Fn(&[u8], &[u8], bool) -> usize, bound: impl Fn(usize, usize) -> usize) -> f64 {
    let (mut rng, mut worst) = (Rng::with_seed(1977), 0f64);
    let mut check = |needle: &[u8], text: &[u8]| {
        for overlap in [true, false] {
            let comparisons = cost(needle, text, overlap);
            assert!(comparisons <= bound(needle.len(), text.len()), "{comparisons} for {needle:?} in {text:?}");
            worst = worst.max(comparisons as f64 / text.len() as f64);
        }
    };
    for len in [1, 2, 3, 4, 5, 6, 8, 13, 21, 37, 89, 265, 610] {
        let text_len = 13 * len + 200;
        let needles = if len <= 6 { words::all_words(2, len).collect() } else { words::families(&mut rng, len) };
        for needle in needles {
            words::texts_for(&mut rng, &needle, text_len).iter().for_each(|text| check(&needle, text));
        }
        // Words on which Boyer and Moore's matcher tends to 3n.
        let half = len / 2;
        check(&words::spike(2 * half + 1, half), &words::periodic(&words::spike(half + 2, half + 1), text_len));
    }
    worst
}
