//! Limits, refusals, and callers who change their minds.

use fastrand::Rng;
use thimble::{Error, Match, Set, SetFeed, SetOptions, SetPiece, SetStream};

use crate::check::{Subject, with_set};
use crate::oracle::{Case, Oracle};
use crate::{support, words};

#[test]
fn a_refusal_leaves_the_workspace_alone() {
    let refuses = |needles: &[&[u8]], options, error| {
        let mut workspace = [0xA5; 100];
        assert_eq!(Set::new(needles, options, &mut workspace).err(), Some(error));
        assert_eq!(workspace, [0xA5; 100]);
        assert_eq!(Set::workspace_size(needles, options).err(), Some(error).filter(|&error| error != Error::Workspace));
    };
    let (exact, megabyte) = (SetOptions::new(), vec![0; 1 << 20]);
    refuses(&[b"a", b""], exact, Error::EmptySetNeedle);
    refuses(&[b"a", b"\xd0"], exact.ignore_utf8_case().ignore_ascii_case(), Error::NotUtf8);
    refuses(&vec![&b"a"[..]; Set::MAX_NEEDLES + 1], exact, Error::TooManyNeedles);
    refuses(&[vec![&megabyte[..]; Set::MAX_BYTES >> 20], vec![b"a"]].concat(), exact, Error::NeedlesTooLong);
    refuses(&[b"a"], exact, Error::Workspace);
    refuses(&[b"a", b"\xd0"], exact.whole_words(), Error::NotUtf8);
    refuses(&[b"a"], exact.every_occurrence().cover_overlaps(), Error::EveryOccurrence);
    with_set(&Oracle::new(&["a", "b", "c"], Case::Exact, false).with(true, false), |set| {
        assert_eq!(SetFeed::new(set).err(), Some(Error::Workspace));
        for count in [0, 2, 4] {
            let mut out = [0xA5; 4];
            assert_eq!((set.replace(b"a b", &vec!["*"; count], &mut out), out), (Err(Error::Replacements), [0xA5; 4]));
        }
    });
    with_set(&Oracle::new(&["a"], Case::Ascii, false), |set| {
        assert_eq!(SetStream::new(set).err(), Some(Error::Workspace))
    });
}

#[test]
fn no_needles_match_nothing() {
    for case in [Case::Exact, Case::Ascii, Case::Utf8] {
        let (oracle, text) = (Oracle::new(&[""; 0], case, true), "any\0текст".repeat(20));
        with_set(&oracle, |set| {
            let subject = Subject::new(&oracle, set, text.as_bytes());
            subject.check_buffer();
            [1, 1000].into_iter().for_each(|size| subject.check_stream(|_| size));
        });
    }
}

/// More needles and states than 16 bits can count, over all 256 bytes.
#[test]
fn a_large_set_finds_each_of_its_needles() {
    let count = support::effort(Set::MAX_NEEDLES, 70_000);
    let needles = Vec::from_iter((0..count as u32).map(|number| number.wrapping_mul(0x9E37_79B9).to_be_bytes()));
    let mut workspace = vec![0; Set::workspace_size(&needles, SetOptions::new()).unwrap()];
    let set = Set::new(&needles, SetOptions::new(), &mut workspace).unwrap();
    assert!(set.find_iter(needles.as_flattened()).eq((0..count).map(|needle| Match {
        offset: 4 * needle,
        len: 4,
        needle
    })));
}

/// Rows of random bytes leave gaps that nothing fills, so most must be listed. Every needle of a long list is its own
/// first occurrence, and its last bytes are another needle.
#[test]
fn a_sparse_trie_finds_each_of_its_needles() {
    let mut rng = Rng::with_seed(3);
    for len in [4, 30, 600] {
        let random = |_| Vec::from_iter((0..len).map(|_| rng.u8(..)));
        let mut needles = Vec::from_iter((0..crate::effort(120_000, 6000) / len).map(random));
        needles.sort();
        needles.dedup();
        let (text, count) = (needles.concat(), needles.len());
        needles.extend(Vec::from_iter(needles.iter().map(|needle| needle[1..].to_vec())));
        let whole = |needle| Match { offset: len * needle, len, needle };
        for options in [SetOptions::new(), SetOptions::new().every_occurrence()] {
            let mut workspace = vec![0; Set::workspace_size(&needles, options).unwrap()];
            let found = Vec::from_iter(Set::new(&needles, options, &mut workspace).unwrap().find_iter(&text));
            assert!(found.iter().all(|found| text[found.range()] == needles[found.needle]));
            assert!(
                found
                    .iter()
                    .copied()
                    .filter(|found| found.offset % len == 0 && found.len == len)
                    .eq((0..count).map(whole))
            );
            let tails =
                found.iter().filter(|found| found.offset % len == 1 && found.needle == count + found.offset / len);
            assert_eq!(tails.count(), if options == SetOptions::new() { 0 } else { count });
        }
    }
}

/// The match lies in held bytes, and the run that follows it in the chunk is never consumed.
#[test]
fn a_flush_right_after_a_match_still_covers() {
    with_set(&Oracle::new(&["000000", "00000000x"], Case::Exact, true), |set| {
        let mut stream = SetStream::new(set).unwrap();
        assert_eq!(stream.split(b"00000000"), (None, 8));
        assert_eq!(stream.split(&[b'0'; 40]), (Some(SetPiece::Match { bytes: b"000000", needle: 0 }), 0));
        assert_eq!(stream.flush(), Some(SetPiece::Covered(b"00")));
    });
}

/// A caller may stop after any piece, and flush, or go on with less of the rest than before.
#[test]
fn text_that_is_taken_back_is_not_lost_or_made_up() {
    let mut rng = Rng::with_seed(2);
    for round in 0..support::effort(3000, 200) {
        let needles = [2, 5, 14].map(|most| rng.usize(1..most)).map(|len| words::random(&mut rng, 2, len));
        let (oracle, text) =
            (Oracle::new(&needles, [Case::Exact, Case::Utf8][round % 2], rng.bool()), words::random(&mut rng, 2, 100));
        with_set(&oracle, |set| {
            let mut workspace = vec![0; SetStream::workspace_size(set)];
            let mut stream = SetStream::with_workspace(set, &mut workspace).unwrap();
            let (mut fed, mut output, mut matches) = (0, Vec::new(), Vec::new());
            let mut take = |piece: SetPiece| {
                if let SetPiece::Match { bytes, needle } = piece {
                    matches.push(Match { offset: output.len(), len: bytes.len(), needle });
                }
                output.extend_from_slice(piece.bytes());
            };
            let end = rng.usize(80..=text.len());
            while fed < end {
                let (piece, consumed) = stream.split(&text[fed..text.len().min(fed + rng.usize(..20))]);
                piece.into_iter().for_each(&mut take);
                fed += consumed;
            }
            crate::split(&mut stream, [], &mut take);
            assert_eq!(output, text[..fed]);
            assert_eq!(matches, oracle.answers(&text[..fed]).matches);
        });
    }
}
