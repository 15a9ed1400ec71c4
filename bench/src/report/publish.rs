//! Writes the page of results, the chart, and the parts of the other pages that lie between marker comments.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{chart, tables};
use crate::machine::Facts;
use crate::outcome::{Outcome, Topic};

/// Fails as `publish` would for want of a page or a marker, so that a run can tell before it starts.
pub fn check(root: &Path) -> Result<()> {
    pages(root, &Facts::new(), &[]).map(drop)
}

/// Rewrites the figures in the source tree at `root`.
pub fn publish(root: &Path, machine: &Facts, outcomes: &[Outcome]) -> Result<()> {
    for (path, page) in pages(root, machine, outcomes)? {
        fs::write(&path, page).with_context(|| format!("cannot write {}", path.display()))?;
        println!("Wrote {}", path.strip_prefix(root)?.display());
    }
    Ok(())
}

/// Each file's path and new contents.
fn pages(root: &Path, machine: &Facts, outcomes: &[Outcome]) -> Result<Vec<(PathBuf, String)>> {
    let edit = |name: &str, parts: &[(&str, String)]| {
        let page = fs::read_to_string(root.join(name)).with_context(|| format!("cannot read {name}"))?;
        let page = parts.iter().try_fold(page, |page, (part, body)| replace(&page, part, body));
        anyhow::Ok((root.join(name), page.with_context(|| format!("in {name}"))?))
    };
    let summaries = Topic::ALL.map(|topic| (topic.name(), tables::summary(outcomes, topic)));
    let details = [
        ("machine", tables::machine(machine)),
        ("memory", tables::memory(outcomes, "set-init")),
        ("loading", tables::loading(outcomes)),
    ];
    Ok(vec![
        edit("README.md", &[("headline", tables::headline(machine, outcomes))])?,
        edit("docs/api.md", &[("column", tables::column(outcomes))])?,
        edit("docs/performance.md", &[&summaries[..], &details].concat())?,
        (root.join("docs").join(tables::RESULTS_PAGE), tables::results_page(outcomes)),
        (root.join("docs/performance.svg"), chart::draw(tables::processor(machine), &tables::featured(outcomes))?),
    ])
}

fn replace(page: &str, part: &str, body: &str) -> Result<String> {
    let (begin, end) = (format!("<!-- begin {part} -->"), format!("<!-- end {part} -->"));
    let (before, rest) = page.split_once(&begin).with_context(|| format!("{begin} is missing"))?;
    let (_, after) = rest.split_once(&end).with_context(|| format!("{end} is missing"))?;
    Ok(format!("{before}{begin}\n\n{body}\n\n{end}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cell::Cell;
    use crate::groups::GROUPS;
    use crate::paths::in_package;

    /// The project's own pages, after a run in which every group lost one cell, won one, and had no peer in one.
    fn published() -> Vec<(PathBuf, String)> {
        let cells = || {
            let peers: [&[_]; 3] = [&[("glibc", 4.0)], &[("glibc", 1.0)], &[]];
            Vec::from_iter(peers.into_iter().zip(1..).map(|(peers, length)| Cell::example(length, 1.5, peers)))
        };
        let outcomes =
            Vec::from_iter(GROUPS.iter().map(|&(group, _)| Outcome { cells: cells(), ..Outcome::new(group) }));
        pages(&in_package(".."), &vec![("Processor", "Abacus".into())], &outcomes).unwrap()
    }

    fn page(name: &str) -> String {
        published().into_iter().find(|(path, _)| path.ends_with(name)).unwrap().1
    }

    #[test]
    fn the_pages_have_their_markers() {
        check(&in_package("..")).unwrap();
        assert!(check(&in_package("src")).is_err());
    }

    #[test]
    fn every_group_is_summed_up_and_listed() {
        let (summary, results) = (page("performance.md"), page(tables::RESULTS_PAGE));
        for (group, _) in GROUPS {
            assert!(summary.contains(&format!("({}#{})", tables::RESULTS_PAGE, group.name)), "{}", group.name);
            assert!(results.contains(&format!("\n## {}\n", group.name)), "{}", group.name);
        }
    }

    #[test]
    fn the_readme_and_its_chart_have_eight_rows_in_plain_words() {
        let (readme, chart) = (page("README.md"), page("performance.svg"));
        let table = readme.split("headline -->").nth(1).unwrap();
        assert_eq!(table.matches("| glibc | 0.75 | 0.37 |").count(), 8, "{table}");
        assert_eq!(chart.matches("against glibc").count(), 8);
        assert!(table.contains("Abacus") && chart.contains("Abacus"));
        for word in ["cell", "geomean", "peer", "needle"] {
            assert!(!table.contains(word) && !chart.contains(word), "{word}");
        }
    }

    #[test]
    fn only_the_marked_part_is_replaced() {
        let page = "a<!-- begin x -->old<!-- end x -->b";
        let replaced = replace(page, "x", "new").unwrap();
        assert_eq!(replaced, page.replace("old", "\n\nnew\n\n"));
        assert_eq!(replace(&replaced, "x", "new").unwrap(), replaced);
        assert!(replace(page, "y", "new").is_err());
    }
}
