//! Time is linear on hostile input. It is measured in instructions, which do not depend on the machine's load.
//!
//! The filters are lucky on some shapes at one size and on others at another, so what is compared between two sizes is
//! the cost of the worst shape. A quadratic matcher would pay 100 times as much per byte for the long needle, or 10
//! times as much for the long text. `cargo test linear -- --nocapture` prints the costs.

mod callgrind;
mod calls;
mod floor;
mod shapes;

use thimble::{Backend, Pattern};

use crate::support::{emulated, have};
use crate::words::spike;
use callgrind::{counted_by_callgrind, instructions};
use calls::Call::{self, BeforeNul, Count, Feed, Find, OneShot, Replace, ReplaceStream, ReverseOneShot, Rfind, Split};
use shapes::SHAPES;
use shapes::Spelling::{self, Bytes, Capitals, Misaligned, Wide, WideCapitals, WideNonLetters};

/// In bytes. The short needle is already too long to be compared in one step.
const SHORT: usize = 96;
const LONG: usize = 100 * SHORT;
/// How many times as much a byte of text may cost with the long needle, and in a text 10 times as long.
const NEEDLE_FACTOR: f64 = 3.0;
const TEXT_FACTOR: f64 = 3.0;
/// The instructions that a one-shot call may spend on each byte of the needle, which it has to prepare.
const PREPARATION: usize = 300;

/// A chunk that is the whole text.
const WHOLE: usize = usize::MAX;

/// Whether Valgrind is there to count.
fn countable() -> bool {
    !emulated() && have(&["valgrind"])
}

/// A call whose cost is measured on every shape.
#[derive(Clone, Copy, Debug)]
struct Job {
    backend: Backend,
    spelling: Spelling,
    call: Call,
    /// The long text's size in bytes: smaller for calls that cost much per byte.
    text: usize,
}

impl Job {
    /// Needle and text: the base case, a needle 100 times as long, and a tenth of the text.
    fn sizes(self) -> [(usize, usize); 3] {
        [(SHORT, self.text), (LONG, self.text), (SHORT, self.text / 10)]
    }

    fn run(self) {
        self.backend.select().unwrap();
        for (needle_size, text_size) in self.sizes() {
            for shape in &SHAPES {
                let [needle, text] = self.spelling.spell(shape, needle_size, text_size);
                let found = self.call.count_instructions(self.spelling, &needle, &text);
                assert_eq!(found, shape.occurs && self.spelling.keeps_occurrences(), "{self:?} on {}", shape.name);
            }
        }
    }

    /// `counts` are those of [`Self::run`].
    fn judge(self, counts: &[u64]) {
        let [base, long_needle, short_text] = [0, 1, 2].map(|size| worst(counts, size, self.sizes()[size].1));
        let costs = format!("{self:?}: {base:.1?}, long needle {long_needle:.1?}, short text {short_text:.1?}");
        println!("{costs}");
        let preparation =
            if matches!(self.call, OneShot | ReverseOneShot | BeforeNul) { PREPARATION * LONG } else { 0 };
        assert!(long_needle.0 <= NEEDLE_FACTOR * base.0 + preparation as f64 / self.text as f64, "{costs}");
        assert!(base.0 <= TEXT_FACTOR * short_text.0, "{costs}");
    }
}

/// The most instructions for each of `bytes`, and the shape that took them, in a `round` of counts for every shape.
fn worst(counts: &[u64], round: usize, bytes: usize) -> (f64, &'static str) {
    let counts = &counts[round * SHAPES.len()..][..SHAPES.len()];
    let (&most, shape) = counts.iter().zip(&SHAPES).max_by_key(|&(count, _)| count).unwrap();
    assert!(!counts.contains(&0), "nothing was counted");
    (most as f64 / bytes as f64, shape.name)
}

/// The back ends that Valgrind can run, fastest first. It has no AVX-512.
fn backends() -> impl Iterator<Item = Backend> {
    Backend::available().filter(|&backend| backend != Backend::Avx512)
}

/// Jobs for the fastest back end.
fn jobs(spelling: Spelling, text: usize, calls: &[Call]) -> Vec<Job> {
    let backend = backends().next().unwrap();
    calls.iter().map(|&call| Job { backend, spelling, call, text }).collect()
}

fn check(test: &str, jobs: &[Vec<Job>]) {
    if !countable() {
        return;
    }
    let jobs = jobs.concat();
    let counts = instructions(test, || jobs.iter().for_each(|job| job.run()));
    assert_eq!(counts.len(), jobs.len() * 3 * SHAPES.len());
    jobs.iter().zip(counts.chunks(3 * SHAPES.len())).for_each(|(job, counts)| job.judge(counts));
}

const fn feed(chunk: usize, capacity: usize) -> Call {
    Feed { chunk, capacity }
}

#[test]
#[ignore = "make test-all runs it"]
fn buffers() {
    let prepared = jobs(Bytes, 160_000, &[Find, Rfind, Count { overlap: true }, Count { overlap: false }, Replace]);
    let one_shot = jobs(Bytes, 96_000, &[OneShot, ReverseOneShot, BeforeNul]);
    let folded = jobs(Capitals, 96_000, &[Find, Rfind, OneShot]);
    check("linear::buffers", &[prepared, one_shot, folded]);
}

#[test]
#[ignore = "make test-all runs it"]
fn streams() {
    let tiny = jobs(Bytes, 24_000, &[feed(1, 0), feed(7, 1), feed(150, 0), Split { chunk: 7 }]);
    let large = jobs(Bytes, 96_000, &[feed(1000, 0), feed(15_000, 0), feed(WHOLE, 1), feed(WHOLE, 32)]);
    let split = jobs(Bytes, 96_000, &[Split { chunk: 1000 }, Split { chunk: WHOLE }]);
    let folded = jobs(Capitals, 24_000, &[feed(1000, 1), Split { chunk: 7 }, Split { chunk: WHOLE }]);
    check("linear::streams", &[tiny, large, split, folded]);
}

/// The chunk is the whole text, and must not be searched again for each small output.
#[test]
#[ignore = "make test-all runs it"]
fn replacers() {
    let outputs = [1, 100].map(|capacity| ReplaceStream { capacity });
    check("linear::replacers", &[jobs(Bytes, 24_000, &outputs), jobs(Capitals, 24_000, &outputs[1..])]);
}

/// Following a near miss to its end, again for each small output, would be quadratic. Vectors hide that for all but a
/// very long needle.
#[test]
#[ignore = "make test-all runs it"]
fn a_replacer_does_not_follow_a_near_miss_again() {
    if !countable() {
        return;
    }
    let counts = instructions("linear::a_replacer_does_not_follow_a_near_miss_again", || {
        for len in [1000, 60_000] {
            let (needle, text) = (spike(len, len - 1), spike(len, len - 1)[..1].repeat(120_000));
            assert!(!ReplaceStream { capacity: 8 }.count_instructions(Bytes, &needle, &text));
        }
    });
    assert!(2 * counts[1] < 3 * counts[0], "{counts:?}");
}

#[test]
#[ignore = "make test-all runs it"]
fn wide_elements() {
    let calls = [Rfind, Count { overlap: true }, feed(500, 1)];
    let spellings = [Wide(2), Wide(8), Misaligned(4), WideCapitals, WideNonLetters];
    check("linear::wide_elements", &spellings.map(|spelling| jobs(spelling, 24_000, &calls)));
}

#[test]
#[ignore = "make test-all runs it"]
fn slower_back_ends() {
    let jobs = jobs(Bytes, 24_000, &[Rfind, Count { overlap: true }, feed(1000, 1)]);
    let on = |backend| jobs.iter().map(|&job| Job { backend, ..job }).collect();
    check("linear::slower_back_ends", &backends().skip(1).map(on).collect::<Vec<_>>());
}

#[test]
#[ignore = "make test-all runs it"]
fn preparation() {
    if !countable() {
        return;
    }
    let spellings = [Bytes, Capitals, Wide(4), WideCapitals];
    let counts = instructions("linear::preparation", || {
        for (spelling, size) in spellings.into_iter().flat_map(|spelling| [(spelling, SHORT), (spelling, LONG)]) {
            SHAPES.iter().for_each(|shape| calls::count_preparation(spelling, &spelling.spell(shape, size, 0)[0]));
        }
    });
    for (index, spelling) in spellings.into_iter().enumerate() {
        let (short, long) = (worst(&counts, 2 * index, SHORT), worst(&counts, 2 * index + 1, LONG));
        println!("{spelling:?}: {short:.1?}, long needle {long:.1?}");
        assert!(long.0 <= NEEDLE_FACTOR * short.0, "{spelling:?}: {short:.1?}, long needle {long:.1?}");
    }
}

/// A needle that resembles itself at every shift, but never for long.
#[test]
#[ignore = "make test-all runs it"]
fn preparation_takes_few_instructions_a_byte() {
    if cfg!(small) || !countable() {
        return;
    }
    let places = [3, 12, 20, 28, 36, 50, 63, 64, 100];
    let counts = instructions("linear::preparation_takes_few_instructions_a_byte", || {
        places.iter().for_each(|&at| calls::count_preparation(Bytes, &spike(10 * LONG, at)));
    });
    println!("{counts:?}");
    assert!(counts.len() == places.len() && counts.iter().all(|&count| count < 40 * 10 * LONG as u64), "{counts:?}");
}

/// Short needles are settled by other code than long ones, and one-shot calls start with worse probes than patterns.
/// Neither may be a cliff: each is held to the worst cost of a prepared needle that is just too long to be short.
#[test]
#[ignore = "make test-all runs it"]
fn no_cliff_for_short_needles_or_one_shot_calls() {
    if !countable() {
        return;
    }
    const TEXT: usize = 15_000;
    let rounds =
        [(65, Find), (24, Find), (31, Find), (33, Find), (63, Find), (64, Find), (32, OneShot), (SHORT, OneShot)];
    let counts = instructions("linear::no_cliff_for_short_needles_or_one_shot_calls", || {
        for ((size, call), shape) in rounds.iter().flat_map(|round| SHAPES.iter().map(move |shape| (*round, shape))) {
            let [needle, text] = Bytes.spell(shape, size, TEXT);
            assert_eq!(call.count_instructions(Bytes, &needle, &text), shape.occurs);
        }
    });
    let costs: Vec<_> = (0..rounds.len()).map(|round| (rounds[round], worst(&counts, round, TEXT))).collect();
    println!("{costs:.1?}");
    assert!(costs.iter().all(|(_, (cost, _))| *cost <= 1.5 * costs[0].1.0), "{costs:.1?}");
}

/// The answers are the same on every back end, so only the instructions show which one runs.
#[test]
#[ignore = "make test-all runs it"]
fn a_pattern_keeps_its_back_end() {
    if !countable() {
        return;
    }
    let counts = instructions("linear::a_pattern_keeps_its_back_end", || {
        let text = vec![b'#'; 100_000];
        for made_with in backends() {
            made_with.select().unwrap();
            let pattern = Pattern::new(b"needle");
            for current in backends() {
                current.select().unwrap();
                counted_by_callgrind(&mut || assert_eq!(pattern.count(&text), 0));
            }
        }
    });
    let backends = backends().count();
    assert_eq!(counts.len(), backends * backends);
    let rows: Vec<&[u64]> = counts.chunks(backends).collect();
    assert!(rows.iter().all(|row| row.iter().all(|&count| count == row[0])), "{rows:?}");
    assert!(rows.windows(2).all(|pair| pair[0][0] < pair[1][0]), "not the fastest first: {rows:?}");
}
