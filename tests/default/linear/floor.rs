//! Linear is not enough: no input may cost many instructions a byte, whatever the probes make of it.

use fastrand::Rng;
use thimble::Backend;

use super::callgrind::instructions;
use super::calls::Call::{self, Count, Feed, Find, OneShot, Rfind, Split};
use super::shapes::Spelling::{self, Bytes, Capitals, WideCapitals, WideNonLetters};
use super::{backends, countable};
use crate::cases::up_to;
use crate::check::Case;
use crate::words::{Word, fibonacci, periodic, perturbed, spike, thue_morse, zimin};

/// Instructions for each byte of text, with the tests' checks for overflow. A matcher that takes floods of candidates
/// one by one needs several times as many.
const LIMIT: f64 = 30.0;
const TEXT: usize = 40_000;

const COUNT: Call = Count { overlap: false };
const CALLS: [Call; 6] = [COUNT, Find, Rfind, OneShot, Feed { chunk: 1500, capacity: 0 }, Split { chunk: 1500 }];

struct Input {
    name: String,
    spelling: Spelling,
    call: Call,
    needle: Word,
    text: Word,
}

fn check(test: &str, inputs: &[Input]) {
    // The limit is for AVX2.
    if backends().next() != Some(Backend::Avx2) || !countable() {
        return;
    }
    let counts = instructions(test, || {
        for Input { name, spelling, call, needle, text } in inputs {
            let occurs = !Case::new(spelling.rules(true), needle, text).starts.is_empty();
            assert_eq!(call.count_instructions(*spelling, needle, text), occurs, "{name}");
        }
    });
    assert_eq!(counts.len(), inputs.len());
    let (count, Input { name, spelling, call, text, .. }) =
        counts.iter().zip(inputs).max_by_key(|pair| pair.0).unwrap();
    let cost = *count as f64 / text.len() as f64;
    println!("{cost:.1} for {call:?} of {spelling:?} on {name}");
    assert!(cost <= LIMIT, "{cost:.1} for {call:?} of {spelling:?} on {name}");
}

/// `word` with a letter changed after each of many gaps.
fn with_changes(rng: &mut Rng, mut word: Word, least: usize, most: usize) -> Word {
    let mut at = rng.usize(least..=most);
    while at < word.len() {
        word = perturbed(word, at);
        at += rng.usize(least..=most);
    }
    word
}

fn in_every_call(name: &str, needle: Word, text: Word) -> [Input; 6] {
    CALLS.map(|call| Input { name: name.into(), spelling: Bytes, call, needle: needle.clone(), text: text.clone() })
}

#[test]
#[ignore = "make test-all runs it"]
fn the_useful_probe_is_not_lost() {
    let text = with_changes(&mut Rng::with_seed(1), vec![b'a'; TEXT], 23, 28);
    check("linear::floor::the_useful_probe_is_not_lost", &in_every_call("b inside", spike(1025, 512), text));
}

#[test]
#[ignore = "make test-all runs it"]
fn uneven_runs() {
    let text = with_changes(&mut Rng::with_seed(2), vec![b'a'; TEXT], 1, 31);
    check("linear::floor::uneven_runs", &in_every_call("b last", spike(32, 31), text));
}

#[test]
#[ignore = "make test-all runs it"]
fn a_wide_element_that_looks_like_a_letter() {
    let word = |len, last: u16| (1..len).map(|_| 0x4e41).chain([last]).flat_map(u16::to_ne_bytes).collect::<Word>();
    let input = |(len, call)| Input {
        name: format!("{len} elements"),
        spelling: WideNonLetters,
        call,
        needle: word(len, 0x4e61),
        text: word(TEXT / 2, 0x4e41),
    };
    let inputs = [2, 16, 32, 33, 500].into_iter().flat_map(|len| [COUNT, Rfind, CALLS[4]].map(|call| (len, call)));
    check("linear::floor::a_wide_element_that_looks_like_a_letter", &inputs.map(input).collect::<Vec<_>>());
}

#[test]
#[ignore = "make test-all runs it"]
fn drawn_near_misses() {
    let rng = &mut Rng::with_seed(3);
    let kinds = CALLS.map(|call| (Bytes, call)).into_iter().chain([(Capitals, COUNT), (WideCapitals, COUNT)]);
    let inputs = kinds.cycle().take(320).map(|(spelling, call)| {
        let (base, size) = (rng.usize(..7), TEXT / spelling.rules(true).width);
        let word = match base {
            0 => fibonacci(size),
            1 => thue_morse(size),
            2 => zimin(size),
            3 | 4 => periodic(&spike(base * base - 7, 0), size),
            _ => vec![b'a'; size],
        };
        let (len, gap) = (7 + up_to(rng, 2041), up_to(rng, 2000));
        let (changed, slack) = (rng.usize(..len), up_to(rng, gap));
        let name = format!("base {base}, {len} letters changed at {changed}, gaps of {gap} to {}", gap + slack);
        let [needle, text] =
            spelling.write(perturbed(word[..len].to_vec(), changed), with_changes(rng, word, gap, gap + slack));
        Input { name, spelling, call, needle, text }
    });
    check("linear::floor::drawn_near_misses", &inputs.collect::<Vec<_>>());
}
