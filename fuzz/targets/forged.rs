//! Saved sets whose bytes were changed, with the checksum mended. A call may give nonsense, panic or loop. Only what
//! AddressSanitizer reports is a failure, and a panic while loading.

#![no_main]

use std::ffi::c_void;
use std::hint::black_box;
use std::panic::{self, AssertUnwindSafe};

use fastrand::Rng;
use thimble::{Backend, Match, Set, SetFeed, SetOptions, SetReplacer, SetStream, StreamMatch};
use thimble_fuzz::Input;
use xxhash_rust::xxh64::xxh64;

unsafe extern "C" {
    fn watch(call: extern "C" fn(*mut c_void), context: *mut c_void);
    safe fn stop_watching();
}

/// Runs `call`, which must not allocate, until it returns, panics or has looped for too long.
fn tolerate(mut call: impl FnMut()) {
    extern "C" fn run(context: *mut c_void) {
        // SAFETY: it is the closure below, which nothing else uses meanwhile.
        let call = unsafe { &mut *context.cast::<&mut dyn FnMut()>() };
        _ = panic::catch_unwind(AssertUnwindSafe(call));
    }
    let fuzzer_s_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| stop_watching()));
    let mut call: &mut dyn FnMut() = &mut call;
    // SAFETY: the frames that it may abandon own nothing and hold no lock.
    unsafe { watch(run, (&raw mut call).cast()) };
    panic::set_hook(fuzzer_s_hook);
}

fn options(input: &mut Input) -> SetOptions {
    let exact = SetOptions::new();
    let options = input.choose(&[exact, exact.ignore_ascii_case(), exact.ignore_utf8_case()]);
    let options = input.choose(&[options, options.whole_words()]);
    input.choose(&[options, options.cover_overlaps(), options.every_occurrence()])
}

fn save(needles: &[String], options: SetOptions) -> Box<[u8]> {
    let mut workspace = vec![0; Set::workspace_size(needles, options).unwrap()];
    let set = Set::new(needles, options, &mut workspace).unwrap();
    let mut saved = vec![0; set.save(&mut [])];
    set.save(&mut saved);
    saved.into()
}

/// Changes a few bytes after the length. Most of a saved set is hash tables, so it aims at what is neither 0 nor 255.
fn forge(input: &mut Input, saved: &mut [u8]) {
    let places = Vec::from_iter((32..saved.len()).filter(|&at| !matches!(saved[at], 0 | 255)));
    for _ in 0..=input.byte() % 8 {
        let place = places[usize::from(u16::from_le_bytes([input.byte(), input.byte()])) % places.len()];
        let at = (place + input.choose(&[0, 0, 0, 0, 1, 2, 3, 4])).min(saved.len() - 1);
        let (old, any) = (saved[at], input.byte());
        saved[at] = input.choose(&[any, old ^ 1 << (any % 8), old.wrapping_add(1), old.wrapping_sub(1), 0, 255]);
    }
    let checksum = xxh64(&saved[16..], 0);
    saved[8..16].copy_from_slice(&checksum.to_le_bytes());
}

/// Reads every byte, for the sanitizer to see.
fn touch(bytes: &[u8]) {
    black_box(bytes.iter().fold(0, |sum, byte| sum ^ byte));
}

/// Each buffer is an allocation of exactly its size.
fn search(set: &Set, text: &[u8], chunks: &[Box<[u8]>], capacity: usize) {
    let (mut matches, mut offsets) = (vec![Match::default(); capacity], vec![StreamMatch::default(); capacity]);
    let (mut out, mut held) = (vec![0; 40 * capacity], vec![0; SetStream::workspace_size(set)]);
    let (with, mut saved) = (vec!["**"; set.needle_count()], vec![0; set.save(&mut [])]);
    (0..set.needle_count()).for_each(|index| touch(set.needle(index).unwrap()));
    set.save(&mut saved);

    tolerate(|| _ = black_box(set.find(text)));
    tolerate(|| _ = black_box(set.find_iter(text).count()));
    tolerate(|| _ = black_box(set.find_all(text, &mut matches)));
    tolerate(|| _ = black_box(set.replace(text, &with, &mut out)));
    tolerate(|| {
        let mut stream = SetFeed::with_workspace(set, &mut held).unwrap();
        for mut chunk in chunks.iter().map(AsRef::as_ref) {
            loop {
                let fed = stream.feed(chunk, &mut offsets);
                chunk = &chunk[fed.consumed..];
                if fed.matches != capacity.max(1) {
                    break;
                }
            }
        }
        while stream.finish(&mut offsets) == capacity.max(1) {}
    });
    tolerate(|| {
        let Ok(mut stream) = SetStream::with_workspace(set, &mut held) else { return };
        for mut chunk in chunks.iter().map(AsRef::as_ref) {
            while let (Some(piece), consumed) = stream.split(chunk) {
                touch(piece.bytes());
                chunk = &chunk[consumed..];
            }
        }
        while let Some(piece) = stream.flush() {
            touch(piece.bytes());
        }
    });
    tolerate(|| {
        let Ok(mut replacer) = SetReplacer::with_workspace(set, &with, &mut held) else { return };
        for mut chunk in chunks.iter().map(AsRef::as_ref) {
            while let Ok(replaced) = replacer.feed(chunk, &mut out) {
                chunk = &chunk[replaced.consumed..];
                if replaced.written < out.len() {
                    break;
                }
            }
        }
        while replacer.finish(&mut out) == Ok(out.len()) {}
    });
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let input = &mut Input::new(data);
    let (backends, rng) = (Vec::from_iter(Backend::available()), &mut Rng::with_seed(input.byte().into()));
    let (count, shortest) = (input.choose(&[0, 1, 1, 2, 3, 8, 40, 70]), input.choose(&[1, 1, 2, 4, 9, 14, 30]));
    let letters: &[char] = input.choose(&[&['a', 'b'][..], &['a', 'k', ' ', 'ß', 'Я', '的', '.', '\0']]);
    let longest = shortest + input.choose(&[0, 3, 40]);
    let mut needle =
        |_| String::from_iter((0..rng.usize(shortest..=longest)).map(|_| letters[rng.usize(..letters.len())]));
    let needles = Vec::from_iter((0..count).map(&mut needle));

    input.choose(&backends).select().unwrap();
    let mut saved = save(&needles, options(input));
    forge(input, &mut saved);

    let mut text = Vec::new();
    for _ in 0..input.size(30) {
        let needle = rng.choice(&needles).map_or(&b"text"[..], String::as_bytes);
        let (part, blanks) = (&needle[..rng.usize(..needle.len())], &[b' '; 150][..rng.usize(..150)]);
        text.extend(rng.choice([needle, needle, part, blanks, "\u{212a}".as_bytes()]).unwrap());
    }
    let chunks = Vec::from_iter(text.chunks(1 + input.size(300)).map(Box::from));

    input.choose(&backends).select().unwrap();
    let Ok(size) = Set::load_workspace_size(&saved) else { return };
    let mut workspace = vec![0; size];
    let set = Set::load(&saved, &mut workspace).unwrap();
    search(&set, &text.into_boxed_slice(), &chunks, input.choose(&[0, 1, 3, 40]));
});
