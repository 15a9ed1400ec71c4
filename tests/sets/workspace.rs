//! How much workspace sets take.

use std::collections::BTreeSet;
use std::fs;

use fastrand::Rng;
use thimble::{Set, SetOptions, SetStream};

use crate::{effort, support};

/// What release 62d4b34 asks for. Programs have workspaces of fixed size, so no later release may ask for more.
fn released_size(needles: &[Vec<u8>]) -> usize {
    let (count, bytes) = (needles.len(), needles.iter().map(Vec::len).sum::<usize>());
    let classes = 256.min(1 + BTreeSet::from_iter(needles.iter().flatten()).len());
    let rows = ((48 * bytes).min(1 << 19) / classes).min(bytes + 1).min(65_535);
    let table = (256 * count.max(1)).min(1 << 15).max(16 * count).next_power_of_two();
    41 + 26 * bytes + 8 * count + 2 * rows * classes + 2 * table
}

/// The bound in docs/sets.md.
fn documented_bound(needles: &[Vec<u8>]) -> usize {
    let (count, bytes) = (needles.len(), needles.iter().map(Vec::len).sum::<usize>());
    5000 + 26 * bytes + 72 * count + (1024 * count).min(160 << 10)
}

fn size(needles: &[impl AsRef<[u8]>], options: SetOptions) -> usize {
    Set::workspace_size(needles, options).unwrap()
}

#[test]
fn the_formula_is_that_of_the_release() {
    // These figures were printed by that release.
    assert_eq!(released_size(&[b"a".into()]), 595);
    assert_eq!(released_size(&[b"\r\n".into(), b"END".into(), b"secret".into()]), 2663);
}

#[test]
fn no_set_needs_more_than_was_released() {
    let (mut rng, exact) = (Rng::with_seed(1), SetOptions::new());
    let tiny = (0..6).flat_map(|count| (1..40).map(move |len| (count, len)));
    let counts = [8, 33, 128, 129, 300, 513, 2048, 2049, 5000, 40_000];
    let larger = counts.into_iter().flat_map(|count| [1, 2, 3, 8, 24, 25].map(|len| (count, len)));
    let huge = [(1, 100_000), (effort(1_000_000, 10), 3), (effort(1_000_000, 10), 5), (effort(150_000, 10), 24)];
    for (count, len) in tiny.chain(larger).chain(huge) {
        for letters in [1, 2, 26, 255].into_iter().filter(|&letters| count < 10_000 || letters == 2) {
            let needles = Vec::from_iter((0..count).map(|_| Vec::from_iter((0..len).map(|_| rng.u8(..letters)))));
            let shape = format!("{count} needles of {len} bytes, from {letters}");
            assert!(size(&needles, exact.cover_overlaps()) <= released_size(&needles), "{shape}");
            assert!(size(&needles, exact.every_occurrence()) <= documented_bound(&needles), "{shape}");
        }
    }
}

/// Both releases measure the needles in their folded form.
#[test]
fn nor_does_one_that_ignores_case() {
    let needles = ["\u{212a}ELVIN", "\u{212b}", "Ⱥa", "ȺȺ", "Ⱥb"];
    let folded = needles.map(|needle| needle.to_lowercase().into_bytes());
    let options = SetOptions::new().ignore_utf8_case();
    assert!(size(&needles, options) <= released_size(&folded));
    for (options, growth) in [(SetOptions::new(), 0), (SetOptions::new().ignore_ascii_case(), 2), (options, 6)] {
        let mut workspace = vec![0; size(&["secret"], options)];
        assert_eq!(SetStream::workspace_size(&Set::new(&["secret"], options, &mut workspace).unwrap()), 6 * growth);
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn a_dictionary_takes_at_most_10_mb() {
    if support::have(&["wamerican"]) {
        let words = fs::read_to_string("/usr/share/dict/american-english").unwrap();
        assert!(size(&Vec::from_iter(words.lines()), SetOptions::new()) <= 10_000_000);
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn a_million_long_needles_take_at_most_800_mb() {
    if !support::emulated() {
        let (mut rng, mut bytes) = (Rng::with_seed(2), vec![0; 1_000_064]);
        rng.fill(&mut bytes);
        assert!(size(&Vec::from_iter(bytes.windows(64).take(1_000_000)), SetOptions::new()) <= 800_000_000);
    }
}
