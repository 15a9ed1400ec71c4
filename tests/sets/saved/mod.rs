//! Saving and loading. c_tests/set_saving.c has every truncation and flipped bit.

mod example;
mod fixtures;

use std::fs;

use fastrand::Rng;
use thimble::{Backend, Error, Set, SetOptions};
use xxhash_rust::xxh64::xxh64;

use crate::check::Subject;
use crate::oracle::Case;
use crate::{drawn, effort, on_every_backend, support};

/// The places of fields, from the table in docs/saving.md.
const FLAGS: usize = 32;
const COUNT: usize = 36;
const STARTS: usize = 40;

fn number(saved: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(*saved[at..].first_chunk().unwrap())
}

/// The place of the layout number.
fn end_of_needles(saved: &[u8]) -> usize {
    let last = STARTS + 4 * number(saved, COUNT) as usize;
    last + 4 + number(saved, last) as usize
}

/// Gives `saved` the right length and checksum.
fn mended(mut saved: Vec<u8>) -> Vec<u8> {
    let len = saved.len() as u64;
    saved[16..32].copy_from_slice([len, !len].map(u64::to_le_bytes).as_flattened());
    let checksum = xxh64(&saved[16..], 0);
    saved[8..16].copy_from_slice(&checksum.to_le_bytes());
    saved
}

fn with_number(saved: &[u8], at: usize, number: u32) -> Vec<u8> {
    mended([&saved[..at], &number.to_le_bytes(), &saved[at + 4..]].concat())
}

/// The same set, as a release of the far future might save it.
fn with_unknown_layout(saved: &[u8]) -> Vec<u8> {
    mended([&saved[..end_of_needles(saved)], &u32::MAX.to_le_bytes(), b"other tables"].concat())
}

fn bytes_of(set: &Set) -> Vec<u8> {
    let mut saved = vec![0x5A; set.save(&mut [])];
    assert_eq!(set.save(&mut saved), saved.len());
    saved
}

fn save(needles: &[impl AsRef<[u8]>], options: SetOptions) -> Vec<u8> {
    let mut workspace = vec![0xA5; Set::workspace_size(needles, options).unwrap()];
    bytes_of(&Set::new(needles, options, &mut workspace).unwrap())
}

fn with_loaded<T>(saved: &[u8], test: impl FnOnce(&Set) -> T) -> T {
    let mut workspace = vec![0xA5; Set::load_workspace_size(saved).unwrap()];
    test(&Set::load(saved, &mut workspace).unwrap())
}

/// Whether the current back end has byte shuffles.
fn shuffles() -> bool {
    !["portable", "sse2"].contains(&Backend::current().name().to_str().unwrap())
}

#[test]
fn a_loaded_set_is_the_set_that_was_saved() {
    let mut rng = Rng::with_seed(1);
    for round in 0..effort(120, 12) {
        let case = [Case::Exact, Case::Ascii, Case::Utf8][round % 3];
        let (count, shortest) = ([0, 1, 3, 20, 90][round % 5], rng.usize(1..20));
        let needles = drawn::needles(&mut rng, count, shortest..40, case);
        let oracle = drawn::oracle(&mut rng, &needles, case);
        let text = if count == 0 { b"text".into() } else { drawn::text(&mut rng, &oracle, 300) };

        // What each back end saves, and whether that one shuffles.
        let mut all = Vec::new();
        on_every_backend(|| all.push((save(&needles, oracle.options()), shuffles())));
        all.dedup();
        assert!(all.len() <= 2, "the back ends that shuffle must save the same bytes");
        on_every_backend(|| {
            for (saved, had_shuffles) in &all {
                let in_place = Set::load_workspace_size(saved) == Ok(0);
                assert!(in_place || *had_shuffles != shuffles());
                with_loaded(&[b"?", &saved[..], b"trailer"].concat()[1..], |set| {
                    let subject = Subject::new(&oracle, set, &text);
                    subject.check_buffer();
                    subject.check_stream(|_| 70);
                    assert_eq!((set.options(), set.needle_count(), set.needle(count)), (oracle.options(), count, None));
                    assert!(!in_place || bytes_of(set) == *saved);
                });
            }
            let own = save(&needles, oracle.options());
            assert!(with_loaded(&with_unknown_layout(&own), bytes_of) == own);
        });
    }
}

#[test]
fn tables_that_are_of_no_use_take_a_workspace() {
    let (needles, options) = (["one", "two"], SetOptions::new());
    let saved = save(&needles, options);
    for saved in [with_unknown_layout(&saved), mended(saved[..end_of_needles(&saved) + 20].into())] {
        let size = Set::load_workspace_size(&saved).unwrap();
        assert_eq!(Ok(size), Set::workspace_size(&needles, options));
        let mut workspace = vec![0xA5; size - 1];
        assert_eq!(Set::load(&saved, &mut workspace).err(), Some(Error::Workspace));
        assert!(workspace.iter().all(|&byte| byte == 0xA5));
        assert_eq!(with_loaded(&saved, |set| set.find(b"a two").map(|found| found.needle)), Some(1));
    }
}

/// These needles were within the limit until they were folded.
#[test]
#[ignore = "make test-all runs it"]
fn needles_that_have_grown_past_the_limit_still_load() {
    if support::emulated() {
        return;
    }
    let len = Set::MAX_BYTES as u32 + 1;
    let head = &save(&["a"], SetOptions::new())[..STARTS + 4];
    let saved = mended([head, &len.to_le_bytes(), &vec![b'a'; len as usize], &u32::MAX.to_le_bytes()].concat());
    assert!(Set::load_workspace_size(&saved).is_ok_and(|size| size > Set::MAX_BYTES));
}

#[test]
fn a_right_checksum_does_not_excuse_a_wrong_frozen_part() {
    let saved = save(&["ab", "cd", "ef"], SetOptions::new());
    let refuses = |saved: &[u8], error| {
        assert_eq!((Set::load_workspace_size(saved), Set::load(saved, &mut []).err()), (Err(error), Some(error)));
    };
    (6..32).for_each(|bit| refuses(&with_number(&saved, FLAGS, 1 << bit), Error::Flags));
    for (at, number) in [(COUNT, u32::MAX), (COUNT, 999_999), (STARTS, 1), (STARTS + 4, 4), (STARTS + 4, 7)] {
        refuses(&with_number(&saved, at, number), Error::SavedDamaged);
    }
    refuses(&with_number(&saved, STARTS + 12, u32::MAX), Error::SavedDamaged);
    (32..end_of_needles(&saved)).for_each(|len| refuses(&mended(saved[..len].into()), Error::SavedDamaged));
}

#[test]
#[ignore = "make test-all runs it"]
fn an_unsorted_list_saves_to_about_the_size_of_the_sorted_one() {
    let mut rng = Rng::with_seed(2);
    // Many short rows of random bytes leave gaps, which an unsorted list's plan has room for.
    let sparse = |rng: &mut Rng, shared: usize| {
        let stems = Vec::from_iter((0..100).map(|_| Vec::from_iter((0..shared).map(|_| rng.u8(..)))));
        Vec::from_iter((0..3000).map(|index| [&stems[index % 100][..], &[rng.u8(..)]].concat()))
    };
    let mut lists = Vec::from([3, 8, 23, 40].map(|shared| sparse(&mut rng, shared)));
    if !support::emulated() && support::have(&["wamerican"]) {
        let words = fs::read_to_string("/usr/share/dict/american-english").unwrap();
        lists.push(Vec::from_iter(words.lines().take(10_000).map(Vec::from)));
    }
    for mut needles in lists {
        for options in [SetOptions::new(), SetOptions::new().every_occurrence()] {
            needles.sort();
            let sorted = save(&needles, options).len();
            rng.shuffle(&mut needles);
            let saved = save(&needles, options);
            assert!(100 * saved.len() <= 115 * sorted, "{} bytes against {sorted}", saved.len());
            let is_found = |set: &Set, needle: &Vec<u8>| set.find_iter(needle).any(|found| found.len == needle.len());
            let mut workspace = vec![0; Set::workspace_size(&needles, options).unwrap()];
            let set = Set::load(&saved, &mut workspace).unwrap();
            assert!(needles.iter().all(|needle| is_found(&set, needle)));
        }
    }
}

#[test]
fn the_bad_needle_is_the_first_that_is_refused() {
    let (needles, exact): ([&[u8]; 4], _) = ([b"tea", b"caf\xe9", b"", b"\xff"], SetOptions::new());
    assert_eq!(Set::bad_needle(&needles, exact.ignore_ascii_case()), Some(2));
    assert_eq!(Set::bad_needle(&needles, exact.whole_words()), Some(1));
    assert_eq!(Set::bad_needle(&needles[..2], exact.ignore_utf8_case()), Some(1));
    assert_eq!(Set::bad_needle(&needles[..2], exact), None);
}
