//! What a run prints as it goes.

use super::score::{Score, distinct, figure_text, is_lost, ratio_text, size_text};
use crate::cell::{Cell, Timing};
use crate::outcome::Outcome;

/// How many bytes of a needle are shown.
const SHOWN: usize = 48;

pub fn print_cell(cell: &Cell, per_needle: bool) {
    let refusals: String = cell.refusals.iter().flat_map(|name| ["  ", name, " refused"]).collect();
    let lost = if is_lost(cell) { "  LOST" } else { "" };
    println!("  {:<40}{}{refusals}{lost}", cell.label, figures(cell, Timing::mean));
    if per_needle {
        for (index, (needle, count)) in cell.needles.iter().enumerate() {
            let figures = figures(cell, |timing| timing.seconds[index]);
            println!("  {:>34}  {figures}  {}", format!("count {count}"), excerpt(needle));
        }
    }
}

/// Thimble's figure, each peer's, and the ratio to the fastest of them.
fn figures(cell: &Cell, seconds: impl Fn(&Timing) -> f64) -> String {
    let figure = |timing| figure_text(cell.work.figure(seconds(timing)));
    let mut line = format!("{:>6} {}", figure(&cell.thimble), cell.work.unit());
    if let Some(baseline) = &cell.baseline {
        line += &format!(
            "  baseline {:<6} x{} |",
            figure(baseline),
            ratio_text(seconds(baseline) / seconds(&cell.thimble))
        );
    }
    for peer in &cell.peers {
        line += &format!("  {} {:<6}", peer.name, figure(peer));
    }
    if let Some(fastest) = cell.peers.iter().map(&seconds).reduce(f64::min) {
        line += &format!("  x{}", ratio_text(fastest / seconds(&cell.thimble)));
    }
    line
}

/// A needle's start, with its UTF-8 readable and its other bytes escaped.
fn excerpt(needle: &[u8]) -> String {
    let mut text = String::new();
    for chunk in needle[..needle.len().min(SHOWN)].utf8_chunks() {
        text += &format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii());
    }
    format!("\"{text}\"{}", if needle.len() > SHOWN { "..." } else { "" })
}

pub fn print_outcome(outcome: &Outcome) {
    print_score(outcome);
    print_gain(outcome);
    let by_column =
        distinct(outcome.cells.iter().map(|cell| cell.label.column.clone())).into_iter().filter_map(|column| {
            let score = Score::gain(outcome.cells.iter().filter(|cell| cell.label.column == column))?;
            Some(format!("{column} x{}", ratio_text(score.geomean)))
        });
    let by_column: Vec<_> = by_column.collect();
    if by_column.len() > 1 {
        println!("  over the baseline: {}", by_column.join(", "));
    }
    for memory in &outcome.memory {
        let sizes = Vec::from_iter(memory.sizes.iter().map(|&(name, size)| format!("{name} {}", size_text(size))));
        println!(
            "  {:<20}{:>8} needles, {:>7}: {}",
            memory.list,
            memory.needles,
            size_text(memory.bytes),
            sizes.join(", ")
        );
    }
    outcome.notes.iter().chain(&outcome.headline).for_each(|note| println!("  {note}"));
}

pub fn print_summary(outcomes: &[Outcome]) {
    if outcomes.iter().any(|outcome| Score::of(outcome).is_some()) {
        println!("\nThimble's speed over the fastest other contestant's:");
        outcomes.iter().for_each(print_score);
    }
    if outcomes.iter().any(|outcome| Score::gain(&outcome.cells).is_some()) {
        println!("\nThimble's speed over the baseline's:");
        outcomes.iter().for_each(print_gain);
    }
}

fn print_gain(outcome: &Outcome) {
    if let Some(Score { geomean, worst, worst_cell, .. }) = Score::gain(&outcome.cells) {
        let (name, geomean, worst) = (outcome.group.name, ratio_text(geomean), ratio_text(worst));
        println!("{name:<17} over the baseline: geomean {geomean}, worst {worst} in {}", worst_cell.label);
    }
}

fn print_score(outcome: &Outcome) {
    if let Some(score) = Score::of(outcome) {
        println!(
            "{:<17} geomean {:<6} worst {:<6} lost {:>2}/{:<3}  worst is {}",
            outcome.group.name,
            ratio_text(score.geomean),
            ratio_text(score.worst),
            score.lost.len(),
            outcome.cells.len(),
            score.worst_cell.label,
        );
    }
}
