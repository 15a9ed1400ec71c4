//! Both sides of each count, length and offset at which the filter changes its method, with the text at a page's end.

use std::{ptr, slice};

use fastrand::Rng;

use crate::check::{Subject, with_set};
use crate::oracle::{Case, Oracle};
use crate::{effort, on_every_backend};

/// Memory with a page on either side that cannot be read. It is never freed.
fn fenced() -> &'static mut [u8] {
    const SIZE: usize = 1 << 16;
    // SAFETY: the mapping is new, and only its middle third is made accessible and handed out.
    unsafe {
        let all = libc::mmap(ptr::null_mut(), 3 * SIZE, libc::PROT_NONE, libc::MAP_PRIVATE | libc::MAP_ANON, -1, 0);
        assert_ne!(all, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(all.add(SIZE), SIZE, libc::PROT_READ | libc::PROT_WRITE), 0);
        slice::from_raw_parts_mut(all.add(SIZE).cast(), SIZE)
    }
}

/// Checks each text at both ends of the fenced memory, and away from them, where loads take another way.
fn check(oracle: &Oracle, texts: &[Vec<u8>], memory: &mut [u8]) {
    with_set(oracle, |set| {
        for (index, text) in texts.iter().enumerate() {
            for start in [memory.len() - text.len(), [0, 1001][index % 2]] {
                let place = &mut memory[start..][..text.len()];
                place.copy_from_slice(text);
                let subject = Subject::new(oracle, set, place);
                subject.check_buffer();
                if start == 0 {
                    subject.check_stream(|fed| [text.len() - text.len() / 3, 7][fed.min(1)]);
                }
            }
        }
    });
}

/// Lengths around the sizes of a partial load, one and two blocks, a line, a round of the anchors, and the first batches.
fn lengths(rng: &mut Rng) -> Vec<usize> {
    let edges = [1, 7, 12, 31, 64, 64 + 15, 128, 256, 320, 1024];
    edges.into_iter().flat_map(|edge| edge - 1..=edge + 1).filter(|_| rng.usize(..effort(1, 8)) == 0).collect()
}

/// `filler`, with a needle or part of one at the very end, and perhaps more of them before.
fn text(rng: &mut Rng, needles: &[Vec<u8>], filler: &[u8], len: usize) -> Vec<u8> {
    let mut text = Vec::from_iter((0..len).map(|_| filler[rng.usize(..filler.len())]));
    for end in [len, rng.usize(..=len), rng.usize(..=len.min(70))].into_iter().take(rng.usize(..=3)) {
        let needle = rng.choice(needles).unwrap();
        let part = &needle[..end.min(needle.len() - usize::from(rng.u8(..4) == 0))];
        text[end - part.len()..end].copy_from_slice(part);
    }
    text
}

fn check_lengths(rng: &mut Rng, needles: &[Vec<u8>], filler: &[u8], memory: &mut [u8]) {
    let oracle = Oracle::new(needles, rng.choice([Case::Exact, Case::Exact, Case::Ascii]).unwrap(), rng.bool());
    let oracle = oracle.with(rng.u8(..6) == 0, rng.u8(..6) == 0);
    let texts = Vec::from_iter(lengths(rng).into_iter().map(|len| text(rng, needles, filler, len)));
    check(&oracle, &texts, memory);
}

/// The anchors have three forms: by low nibbles that all differ, and for up to 8 or 16 high nibbles.
#[test]
fn sets_of_single_bytes() {
    let (mut rng, memory) = (Rng::with_seed(1), fenced());
    let rows = |count: u8| Vec::from_iter((0..count).map(|row| 17 * row));
    let all_but_one = Vec::from_iter((0..=u8::MAX).filter(|&byte| byte != b'.'));
    let sets = [vec![0], vec![0xff, 0xff], b"\x1b\0".into(), b"\n\x1a".into(), rows(8), rows(9), rows(16), all_but_one];
    on_every_backend(|| {
        for bytes in &sets {
            let others = Vec::from_iter((0..=u8::MAX).filter(|byte| !bytes.contains(byte)));
            check_lengths(&mut rng, &Vec::from_iter(bytes.iter().map(|&byte| vec![byte])), &others, memory);
        }
    });
}

/// A bank has 8 buckets, the anchors are chosen by 64 needles, and 256 are the most for shuffles.
#[test]
fn counts_of_needles() {
    let (mut rng, memory) = (Rng::with_seed(2), fenced());
    on_every_backend(|| {
        for count in [2, 8, 9, 16, 17, 64, 65, 256, 257] {
            for lens in [1..=3, 2..=2, 3..=5, 8..=17] {
                if count > 17 && rng.usize(..effort(2, 12)) > 0 {
                    continue;
                }
                let letters = rng.choice([&b"etaoinshr .\0"[..], b"abcdQRS019_\xd0\xb0\xff"]).unwrap();
                let mut needle =
                    |_| Vec::from_iter((0..rng.usize(lens.clone())).map(|_| *rng.choice(letters).unwrap()));
                let (needles, filler) = (Vec::from_iter((0..count).map(&mut needle)), [letters, b"~"][count % 2]);
                check_lengths(&mut rng, &needles, filler, memory);
            }
        }
    });
}

/// An anchor lies among a needle's first 64 bytes, and a probe among its first 16. The text before it must not be lost.
#[test]
fn a_rare_byte_far_into_a_needle() {
    let (mut rng, memory) = (Rng::with_seed(3), fenced());
    on_every_backend(|| {
        for offset in [1, 15, 16, 62, 63, 64] {
            let needles = [[vec![b'e'; offset], b"Z".into()].concat(), b"tZ".into()];
            check_lengths(&mut rng, &needles[..1 + offset % 2], b"e.", memory);
        }
    });
}

/// A run of 256 bytes or more is skipped, but for its last 96, which is as much of a needle as the filter sees.
#[test]
fn a_needle_that_begins_in_a_run() {
    let ending = |run: usize| [vec![b'-'; run], b"e".into()].concat();
    let (texts, memory) = ([255, 256, 257, 400].map(ending), fenced());
    on_every_backend(|| {
        for run in [1, 95, 96, 97] {
            check(&Oracle::new(&[ending(run), b"-.-".into()], Case::Exact, false), &texts, memory);
        }
    });
}

/// A longer spelling moves the anchor beyond its offset in the needle.
#[test]
fn an_anchor_after_letters_of_another_length() {
    let oracle = Oracle::new(&["kkkkkkkk#", "s#"], Case::Utf8, false);
    let texts = ["\u{212a}".repeat(8) + "#", "kkkkkkk\u{212a}#".into(), "ſ#".into()];
    let texts =
        Vec::from_iter((50..140).step_by(effort(1, 9)).map(|at| (".".repeat(at) + &texts[at % 3]).into_bytes()));
    let memory = fenced();
    on_every_backend(|| check(&oracle, &texts, memory));
}

/// In a block with more than four candidates, the first two decide whether the others get a second test, unless
/// there are more than 1,000 needles.
#[test]
fn blocks_of_matches_and_near_misses() {
    let block = |count: usize, hits: usize| {
        let words = (0..count).map(|word| if hits >> word & 1 != 0 { "0f1 " } else { "f0f " });
        format!("{:.<200}", String::from_iter(words)).into_bytes()
    };
    let texts =
        Vec::from_iter([4, 5].into_iter().flat_map(|count| (16..effort(32, 20)).map(move |hits| block(count, hits))));
    for count in [300, 1000, 1001] {
        let needles = (1..count).map(|number| format!("{number:03x}")).chain(["ab123cd".into()]);
        check(&Oracle::new(&Vec::from_iter(needles), Case::Exact, false), &texts, fenced());
    }
}
