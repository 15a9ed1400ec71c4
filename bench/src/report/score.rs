//! A group's score, and how figures are spelt.

use crate::cell::Cell;
use crate::outcome::Outcome;

/// What a cell is scored by, if it has that rival.
pub type Ratio = fn(&Cell) -> Option<f64>;

/// A group's ratios, one for each cell.
pub struct Score<'a> {
    pub geomean: f64,
    pub worst: f64,
    pub worst_cell: &'a Cell,
    pub lost: Vec<&'a Cell>,
}

impl<'a> Score<'a> {
    /// Beside the fastest peers. `None` if no cell has a peer.
    pub fn of(outcome: &'a Outcome) -> Option<Self> {
        Self::by(&outcome.cells, Cell::ratio, outcome.group.cap)
    }

    /// Beside the baseline.
    pub fn gain(cells: impl IntoIterator<Item = &'a Cell>) -> Option<Self> {
        Self::by(cells, Cell::gain, f64::INFINITY)
    }

    pub fn by(cells: impl IntoIterator<Item = &'a Cell>, ratio: Ratio, cap: f64) -> Option<Self> {
        let ratios: Vec<_> = cells.into_iter().filter_map(|cell| Some((ratio(cell)?, cell))).collect();
        let &(worst, worst_cell) = ratios.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let logarithms: f64 = ratios.iter().map(|(ratio, _)| ratio.min(cap).ln()).sum();
        let geomean = (logarithms / ratios.len() as f64).exp();
        let lost = ratios.iter().filter(|(ratio, _)| *ratio < 1.0).map(|&(_, cell)| cell).collect();
        Some(Self { geomean, worst, worst_cell, lost })
    }
}

pub fn is_lost(cell: &Cell) -> bool {
    cell.ratio().is_some_and(|ratio| ratio < 1.0)
}

/// The figures of Thimble, any baseline and the fastest peer.
pub fn figures_text(cell: &Cell) -> String {
    let timings = [Some(&cell.thimble), cell.baseline.as_ref(), cell.fastest_peer()].into_iter().flatten();
    let figures = timings.map(|timing| format!("{} {}", timing.name, figure_text(cell.figure(timing))));
    format!("{} {}", Vec::from_iter(figures).join(", "), cell.work.unit())
}

/// A ratio, rounded down so that a lost cell never looks like a tie.
pub fn ratio_text(ratio: f64) -> String {
    let decimals = if ratio < 0.1 { 3 } else { 2 };
    let scale = 10f64.powi(decimals as i32);
    // The addition keeps an error in the last bit from turning 2 into 1.99.
    format!("{:.decimals$}", (ratio * scale + 1e-9).floor() / scale)
}

/// A speed or a time, to three significant digits.
pub fn figure_text(figure: f64) -> String {
    let decimals = (2.0 - figure.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{figure:.decimals$}")
}

/// A number of bytes, to three significant digits.
pub fn size_text(bytes: usize) -> String {
    let (unit, name) = if bytes < 1_000_000 { (1e3, "kB") } else { (1e6, "MB") };
    format!("{} {name}", figure_text(bytes as f64 / unit))
}

/// The values, in the order in which they first appear.
pub fn distinct<T: PartialEq>(all: impl Iterator<Item = T>) -> Vec<T> {
    let mut values = Vec::new();
    for value in all {
        if !values.contains(&value) {
            values.push(value);
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::{Group, Topic};

    fn outcome(group: Group) -> Outcome {
        let won = Cell::example(4, 16.0, &[("a", 2.0), ("b", 0.25)]);
        Outcome { cells: vec![won, Cell::example(8, 2.0, &[("a", 0.5), ("b", 4.0)])], ..Outcome::new(group) }
    }

    #[test]
    fn each_cell_is_scored_against_its_own_fastest_peer() {
        let mut outcome = outcome(Group::new(Topic::Sets, "", ""));
        let score = Score::of(&outcome).unwrap();
        assert!((score.geomean - 2.0).abs() < 1e-9);
        assert_eq!((score.worst, score.worst_cell.label.column.as_str(), score.lost.len()), (0.5, "m=8", 1));
        outcome.cells = vec![Cell::example(4, 1.0, &[])];
        assert!(Score::of(&outcome).is_none());
    }

    #[test]
    fn a_cap_limits_what_a_win_counts_for() {
        let geomean = Score::of(&outcome(Group::new(Topic::Sets, "", "").capped())).unwrap().geomean;
        assert!((geomean - 2f64.sqrt()).abs() < 1e-9);
    }

    #[test]
    fn a_narrow_loss_is_not_rounded_up_nor_a_wide_one_to_nothing() {
        assert_eq!([0.999, 1.5, 0.0045].map(ratio_text), ["0.99", "1.50", "0.004"]);
    }
}
