//! The figures as Markdown. Nothing here fails: what was not measured is left out.

use super::score::{Score, distinct, figure_text, is_lost, ratio_text, size_text};
use crate::cell::Cell;
use crate::lists;
use crate::machine::Facts;
use crate::outcome::{CAP, Outcome, Topic};
use crate::peers::sets::SetPeer;

/// A table with more needle lengths than this has a row for each, and not a column.
const MOST_COLUMNS: usize = 6;

pub const RESULTS_PAGE: &str = "performance-cells.md";

const RESULTS_HEADING: &str = "\
# Every result of the benchmark

`make bench ARGS=--publish` writes this page. [Performance](performance.md) has the summary, the machine and the method.

An entry gives Thimble's figure, then the figure and name of the fastest code that it is compared with, then how many
times as fast Thimble is. Losses are bold. The unit is in each table's corner, and `m` is the needle's length. `ac-dfa`
and `ac-nfa` are two automata of the aho-corasick crate.";

/// What the summaries call a contestant.
fn full_name(name: &str) -> &str {
    match name {
        "ac-dfa" | "ac-nfa" => "aho-corasick",
        "hyperscan" => "Hyperscan",
        "stringzilla" => "StringZilla",
        "ascii-needles" => "Thimble with ASCII needles",
        "glibc-slowest" => "glibc on its own slowest input",
        "memmem-loop" => "a loop of glibc's `memmem` and `memcpy`",
        "plain-read" => "only reading the text",
        "thimble-per-row" => "a `thimble_find` for each row",
        "without-flag" => "the same set without the flag",
        name => name,
    }
}

fn compared_with(outcome: &Outcome) -> String {
    distinct(outcome.cells.iter().flat_map(|cell| &cell.peers).map(|peer| full_name(peer.name))).join(", ")
}

fn table(header: &[impl AsRef<str>], rows: impl Iterator<Item = Vec<String>>) -> String {
    let (header, rule) = (header.iter().map(|name| name.as_ref().into()).collect(), vec!["---".into(); header.len()]);
    let lines = [header, rule].into_iter().chain(rows).map(|row| format!("| {} |", row.join(" | ")));
    lines.collect::<Vec<_>>().join("\n")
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

/// The README's table, and the sentences around it.
pub fn headline(machine: &Facts, outcomes: &[Outcome]) -> String {
    let processor = machine.iter().find(|fact| fact.0 == "Processor").map_or("", |fact| &fact.1);
    let introduction = format!(
        "Each figure says how many times as fast Thimble is as the fastest of the libraries named, so below 1 it loses.\n\
         Each task is timed with many texts and strings, and the average is their geometric mean. For real lists, a win\n\
         counts as {CAP} at most. The processor is {processor}."
    );
    let rows = featured(outcomes).into_iter().map(|(outcome, score)| {
        vec![outcome.group.about.into(), compared_with(outcome), ratio_text(score.geomean), ratio_text(score.worst)]
    });
    let table = table(&["task", "compared with", "on average", "at worst"], rows);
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
            format!("[{0}]({RESULTS_PAGE}#{0})", outcome.group.name),
            outcome.group.about.into(),
            compared_with(outcome),
            ratio_text(score.geomean),
            ratio_text(score.worst),
            format!("{} of {}", score.lost.len(), outcome.cells.iter().filter_map(Cell::ratio).count()),
        ])
    });
    table(&["group", "task", "compared with", "average", "worst", "lost"], rows)
}

/// Each real list's ratio for each call.
pub fn lists(outcomes: &[Outcome]) -> String {
    let rows = lists::SEARCHED.iter().map(|kind| {
        let entry = |group| {
            let cell = named(outcomes, group)?.cells.iter().find(|cell| cell.label.corpus == kind.name)?;
            Some(bold_if_lost(cell, ratio_text(cell.ratio()?)))
        };
        let entries =
            ["lists", "lists-split", "lists-feed", "lists-every"].map(|group| entry(group).unwrap_or_default());
        [kind.name.into(), kind.about.into()].into_iter().chain(entries).collect()
    });
    table(&["list", "needles and text", "`find_all`", "`split`", "`feed`", "every occurrence"], rows)
}

/// The size of each prepared list, and the time to prepare it.
pub fn memory(outcomes: &[Outcome]) -> String {
    let names = Vec::from_iter(["thimble"].into_iter().chain(SetPeer::ALL.map(SetPeer::name)));
    let rows = outcomes.iter().flat_map(|outcome| outcome.memory.iter().zip(&outcome.cells)).map(|(memory, cell)| {
        let entry = |name: &str| {
            let (_, size) = memory.sizes.iter().find(|size| size.0 == name)?;
            let timing = [&cell.thimble].into_iter().chain(&cell.peers).find(|timing| timing.name == name)?;
            Some(format!("{}, {} ms", size_text(*size), figure_text(timing.mean() * 1e3)))
        };
        let list = [memory.list.into(), memory.needles.to_string(), size_text(memory.bytes)];
        list.into_iter().chain(names.iter().map(|name| entry(name).unwrap_or_default())).collect()
    });
    let peers = ["aho-corasick's DFA", "its NFA", "daachorse", "Hyperscan"];
    table(&[&["list", "needles", "their size", "Thimble"][..], &peers].concat(), rows)
}

pub fn slowest_sets(outcomes: &[Outcome]) -> String {
    named(outcomes, "set-misses").map_or_else(String::new, |outcome| grid(&outcome.cells))
}

pub fn results_page(outcomes: &[Outcome]) -> String {
    let sections: Vec<_> = outcomes.iter().map(section).collect();
    format!("{RESULTS_HEADING}\n\n{}\n", sections.join("\n\n"))
}

fn section(Outcome { group, cells, notes, .. }: &Outcome) -> String {
    let mut parts = vec![format!("## {}", group.name), format!("{}.", group.about), grid(cells)];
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
        assert!(summary.ends_with("| x | aho-corasick, only reading the text | 2.00 | 0.50 | 1 of 2 |"), "{summary}");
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
    fn a_list_has_its_ratios_and_its_memory_in_the_right_columns() {
        let cell = || Cell { label: Label::named("urls", ""), ..Cell::example(1, 2.0, &[("daachorse", 4.0)]) };
        let sizes = vec![("thimble", 2500), ("daachorse", 4_000_000)];
        let prepared = vec![Memory { list: "urls", needles: 7, bytes: 1000, sizes }];
        let outcomes =
            [outcome("lists-split", vec![cell()]), Outcome { memory: prepared, ..outcome("x", vec![cell()]) }];
        assert!(lists(&outcomes).contains("and a word, in English |  | **0.50** |  |  |"));
        assert!(memory(&outcomes).ends_with("| urls | 7 | 1.00 kB | 2.50 kB, 500 ms |  |  | 4.00 MB, 250 ms |  |"));
    }
}
