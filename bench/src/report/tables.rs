//! The figures as Markdown. Nothing here fails: what was not measured is left out.

use super::score::{Score, distinct, figure_text, is_lost, ratio_text, size_text};
use crate::cell::Cell;
use crate::lists::SEARCHED;
use crate::lists::small::SMALL;
use crate::machine::Facts;
use crate::outcome::{CAP, Outcome, Topic};
use crate::peers::sets::SetPeer;

/// A table with more needle lengths than this has a row for each, and not a column.
const MOST_COLUMNS: usize = 6;

pub const RESULTS_PAGE: &str = "performance-cells.md";

const RESULTS_HEADING: &str = "\
# Every result of the benchmark

`make bench ARGS=--publish` writes this page. [Performance](performance.md) has the summary and the machine, and
[the benchmark's page](../bench/README.md) has the method.

An entry gives Thimble's figure, then the figure and name of the fastest code that it is compared with, then how many
times as fast Thimble is. Losses are bold. The unit is in each table's corner, and `m` is the needle's length. `ac-dfa`
and `ac-nfa` are two automata of the aho-corasick crate, and `hs-class` is Hyperscan with a class of bytes.";

/// What the summaries call a contestant.
fn full_name(name: &str) -> &str {
    match name {
        "ac-dfa" | "ac-nfa" => "aho-corasick",
        "hyperscan" | "hs-class" => "Hyperscan",
        "stringzilla" => "StringZilla",
        "ascii-needles" => "Thimble with ASCII needles",
        "glibc-slowest" => "glibc on its own slowest input",
        "memmem-loop" => "glibc's `memmem` and `memcpy`",
        "plain-read" => "only reading the text",
        "thimble-per-row" => "`thimble_find` for each row",
        "whole-buffer" => "one call for the whole buffer",
        "without-flag" => "Thimble without that flag",
        "strcspn" => "`strcspn`",
        name => name,
    }
}

pub fn compared_with(outcome: &Outcome) -> String {
    distinct(outcome.cells.iter().flat_map(|cell| &cell.peers).map(|peer| full_name(peer.name))).join(", ")
}

fn table(header: &[impl AsRef<str>], rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |row: Vec<String>| format!("| {} |", row.join(" | "));
    let rule = format!("|{}", "---|".repeat(header.len()));
    let lines = [line(header.iter().map(|name| name.as_ref().into()).collect()), rule];
    Vec::from_iter(lines.into_iter().chain(rows.map(line))).join("\n")
}

fn named<'a>(outcomes: &'a [Outcome], name: &str) -> Option<&'a Outcome> {
    outcomes.iter().find(|outcome| outcome.group.name == name)
}

fn bold_if_lost(cell: &Cell, text: String) -> String {
    if is_lost(cell) { format!("**{text}**") } else { text }
}

pub fn machine(facts: &Facts) -> String {
    Vec::from_iter(facts.iter().map(|(what, value)| format!("- {what}: {value}"))).join("\n")
}

/// The groups that the README shows. If Thimble wins them all, the one that it does worst in is added.
pub fn featured(outcomes: &[Outcome]) -> Vec<(&Outcome, Score<'_>)> {
    let scored = outcomes.iter().filter_map(|outcome| Some((outcome, Score::of(outcome)?)));
    let (mut featured, others): (Vec<_>, Vec<_>) = scored.partition(|(outcome, _)| outcome.group.is_featured);
    if featured.iter().all(|(_, score)| score.geomean >= 1.0) {
        let lost = others.into_iter().filter(|(_, score)| score.geomean < 1.0);
        featured.extend(lost.min_by(|a, b| a.1.geomean.total_cmp(&b.1.geomean)));
    }
    featured
}

pub fn processor(machine: &Facts) -> &str {
    machine.iter().find(|fact| fact.0 == "Processor").map_or("", |fact| &fact.1)
}

/// The README's table, and the sentences around it.
pub fn headline(machine: &Facts, outcomes: &[Outcome]) -> String {
    let introduction = format!(
        "Thimble's speed over the fastest library named, so below 1 it loses. The average is a geometric mean over many\n\
         inputs, in which a set's or list's win counts as {CAP} at most. Processor: {}.",
        processor(machine),
    );
    let rows = featured(outcomes).into_iter().map(|(outcome, score)| {
        vec![outcome.group.about.into(), compared_with(outcome), ratio_text(score.geomean), ratio_text(score.worst)]
    });
    let table = table(&["task", "compared with", "average", "worst"], rows);
    let sentences = Vec::from_iter(outcomes.iter().filter_map(|outcome| outcome.headline.as_deref())).join("\n");
    [introduction, table, sentences].join("\n\n").trim_end().into()
}

/// The gain of one pass over records that lie together.
pub fn column(outcomes: &[Outcome]) -> String {
    named(outcomes, "column").and_then(Score::of).map_or_else(String::new, |score| {
        let (geomean, worst) = (ratio_text(score.geomean), ratio_text(score.worst));
        format!("On average, one pass is {geomean} times as fast as a call for each row. At worst it is {worst} times.")
    })
}

pub fn summary(outcomes: &[Outcome], topic: Topic) -> String {
    let rows = outcomes.iter().filter(|outcome| outcome.group.topic == topic).filter_map(|outcome| {
        let score = Score::of(outcome)?;
        Some(vec![
            format!("[{}]({RESULTS_PAGE}#{})", outcome.group.about, outcome.group.name),
            compared_with(outcome),
            ratio_text(score.geomean),
            ratio_text(score.worst),
            format!("{}/{}", score.lost.len(), outcome.cells.iter().filter_map(Cell::ratio).count()),
        ])
    });
    table(&["task", "compared with", "average", "worst", "lost"], rows)
}

/// The size of each list that a group prepares or loads, and the time that takes.
pub fn memory(outcomes: &[Outcome], group: &str) -> String {
    let Some(Outcome { memory, cells, .. }) = named(outcomes, group) else { return String::new() };
    let peers =
        SetPeer::ALL.map(SetPeer::name).into_iter().zip(["aho-corasick's DFA", "its NFA", "daachorse", "Hyperscan"]);
    let took_part = |name| memory.iter().any(|memory| memory.sizes.iter().any(|size| size.0 == name));
    let (names, titles): (Vec<_>, Vec<_>) =
        [("thimble", "Thimble")].into_iter().chain(peers).filter(|&(name, _)| took_part(name)).unzip();
    let rows = memory.iter().zip(cells).map(|(memory, cell)| {
        let entry = |name: &str| {
            let (_, size) = memory.sizes.iter().find(|size| size.0 == name)?;
            let timing = [&cell.thimble].into_iter().chain(&cell.peers).find(|timing| timing.name == name)?;
            Some(format!("{}, {} ms", size_text(*size), figure_text(timing.mean() * 1e3)))
        };
        let list = [memory.list.into(), memory.needles.to_string(), size_text(memory.bytes)];
        list.into_iter().chain(names.iter().map(|name| entry(name).unwrap_or_default())).collect()
    });
    table(&[&["list", "needles", "their size"][..], &titles].concat(), rows)
}

/// The saved sizes and the times to load them, and the gain over preparing.
pub fn loading(outcomes: &[Outcome]) -> String {
    let notes = named(outcomes, "set-load").map_or_else(String::new, |outcome| outcome.notes.join("\n"));
    format!("{}\n\n{notes}", memory(outcomes, "set-load"))
}

pub fn results_page(outcomes: &[Outcome]) -> String {
    let sections: Vec<_> = outcomes.iter().map(section).collect();
    let kinds = SMALL.iter().chain(SEARCHED).map(|kind| vec![kind.name.into(), kind.about.into()]);
    let kinds = table(&["name", "needles and text"], kinds);
    format!("{RESULTS_HEADING}\n\n{}\n\n## The sets and lists\n\n{kinds}\n", sections.join("\n\n"))
}

fn section(Outcome { group, cells, notes, .. }: &Outcome) -> String {
    let mut parts = vec![format!("## {}", group.name), format!("{}.", group.about)];
    parts.extend(group.lists_cells.then(|| grid(cells)));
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
        if distinct(cells.iter().map(length)).len() > MOST_COLUMNS { (length, series) } else { (series, length) };

    let columns = distinct(cells.iter().map(column_of));
    let rows = distinct(cells.iter().map(row_of)).into_iter().map(|row| {
        let at = |column: &String| cells.iter().find(|cell| row_of(cell) == row && column_of(cell) == *column);
        let entries = columns.iter().map(|column| at(column).map(entry).unwrap_or_default());
        [row.clone()].into_iter().chain(entries).collect()
    });
    table(&[&[cells.first().map_or("", |cell| cell.work.unit()).into()], &columns[..]].concat(), rows)
}

/// Thimble's figure, the fastest peer's with its name, and the ratio.
fn entry(cell: &Cell) -> String {
    let ours = figure_text(cell.figure(&cell.thimble));
    let Some((peer, ratio)) = cell.fastest_peer().zip(cell.ratio()) else { return ours };
    bold_if_lost(cell, format!("{ours} / {} {} ({}×)", figure_text(cell.figure(peer)), peer.name, ratio_text(ratio)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cell::Label;
    use crate::outcome::{Group, Memory};

    fn outcome(name: &'static str, cells: Vec<Cell>) -> Outcome {
        Outcome { cells, ..Outcome::new(Group::new(Topic::Sets, name, name)) }
    }

    #[test]
    fn the_pages_show_lost_cells_refusals_and_what_a_ratio_is_over() {
        let mut lost = Cell::example(8, 2.0, &[("plain-read", 4.0), ("ac-nfa", 1.0)]);
        lost.refusals.push("hyperscan");
        let won = Cell::example(4, 16.0, &[("ac-dfa", 2.0)]);
        let outcomes = [outcome("x", vec![won, lost, Cell::example(9, 3.0, &[])])];

        let results = results_page(&outcomes);
        assert!(results.contains("| text | 16.0 / 2.00 ac-dfa (8.00×) | **2.00 / 4.00 plain-read (0.50×)** | 3.00 |"));
        assert!(results.contains("- hyperscan refused text m=8."));
        let summary = summary(&outcomes, Topic::Sets);
        assert!(summary.ends_with("#x) | aho-corasick, only reading the text | 2.00 | 0.50 | 1/2 |"), "{summary}");
    }

    #[test]
    fn the_readme_has_a_lost_row() {
        let names = |speed| {
            let mut outcomes = [("shown", speed), ("won", 2.0), ("worst", 0.25), ("lost", 0.5)]
                .map(|(name, speed)| outcome(name, vec![Cell::example(4, speed, &[("glibc", 1.0)])]));
            outcomes[0].group = outcomes[0].group.featured();
            Vec::from_iter(featured(&outcomes).iter().map(|(outcome, _)| outcome.group.name))
        };
        assert_eq!(names(0.9), ["shown"]);
        assert_eq!(names(1.1), ["shown", "worst"]);
    }

    #[test]
    fn a_list_has_its_memory_in_the_right_columns() {
        let cell = || Cell { label: Label::named("urls", ""), ..Cell::example(1, 2.0, &[("daachorse", 4.0)]) };
        let sizes = vec![("thimble", 2500), ("daachorse", 4_000_000)];
        let prepared = vec![Memory { list: "urls", needles: 7, bytes: 1000, sizes }];
        let table = memory(&[Outcome { memory: prepared, ..outcome("x", vec![cell()]) }], "x");
        assert!(table.starts_with("| list | needles | their size | Thimble | daachorse |\n"));
        assert!(table.ends_with("| urls | 7 | 1.00 kB | 2.50 kB, 500 ms | 4.00 MB, 250 ms |"));
    }
}
