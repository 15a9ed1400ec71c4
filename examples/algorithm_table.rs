//! Measures the named matchers and rewrites the table in `docs/algorithms.md`. Run it with `make algorithm-table`.
//!
//! The hard inputs come from the tests' seeded generators, so every column but the speeds is the same on every run.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/matchers/support/mod.rs"]
mod support;

use std::fmt::Write;
use std::hint::black_box;
use std::time::Instant;
use std::{fs, io};

use fastrand::Rng;
use support::subject::Subject;
use support::words::{self, Word};
use support::{cost, subject};
use thimble::{Algorithm, Compare, Pattern};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/algorithms.md");
const BEGIN: &str = "<!-- begin table: make algorithm-table -->\n";
const END: &str = "<!-- end table -->";

const SHORT_LENS: [usize; 8] = [2, 3, 4, 5, 6, 8, 13, 21];
const LONG_LENS: [usize; 4] = [108, 265, 697, 1828];
const GAMES: usize = 24;
const SIZED_LEN: usize = 65_536;
const TIMED_NEEDLE_LEN: usize = 32;
const TIMED_TEXT_LEN: usize = 1 << 20;

/// Each matcher's name, and its bound on comparisons.
const ROWS: [(&str, Subject, &str); 14] = [
    ("SAMPLING", Subject::new(Algorithm::Sampling, 0), "2n"),
    ("ECONOMIC, ε = 1/4", Subject::new(Algorithm::Economic, 4), "(1 + ε)n + O(n/m)"),
    ("ECONOMIC, ε = 1/16", Subject::new(Algorithm::Economic, 16), "(1 + ε)n + O(n/m)"),
    ("ORDERED", Subject::new(Algorithm::Ordered, 0), "6n + 5"),
    ("REALTIME_ORDERED", Subject::new(Algorithm::RealtimeOrdered, 0), "O(1) per symbol"),
    ("KMP", Subject::new(Algorithm::Kmp, 0), "2n"),
    ("REALTIME_KMP", Subject::new(Algorithm::RealtimeKmp, 0), "2 per symbol"),
    ("REALTIME, τ = 2", Subject::new(Algorithm::Realtime, 2), "2τ per symbol"),
    ("REALTIME, τ = 3", Subject::new(Algorithm::Realtime, 3), "2τ per symbol"),
    ("REALTIME, τ = 16", Subject::new(Algorithm::Realtime, 16), "2τ per symbol"),
    ("AUTOMATON", Subject::new(Algorithm::Automaton, 0), "none: n lookups"),
    ("BOYER_MOORE", Subject::new(Algorithm::BoyerMoore, 0), "O(n)"),
    ("RABIN_KARP", Subject::new(Algorithm::RabinKarp, 0), "O(n) expected"),
    ("NAIVE", Subject::new(Algorithm::Naive, 0), "nm"),
];

/// The most comparisons per text symbol in a whole search.
fn worst_ratio(subject: Subject, lens: &[usize]) -> String {
    let mut worst = 0f64;
    match subject.algorithm {
        // No callback can count their comparisons.
        _ if subject.needs_bytes() => return String::new(),
        // Its worst case is plain, and takes minutes to play out against the adversary.
        Algorithm::Naive => lens.iter().for_each(|&len| {
            let (needle, text) = (words::spike(len, len - 1), words::periodic(b"a", 12 * len + 200));
            worst = worst.max(cost::of_search(subject, &needle, &text).comparisons as f64 / text.len() as f64);
        }),
        _ => cost::hard_cases(subject, lens, GAMES, |needle, text| {
            worst = worst.max(cost::of_search(subject, needle, text).comparisons as f64 / text.len() as f64);
        }),
    }
    format!("{worst:.2}")
}

/// The most comparisons that feeding one symbol took.
fn worst_symbol(subject: Subject) -> String {
    if subject.needs_bytes() || !subject.streams() {
        return String::new();
    }
    let mut worst = 0;
    cost::hard_cases(subject, &LONG_LENS, GAMES / 4, |needle, text| {
        worst = cost::of_each_symbol(subject, needle, text).into_iter().fold(worst, usize::max);
    });
    worst.to_string()
}

/// The pattern's workspace, and the largest that a stream asked for.
fn space(subject: Subject) -> String {
    let pattern = subject.options().workspace_size(SIZED_LEN).unwrap();
    if !subject.is_realtime() {
        return pattern.to_string();
    }
    let stream = |needle: &Word| subject.with_bytes(needle, |pattern| pattern.stream_workspace_size().unwrap());
    format!("{pattern} + {}", words::families(&mut Rng::with_seed(1), SIZED_LEN).iter().map(stream).max().unwrap())
}

/// Millions of symbols a second: the best of several runs.
fn speed<C: Compare + Copy>(pattern: &Pattern<C>, text: &[u8]) -> String {
    let run = |_| {
        let start = Instant::now();
        black_box(pattern.count(black_box(text)));
        start.elapsed()
    };
    format!("{:.0}", text.len() as f64 / (0..15).map(run).min().unwrap().as_secs_f64() / 1e6)
}

/// On plain bytes, and through a callback.
fn speeds(subject: Subject) -> String {
    let mut rng = Rng::with_seed(2);
    let (needle, text) = (words::random(&mut rng, 26, TIMED_NEEDLE_LEN), words::random(&mut rng, 26, TIMED_TEXT_LEN));
    let bytes = subject.with_bytes(&needle, |pattern| speed(pattern, &text));
    if subject.needs_bytes() {
        return format!("{bytes} | ");
    }
    let compare: subject::Callback = black_box(&|a, b| a[0].cmp(&b[0]));
    let options = subject.options().compare(compare);
    format!("{bytes} | {}", subject::with_pattern(options, &needle, 1, |pattern| speed(pattern, &text)))
}

fn processor() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    model.map_or(std::env::consts::ARCH, |(_, name)| name.trim()).to_owned()
}

fn table() -> Result<String, std::fmt::Error> {
    let (short, long) = (SHORT_LENS[SHORT_LENS.len() - 1], LONG_LENS[LONG_LENS.len() - 1]);
    let mut table = format!(
        "| matcher | published bound | worst, m ≤ {short} | worst, m = {} to {long} | one symbol | space | speed | \
         with `compare` |\n|---|---|--:|--:|--:|--:|--:|--:|\n",
        LONG_LENS[0]
    );
    for (name, subject, bound) in ROWS {
        eprintln!("measuring {name}");
        let (short, long) = (worst_ratio(subject, &SHORT_LENS), worst_ratio(subject, &LONG_LENS));
        let (symbol, space, speeds) = (worst_symbol(subject), space(subject), speeds(subject));
        writeln!(table, "| {name} | {bound} | {short} | {long} | {symbol} | {space} | {speeds} |")?;
    }
    writeln!(table, "| AUTO | O(n) | | | | 0 | {} |", speeds(Subject::new(Algorithm::Auto, 0)))?;
    writeln!(
        table,
        "\n- **Space** is bytes of workspace for a needle of {SIZED_LEN} bytes, plus those of each stream.\n\
         - **Speed** is millions of symbols a second, counting a needle of {TIMED_NEEDLE_LEN} in {TIMED_TEXT_LEN} \
         random letters from a to z,\n  on one core of: {}.",
        processor()
    )?;
    Ok(table)
}

fn main() -> io::Result<()> {
    let page = fs::read_to_string(PAGE)?;
    let parts = page.split_once(BEGIN).and_then(|(before, rest)| Some((before, rest.split_once(END)?.1)));
    let (before, after) = parts.ok_or_else(|| io::Error::other(format!("{PAGE} has lost the table's markers")))?;
    let table = table().map_err(io::Error::other)?;
    print!("{table}");
    fs::write(PAGE, [before, BEGIN, &table, END, after].concat())
}
