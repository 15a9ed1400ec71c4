//! Writes the page of cells, and the parts of `docs/performance.md`, `docs/api.md` and the README that lie
//! between marker comments.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::score::{Score, against, distinct, figure_text, is_lost, ratio_text};
use crate::cell::Cell;
use crate::outcome::Outcome;

/// A table with more needle lengths than this has a row for each, and not a column.
const MOST_COLUMNS: usize = 6;

const CELLS_PAGE: &str = "performance-cells.md";

const CELLS_HEADING: &str = "\
# Every cell of the benchmark

`make bench ARGS=--publish` writes this page. [Performance](performance.md) has the summary, the machine and the method.

An entry gives Thimble's figure, the fastest peer's figure and initial, and the ratio. Lost cells are bold. The peers
are aho-corasick, glibc, Hyperscan, memchr, regex and StringZilla. P is a plain read, and T is Thimble called for each row.";

/// Rewrites the figures in the source tree at `root`.
pub fn publish(root: &Path, machine: &[(&str, String)], outcomes: &[Outcome]) -> Result<()> {
    edit(&root.join("docs/performance.md"), |page| fill(page, machine, outcomes))?;
    edit(&root.join("README.md"), |page| replace(page, "headline", &headline(outcomes)))?;
    edit(&root.join("docs/api.md"), |page| replace(page, "column", &column(outcomes).context("no column group")?))?;
    write(&root.join("docs").join(CELLS_PAGE), &cells_page(outcomes))
}

fn edit(path: &Path, change: impl FnOnce(&str) -> Result<String>) -> Result<()> {
    let page = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    write(path, &change(&page)?)
}

fn write(path: &Path, page: &str) -> Result<()> {
    fs::write(path, page).with_context(|| format!("cannot write {}", path.display()))
}

/// The main groups' ratios, and what they have to add.
fn headline(outcomes: &[Outcome]) -> String {
    let header = ["group", "what is timed", "geomean", "worst cell"].map(String::from);
    let rows =
        outcomes.iter().filter(|outcome| outcome.group.is_main()).filter_map(|outcome @ Outcome { group, .. }| {
            let score = Score::of(outcome)?;
            Some(vec![group.name.into(), group.about.into(), ratio_text(score.geomean), ratio_text(score.worst)])
        });
    let sentences = outcomes.iter().filter_map(|outcome| outcome.headline.clone());
    Vec::from_iter([table(header.into(), rows)].into_iter().chain(sentences)).join("\n\n")
}

/// The gain of one pass over records that lie together.
fn column(outcomes: &[Outcome]) -> Option<String> {
    let score = Score::of(outcomes.iter().find(|outcome| outcome.group.name == "column")?)?;
    let (geomean, worst) = (ratio_text(score.geomean), ratio_text(score.worst));
    Some(format!(
        "One pass is {geomean} times as fast as a call for each row, by the geomean, and {worst} times in the worst cell."
    ))
}

fn fill(page: &str, machine: &[(&str, String)], outcomes: &[Outcome]) -> Result<String> {
    let machine: Vec<_> = machine.iter().map(|(what, value)| format!("- {what}: {value}")).collect();
    let page = replace(page, "main groups", &summary(outcomes.iter().filter(|outcome| outcome.group.is_main())))?;
    let page = replace(&page, "other groups", &summary(outcomes.iter().filter(|outcome| !outcome.group.is_main())))?;
    replace(&page, "machine", &machine.join("\n"))
}

fn cells_page(outcomes: &[Outcome]) -> String {
    let sections: Vec<_> = outcomes.iter().map(section).collect();
    format!("{CELLS_HEADING}\n\n{}\n", sections.join("\n\n"))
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

fn summary<'a>(outcomes: impl Iterator<Item = &'a Outcome>) -> String {
    let header = ["group", "what is timed", "geomean", "worst cell", "cells lost"].map(String::from);
    let rows = outcomes.filter_map(|outcome @ Outcome { group, cells, .. }| {
        let score = Score::of(outcome)?;
        Some(vec![
            format!("[{0}]({CELLS_PAGE}#{0})", group.name),
            group.about.into(),
            against(score.geomean, group.geomean),
            against(score.worst, group.worst),
            format!("{} of {}", score.lost.len(), cells.len()),
        ])
    });
    table(header.into(), rows)
}

fn section(Outcome { group, cells, notes, .. }: &Outcome) -> String {
    let mut parts = vec![format!("## {}", group.name), format!("What is timed: {}.", group.about), grid(cells)];
    let refused =
        cells.iter().flat_map(|cell| cell.refusals.iter().map(|peer| format!("{peer} refused {}.", cell.label)));
    let notes: Vec<_> = notes.iter().cloned().chain(refused).map(|note| format!("- {note}")).collect();
    if !notes.is_empty() {
        parts.push(notes.join("\n"));
    }
    parts.join("\n\n")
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
        let outcomes = [Outcome { cells, ..Outcome::new(Group::new("short", "").targets(1.5, 0.9)) }];

        let cells = cells_page(&outcomes);
        assert!(cells.contains("| text | 16.0 / 2.00 G (8.00×) | **2.00 / 4.00 M (0.50×)** |"));
        assert!(cells.contains("- hyperscan refused text m=8."));
        let page = fill(PAGE, &[], &outcomes).unwrap();
        assert!(page.contains("| [short](performance-cells.md#short) |"));
        assert!(page.contains("(target 1.5) | 0.50 (MISSES 0.9) | 1 of 2 |"));
        assert_eq!(fill(&page, &[], &outcomes).unwrap(), page);
    }

    #[test]
    fn the_readme_has_the_main_groups_won_or_lost() {
        let outcome = |group| Outcome { cells: vec![Cell::example(4, 1.0, &[("glibc", 2.0)])], ..Outcome::new(group) };
        let main = Outcome { headline: Some("More.".into()), ..outcome(Group::new("main", "x").targets(1.0, 1.0)) };
        let text = headline(&[main, outcome(Group::new("other", "y"))]);
        assert!(text.ends_with("--- |\n| main | x | 0.50 | 0.50 |\n\nMore."), "{text}");
        assert!(replace(include_str!("../../../README.md"), "headline", &text).is_ok());
    }

    #[test]
    fn the_api_guide_has_the_gain_of_one_pass() {
        let cells = vec![Cell::example(4, 8.0, &[("thimble", 1.0)]), Cell::example(8, 2.0, &[("thimble", 1.0)])];
        let text = column(&[Outcome { cells, ..Outcome::new(Group::new("column", "")) }]).unwrap();
        assert!(text.contains(" 2.00 times in the worst"), "{text}");
        assert!(replace(include_str!("../../../docs/api.md"), "column", &text).is_ok());
    }

    #[test]
    fn only_the_marked_part_is_replaced() {
        let page = "a<!-- begin x -->old<!-- end x -->b";
        assert_eq!(replace(page, "x", "new").unwrap(), page.replace("old", "\n\nnew\n\n"));
        assert!(replace(page, "y", "new").is_err());
    }
}
