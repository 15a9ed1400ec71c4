//! Linear time, by counting instructions: longer needles must not make a byte cost more.

use std::hint::black_box;

use thimble::{Set, SetFeed, SetOptions, SetReplacer, SetStream, StreamMatch};

use crate::callgrind::{counted_by_callgrind, instructions};
use crate::support;
use crate::words::{self, Word};

/// A name, and for a needle length the needles and a unit that the text repeats.
type Shape = (&'static str, fn(usize) -> (Vec<Word>, Word));

fn repeated(unit: &str, len: usize, end: &str) -> Word {
    (unit.repeat(len / unit.len()) + end).into()
}

const SHAPES: [Shape; 12] = [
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
    ("words within words", |len| (vec![b"a".into(), b"a a".into(), repeated("a ", len, "a")], b"a ".into())),
    ("the longest needle always ends inside a word", |len| {
        (vec![b"kk".into(), repeated("kk ", len, "k"), repeated("kk ", 2 * len, "x")], "k\u{212a} ".into())
    }),
    ("an occurrence in the middle of a near miss", |len| {
        (vec![repeated("k", len / 2, ""), repeated("k", len / 4, ""), repeated("k", len, "x")], "\u{212a}".into())
    }),
    ("two long needles in longer spellings", |len| {
        (vec![repeated("k", len, ""), repeated("k", len, "k")], "\u{212a}".into())
    }),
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

/// Both are longer than what the filter sees of a needle, even when halved.
const LENGTHS: [usize; 2] = [200, 1600];
const CALLS: [&str; 5] = ["preparing", "a buffer", "a match at a time", "chunks of 1", "one chunk"];

/// Whole words are for texts that have some. In the others the filter's luck would decide the cost.
fn options(unit: &[u8]) -> Vec<SetOptions> {
    let (exact, utf8) = (SetOptions::new(), SetOptions::new().ignore_utf8_case());
    let all = [exact, utf8, utf8.cover_overlaps(), utf8.every_occurrence()];
    let words = all.into_iter().chain([exact.every_occurrence()]).map(SetOptions::whole_words);
    all.into_iter().chain(words.filter(|_| unit.contains(&b' '))).collect()
}

/// Feeds the chunks, and stops at each match.
fn feed<'t>(feed: &mut SetFeed, chunks: impl Iterator<Item = &'t [u8]>) {
    let mut found = [StreamMatch::default()];
    for mut chunk in chunks {
        while let thimble::Fed { matches: 1, consumed } = feed.feed(chunk, &mut found) {
            chunk = &chunk[consumed..];
        }
    }
    while feed.finish(black_box(&mut found)) == 1 {}
}

fn run(needles: &[Word], options: SetOptions, text: &[u8]) {
    let mut workspace = vec![0; Set::workspace_size(needles, options).unwrap()];
    counted_by_callgrind(&mut || _ = black_box(Set::new(needles, options, &mut workspace)));
    let set = Set::new(needles, options, &mut workspace).unwrap();
    counted_by_callgrind(&mut || _ = black_box(set.find_all(text, &mut [])));
    let mut workspace = vec![0; SetStream::workspace_size(&set)];
    let mut fed = SetFeed::with_workspace(&set, &mut workspace).unwrap();
    counted_by_callgrind(&mut || feed(&mut fed, [text].into_iter()));
    for size in [1, text.len()] {
        counted_by_callgrind(&mut || match SetStream::with_workspace(&set, &mut workspace) {
            Ok(mut stream) => crate::split(&mut stream, text.chunks(size), |piece| _ = black_box(piece)),
            Err(_) => feed(&mut SetFeed::with_workspace(&set, &mut workspace).unwrap(), text.chunks(size)),
        });
    }
}

/// The chunk is the whole text, and a long near miss keeps the search far ahead of each small output.
#[test]
#[ignore = "make test-all runs it"]
fn a_replacer_does_not_search_again_for_each_output() {
    if support::emulated() || !support::have(&["valgrind"]) {
        return;
    }
    let all = [SetOptions::new(), SetOptions::new().ignore_utf8_case().cover_overlaps()];
    let counts = instructions("linear::a_replacer_does_not_search_again_for_each_output", || {
        for (options, short) in all.into_iter().flat_map(|options| [(options, "a"), (options, "x")]) {
            for (needle_len, text_len) in [(200, 2000), (4000, 20_000)] {
                let needles = [short.into(), repeated("a", needle_len, "b")];
                let (text, out) = (words::periodic(&repeated("a", needle_len, "c"), text_len), &mut [0; 3]);
                let mut workspace = vec![0; Set::workspace_size(&needles, options).unwrap()];
                let set = Set::new(&needles, options, &mut workspace).unwrap();
                let mut workspace = vec![0; SetStream::workspace_size(&set)];
                let mut replacer = SetReplacer::with_workspace(&set, &["*"], &mut workspace).unwrap();
                counted_by_callgrind(&mut || {
                    let mut rest = &text[..];
                    while !rest.is_empty() {
                        rest = &rest[replacer.feed(rest, out).unwrap().consumed..];
                    }
                    while replacer.finish(out) == Ok(out.len()) {}
                });
            }
        }
    });
    assert!(counts.len() == 8 && counts.chunks(2).all(|pair| pair[1] < 15 * pair[0]), "{counts:?}");
}

/// Each phase of the text ends a needle of another length, which begins inside a word.
#[test]
#[ignore = "make test-all runs it"]
fn occurrences_that_do_not_count_are_not_measured() {
    if support::emulated() || !support::have(&["valgrind"]) {
        return;
    }
    let (marks, options) =
        ([' ', '-', '.', ','], SetOptions::new().ignore_utf8_case().whole_words().every_occurrence());
    let text = words::periodic(marks.map(|mark| format!("x\u{212a}{mark}")).concat().as_bytes(), 40_000);
    let counts = instructions("linear::occurrences_that_do_not_count_are_not_measured", || {
        for count in [16, 128] {
            let tail = |phase: usize| {
                String::from_iter((0..count << phase).map(|at| format!("{}xk", marks[(phase + at) % 4])))
            };
            let needles = [0, 1, 2, 3].map(|phase| format!("k{}", tail(phase)));
            let mut workspace = vec![0; Set::workspace_size(&needles, options).unwrap()];
            let set = Set::new(&needles, options, &mut workspace).unwrap();
            counted_by_callgrind(&mut || assert_eq!(set.find_all(&text, &mut []), 0));
        }
    });
    assert!(2 * counts[1] < 3 * counts[0], "{counts:?}");
}

/// Finding where each match begins would take time in its length, and a count does not need that.
#[test]
#[ignore = "make test-all runs it"]
fn counting_across_a_kelvin_sign_costs_no_more_than_without_it() {
    if support::emulated() || !support::have(&["valgrind"]) {
        return;
    }
    let (needles, options) =
        ([2000, 800, 333].map(|len| "k".repeat(len)), SetOptions::new().ignore_utf8_case().every_occurrence());
    let counts = instructions("linear::counting_across_a_kelvin_sign_costs_no_more_than_without_it", || {
        let mut workspace = vec![0; Set::workspace_size(&needles, options).unwrap()];
        let set = Set::new(&needles, options, &mut workspace).unwrap();
        let mut workspace = vec![0; SetFeed::workspace_size(&set)];
        for middle in ["k", "\u{212a}"] {
            let text = ["k".repeat(2000), "k".repeat(1999)].join(middle).into_bytes();
            counted_by_callgrind(&mut || assert_eq!(set.find_all(&text, &mut []), 8870));
            let mut feed = SetFeed::with_workspace(&set, &mut workspace).unwrap();
            counted_by_callgrind(&mut || {
                assert_eq!(text.chunks(100).map(|chunk| feed.feed(chunk, &mut []).matches).sum::<usize>(), 8870);
            });
        }
    });
    assert!(2 * counts[2] < 3 * counts[0] && 2 * counts[3] < 3 * counts[1], "{counts:?}");
}

#[test]
#[ignore = "make test-all runs it"]
fn needles_eight_times_as_long_cost_no_more_for_each_byte() {
    if support::emulated() || !support::have(&["valgrind"]) {
        return;
    }
    // Setting out and stopping inside a needle cost time in its length, once. So two texts that end alike are compared.
    let text_lengths = |unit: &Word| [3300, 3300 + 3200usize.next_multiple_of(unit.len())];
    let cases = || {
        SHAPES.iter().flat_map(|shape| options(&shape.1(LENGTHS[0]).1).into_iter().map(move |options| (shape, options)))
    };
    let counts = instructions("linear::needles_eight_times_as_long_cost_no_more_for_each_byte", || {
        for ((_, shape), options) in cases() {
            for (needles, unit) in LENGTHS.map(shape) {
                text_lengths(&unit).into_iter().for_each(|len| run(&needles, options, &words::periodic(&unit, len)));
            }
        }
    });
    let per_case = LENGTHS.len() * 2 * CALLS.len();
    assert_eq!(counts.len(), cases().count() * per_case);
    for (((name, shape), options), counts) in cases().zip(counts.chunks(per_case)) {
        for (index, call) in CALLS.iter().enumerate() {
            let [short, long] = [0, 1].map(|which| {
                let (needles, unit) = shape(LENGTHS[which]);
                let [less, more] = [0, 1].map(|text| counts[(2 * which + text) * CALLS.len() + index] as f64);
                let [fewer_bytes, bytes] = text_lengths(&unit);
                if index == 0 {
                    more / needles.concat().len() as f64
                } else {
                    (more - less) / (bytes - fewer_bytes) as f64
                }
            });
            assert!(long < 1.5 * short + 15.0, "{name}, {options:?}, {call}: from {short:.0} to {long:.0} a byte");
        }
    }
}
