//! Rewrites the parts of `docs/performance.md` and the README that lie between marker comments.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::score::{Score, against, distinct, figure_text, is_lost, ratio_text};
use crate::cell::Cell;
use crate::outcome::Outcome;

/// A table with more needle lengths than this has a row for each, and not a column.
const MOST_COLUMNS: usize = 6;

pub fn rewrite(path: &Path, machine: &[(&str, String)], outcomes: &[Outcome]) -> Result<()> {
    edit(path, |page| fill(page, machine, outcomes))
}

/// Gives the README the main groups' ratios.
pub fn rewrite_headline(path: &Path, outcomes: &[Outcome]) -> Result<()> {
    let header = ["group", "what is timed", "geomean", "worst cell"].map(String::from);
    let main = outcomes.iter().filter(|outcome| outcome.group.is_main());
    let rows = main.filter_map(|Outcome { group, cells, .. }| {
        let score = Score::of(cells)?;
        Some(vec![group.name.into(), group.about.into(), ratio_text(score.geomean), ratio_text(score.worst)])
    });
    edit(path, |page| replace(page, "headline", &table(header.into(), rows)))
}

fn edit(path: &Path, change: impl FnOnce(&str) -> Result<String>) -> Result<()> {
    let page = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    fs::write(path, change(&page)?).with_context(|| format!("cannot write {}", path.display()))
}

fn fill(page: &str, machine: &[(&str, String)], outcomes: &[Outcome]) -> Result<String> {
    let machine: Vec<_> = machine.iter().map(|(what, value)| format!("- {what}: {value}")).collect();
    let cells: Vec<_> = outcomes.iter().filter_map(section).collect();
    let page = replace(page, "summary", &summary(outcomes))?;
    let page = replace(&page, "machine", &machine.join("\n"))?;
    replace(&page, "cells", &cells.join("\n\n"))
}

fn replace(page: &str, part: &str, body: &str) -> Result<String> {
    let (begin, end) = (format!("<!-- begin {part} -->"), format!("<!-- end {part} -->"));
    let (before, rest) = page.split_once(&begin).with_context(|| format!("{begin} is missing"))?;
    let (_, after) = rest.split_once(&end).with_context(|| format!("{end} is missing"))?;
    Ok(format!("{before}{begin}\n\n{body}\n\n{end}{after}"))
}

fn table(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let rule = vec!["---".into(); header.len()];
    let lines = [header, rule].into_iter().chain(rows).map(|row| format!("| {} |", row.join(" | ")));
    lines.collect::<Vec<_>>().join("\n")
}

fn summary(outcomes: &[Outcome]) -> String {
    let header = ["group", "what is timed", "geomean", "worst cell", "cells lost"].map(String::from);
    let rows = outcomes.iter().filter_map(|Outcome { group, cells, .. }| {
        let score = Score::of(cells)?;
        Some(vec![
            format!("[{0}](#{0})", group.name),
            group.about.into(),
            against(score.geomean, group.geomean),
            against(score.worst, group.worst),
            format!("{} of {}", score.lost.len(), cells.len()),
        ])
    });
    let chart = "![Thimble's speed over the fastest peer's, for each cell](performance.svg)";
    format!("{chart}\n\n{}", table(header.into(), rows))
}

fn section(outcome @ Outcome { group, cells, .. }: &Outcome) -> Option<String> {
    let mut parts = vec![format!("### {}", group.name)];
    parts.extend(outcome.notes.iter().cloned());

    let lost = Score::of(cells)?.lost;
    let lost: Vec<_> = lost.iter().map(|cell| cell.label.to_string()).collect();
    let refused = cells.iter().flat_map(|cell| cell.refusals.iter().map(|peer| format!("{} by {peer}", cell.label)));
    let mut details = vec![grid(cells)];
    for (heading, list) in [("Lost", lost), ("Refused", refused.collect())] {
        if !list.is_empty() {
            details.push(format!("{heading}: {}.", list.join("; ")));
        }
    }

    let details = details.join("\n\n");
    // The main groups are the ones with a target for their geomean. The others are folded away.
    parts.push(match group.geomean {
        Some(_) => details,
        None => format!("<details><summary>{} cells</summary>\n\n{details}\n\n</details>", cells.len()),
    });
    Some(parts.join("\n\n"))
}

/// A table of series by needle lengths.
fn grid(cells: &[Cell]) -> String {
    let series: fn(&Cell) -> String = |cell| cell.label.series();
    let length: fn(&Cell) -> String = |cell| cell.label.column.clone();
    let (row_of, column_of) =
        if distinct(cells, length).len() > MOST_COLUMNS { (length, series) } else { (series, length) };

    let columns = distinct(cells, column_of);
    let rows = distinct(cells, row_of).into_iter().map(|row| {
        let at = |column: &String| cells.iter().find(|cell| row_of(cell) == row && column_of(cell) == *column);
        let entries = columns.iter().map(|column| at(column).and_then(entry).unwrap_or_default());
        [row.clone()].into_iter().chain(entries).collect()
    });
    table([&[cells[0].work.unit().into()], &columns[..]].concat(), rows)
}

/// Thimble's figure, the fastest peer's with its initial, and the ratio.
fn entry(cell: &Cell) -> Option<String> {
    let ours = figure_text(cell.figure(&cell.thimble));
    let Some(peer) = cell.fastest_peer() else { return Some(ours) };
    let (theirs, ratio) = (figure_text(cell.figure(peer)), ratio_text(cell.ratio()?));
    let text = format!("{ours} / {theirs} {} ({ratio}×)", peer.name[..1].to_uppercase());
    Some(if is_lost(cell) { format!("**{text}**") } else { text })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::Group;

    const PAGE: &str = include_str!("../../../docs/performance.md");

    #[test]
    fn the_page_shows_lost_cells_and_refusals_and_can_be_filled_again() {
        let mut lost = Cell::example(8, 2.0, &[("memchr", 4.0)]);
        lost.refusals.push("hyperscan");
        let cells = vec![Cell::example(4, 16.0, &[("memchr", 1.0), ("glibc", 2.0)]), lost];
        let outcomes = [Outcome { group: Group::new("short", "").targets(1.5, 0.9), cells, notes: Vec::new() }];

        let page = fill(PAGE, &[], &outcomes).unwrap();
        assert!(page.contains("| text | 16.0 / 2.00 G (8.00×) | **2.00 / 4.00 M (0.50×)** |"));
        assert!(page.contains("Lost: text m=8.\n\nRefused: text m=8 by hyperscan."));
        assert_eq!(fill(&page, &[], &outcomes).unwrap(), page);
    }

    #[test]
    fn only_the_marked_part_is_replaced() {
        let page = "a<!-- begin x -->old<!-- end x -->b";
        assert_eq!(replace(page, "x", "new").unwrap(), page.replace("old", "\n\nnew\n\n"));
        assert!(replace(page, "y", "new").is_err());
    }
}
