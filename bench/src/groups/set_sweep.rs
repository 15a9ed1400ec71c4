//! Walks the space of small sets, to find any kind at which the speed falls off a cliff.

use std::time::Duration;

use anyhow::Result;
use fastrand::Rng;

use super::set_records::Rivals;
use crate::bench::Bench;
use crate::cell::{Cell, Label};
use crate::corpus::Corpus;
use crate::lists::Needles;
use crate::lists::pools::{Pools, is_mostly_ascii, mixed};
use crate::outcome::{CAP, Outcome};
use crate::peers::sets::SetPeer;
use crate::records::Cut;
use crate::report::score::{Ratio, Score, distinct, figures_text, ratio_text};

/// Both sides of each count at which Thimble or a peer changes its method.
const COUNTS: &[usize] = &[2, 3, 4, 5, 8, 9, 16, 17, 32, 33, 48, 64, 65, 96, 128, 129, 256];
const LENGTHS: &[usize] = &[1, 2, 3, 4, 8, 16];
const RECORDS: &[usize] = &[30, 100, 1500];
const KINDS: [&str; 4] = ["common", "rare", "absent", "foreign"];

/// With sets this small, aho-corasick's NFA has the same prefilters as its DFA and a slower automaton.
const PEERS: [SetPeer; 3] = [SetPeer::Dfa, SetPeer::Daachorse, SetPeer::Hyperscan];

/// There are nearly 2,000 cells, so the text and the turns are short. A search with many branches goes through the
/// text once or twice in a turn, which is too few times for the processor to learn them.
const EXCERPT: usize = 200_000;
const TURN: Duration = Duration::from_micros(100);

/// How many of the worst cells are named.
const WORST: usize = 10;

/// A pool for each of `KINDS` and each length, with its name. A set is the start of a pool, so that a step between two
/// counts comes from the count and not the draw.
fn pools(bench: &Bench, text: &[u8]) -> Result<Vec<(String, Needles)>> {
    let other = Corpus::fetched(if is_mostly_ascii(text) { "russian" } else { "english" })?.without_nul(EXCERPT);
    let (seed, lengths) = (bench.settings.seed, bench.settings.lengths(LENGTHS));
    let by_length = Vec::from_iter(lengths.iter().map(|&length| {
        let (pools, random) = (Pools::new(text, length), &mut Rng::with_seed(seed.rotate_left(32) ^ length as u64));
        [pools.common(random), pools.rare(random), pools.absent(random), pools.foreign(&other.text, random)]
    }));
    let mut named = Vec::new();
    for (index, kind) in KINDS.iter().enumerate() {
        let pools = Vec::from_iter(by_length.iter().map(|kinds| kinds[index].clone()));
        let mixed = (pools.len() > 1).then(|| (format!("{kind} m=mixed"), mixed(&pools, &mut Rng::with_seed(seed))));
        named.extend(lengths.iter().map(|length| format!("{kind} m={length}")).zip(pools).chain(mixed));
    }
    Ok(named)
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let settings = &bench.settings;
    for corpus in bench.corpora(&["english"]) {
        let text = &corpus.text[..corpus.text.len().min(EXCERPT)];
        let sized = |size| (format!("r={size}"), Cut::Sized(size).records(text, settings));
        let whole = ("r=whole".into(), vec![text]);
        let cuts = Vec::from_iter([whole].into_iter().chain(settings.chunks(RECORDS).into_iter().map(sized)));
        for (name, pool) in pools(bench, text)? {
            // A text has only so many rare bytes, for one, so some pools are too small for some counts.
            for needles in COUNTS.iter().filter_map(|&count| pool.get(..count)) {
                let label = |cut: &str| Label::named(&corpus.name, cut).with(format!("{name} n={}", needles.len()));
                if cuts.iter().any(|(cut, _)| settings.wants_cell(&label(cut))) {
                    let rivals = Rivals::new(bench, needles, PEERS.into_iter())?;
                    for (cut, records) in &cuts {
                        bench.record(outcome, rivals.contest(label(cut), records)?.with_turns_of(TURN))?;
                    }
                }
            }
        }
    }
    outcome.notes.extend(findings(&outcome.cells, Cell::ratio, CAP, "the fastest other library"));
    outcome.notes.extend(findings(&outcome.cells, Cell::gain, f64::INFINITY, "the baseline"));
    Ok(())
}

/// The averages along each axis, and the worst cells.
fn findings(cells: &[Cell], ratio: Ratio, cap: f64, rival: &str) -> Vec<String> {
    let mut ranked = Vec::from_iter(cells.iter().filter_map(|cell| Some((ratio(cell)?, cell))));
    if ranked.is_empty() {
        return Vec::new();
    }
    let mut notes = Vec::new();
    for (axis, name) in ["kind", "length", "count", "record size"].into_iter().enumerate() {
        let value = |cell: &Cell| {
            cell.label.variant.split(' ').chain([&*cell.label.column]).nth(axis).unwrap_or_default().to_owned()
        };
        let averages = distinct(cells.iter().map(value)).into_iter().filter_map(|wanted| {
            let score = Score::by(cells.iter().filter(|cell| value(cell) == wanted), ratio, cap)?;
            Some(format!("{wanted} {} ({})", ratio_text(score.geomean), ratio_text(score.worst)))
        });
        notes.push(format!("Average (and worst) over {rival}, by {name}: {}.", Vec::from_iter(averages).join(", ")));
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let halved = ranked.partition_point(|&(ratio, _)| ratio < 0.5);
    notes.push(format!("{halved} of {} inputs run at less than half the speed of {rival}.", ranked.len()));
    notes.extend(ranked.iter().take(WORST).zip(1..).map(|(&(ratio, cell), rank)| {
        format!("Worst {rank}: {}, at {} ({}).", cell.label, ratio_text(ratio), figures_text(cell))
    }));
    notes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn findings_average_along_each_axis_and_name_the_worst_first() {
        let cell = |variant, speed| Cell {
            label: Label::named("text", "r=30").with(variant),
            ..Cell::example(1, speed, &[("ac-dfa", 1.0)])
        };
        let cells = [cell("rare m=1 n=2", 16.0), cell("rare m=1 n=3", 0.25)];
        let notes = findings(&cells, Cell::ratio, CAP, "it");
        assert!(notes[0].ends_with("by kind: rare 1.00 (0.25)."), "{notes:?}");
        assert!(notes[2].ends_with("by count: n=2 4.00 (16.00), n=3 0.25 (0.25)."), "{notes:?}");
        assert!(notes[4].starts_with("1 of 2 ") && notes[5].starts_with("Worst 1: text rare m=1 n=3 r=30, at 0.25"));
        assert!(findings(&cells, Cell::gain, CAP, "it").is_empty());
    }
}
