//! Linear time, by counting instructions: longer needles must not make a byte cost more.

use std::hint::black_box;

use thimble::{Set, SetOptions, SetStream};

use crate::callgrind::{counted_by_callgrind, instructions};
use crate::support;
use crate::words::{self, Word};

/// A name, and for a needle length the needles and a unit that the text repeats.
type Shape = (&'static str, fn(usize) -> (Vec<Word>, Word));

fn repeated(unit: &str, len: usize, end: &str) -> Word {
    (unit.repeat(len / unit.len()) + end).into()
}

const SHAPES: [Shape; 8] = [
    ("a short match inside a long near miss", |len| (vec![b"a".into(), repeated("a", len, "b")], b"a".into())),
    ("all of a near miss drops out at once", |len| {
        (vec![b"a".into(), repeated("a", len, "b")], repeated("a", len, "c"))
    }),
    ("drop-outs within drop-outs", |len| {
        (
            vec![b"a".into(), repeated("a", len / 2, "b"), [b"x", &*repeated("a", len, "b")].concat()],
            repeated("a", len, "x"),
        )
    }),
    ("an occurrence at every start", |len| (vec![repeated("k", len, "")], b"k".into())),
    ("the same in longer spellings", |len| (vec![repeated("k", len, ""), b"kx".into()], "\u{212a}".into())),
    ("letters that chunks cut", |len| (vec!["о".into(), repeated("ор", len, "т")], "ОР".into())),
    ("Fibonacci", |len| {
        (vec![b"ab".into(), words::perturbed(words::fibonacci(len), len - 1)], words::fibonacci(3 * len))
    }),
    ("a branch at every depth", |len| {
        (
            (0..len.isqrt()).map(|depth| repeated("a", 2 * depth, "b")).chain([repeated("a", len, "c")]).collect(),
            b"a".into(),
        )
    }),
];

const LENGTHS: [usize; 2] = [100, 1600];
const TEXT: usize = 12_000;
const CALLS: [&str; 4] = ["preparing", "a buffer", "chunks of 1", "one chunk"];

fn options() -> [SetOptions; 3] {
    [SetOptions::new(), SetOptions::new().ignore_utf8_case(), SetOptions::new().ignore_utf8_case().cover_overlaps()]
}

fn run(needles: &[Word], options: SetOptions, text: &[u8]) {
    let mut workspace = vec![0; Set::workspace_size(needles, options).unwrap()];
    counted_by_callgrind(&mut || _ = black_box(Set::new(needles, options, &mut workspace)));
    let set = Set::new(needles, options, &mut workspace).unwrap();
    counted_by_callgrind(&mut || _ = black_box(set.find_all(text, &mut [])));
    let mut workspace = vec![0; SetStream::workspace_size(&set)];
    let mut stream = SetStream::with_workspace(&set, &mut workspace).unwrap();
    for size in [1, text.len()] {
        counted_by_callgrind(&mut || crate::split(&mut stream, text.chunks(size), |piece| _ = black_box(piece)));
    }
}

#[test]
fn needles_sixteen_times_as_long_cost_no_more_for_each_byte() {
    if support::emulated() || !support::have(&["valgrind"]) {
        return;
    }
    let cases = || SHAPES.iter().flat_map(|shape| options().map(|options| (shape, options)));
    let counts = instructions("linear::needles_sixteen_times_as_long_cost_no_more_for_each_byte", || {
        for ((_, shape), options) in cases() {
            for (needles, unit) in LENGTHS.map(shape) {
                run(&needles, options, &words::periodic(&unit, TEXT));
            }
        }
    });
    assert_eq!(counts.len(), cases().count() * LENGTHS.len() * CALLS.len());
    for (((name, shape), options), counts) in cases().zip(counts.chunks(LENGTHS.len() * CALLS.len())) {
        for (index, call) in CALLS.iter().enumerate() {
            let bytes = |len| if index == 0 { shape(len).0.concat().len() } else { TEXT } as f64;
            let [short, long] = [0, 1].map(|which| counts[which * CALLS.len() + index] as f64 / bytes(LENGTHS[which]));
            // The text ends inside a needle, and that part goes at the automaton's pace however fast the rest did.
            assert!(long < 1.5 * short + 15.0, "{name}, {options:?}, {call}: from {short:.0} to {long:.0} a byte");
        }
    }
}
