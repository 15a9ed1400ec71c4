//! What a group is to reach, and what it measured.

use crate::cell::Cell;

/// A group's name and aims.
#[derive(Clone, Copy)]
pub struct Group {
    pub name: &'static str,
    pub about: &'static str,
    /// The least ratios to the peers that the group should reach.
    pub geomean: Option<f64>,
    pub worst: Option<f64>,
    /// The most that one cell's ratio counts for in the geomean.
    pub cap: f64,
}

impl Group {
    pub const fn new(name: &'static str, about: &'static str) -> Self {
        Self { name, about, geomean: None, worst: None, cap: f64::INFINITY }
    }

    pub const fn targets(self, geomean: f64, worst: f64) -> Self {
        Self { geomean: Some(geomean), worst: Some(worst), ..self }
    }

    /// Keeps one lopsided win from hiding the other cells.
    pub const fn capped(self) -> Self {
        Self { cap: 4.0, ..self }
    }

    pub const fn worst(self, ratio: f64) -> Self {
        Self { worst: Some(ratio), ..self }
    }

    /// The README and the chart show the groups that have a target for their geomean.
    pub fn is_main(&self) -> bool {
        self.geomean.is_some()
    }
}

/// The memory that a prepared list takes.
pub struct Memory {
    pub list: &'static str,
    pub needles: usize,
    /// The needles' total length.
    pub bytes: usize,
    /// Each contestant's name and bytes.
    pub sizes: Vec<(&'static str, usize)>,
}

pub struct Outcome {
    pub group: Group,
    pub cells: Vec<Cell>,
    pub memory: Vec<Memory>,
    /// Findings that span several cells, each a sentence.
    pub notes: Vec<String>,
    /// A sentence for the README.
    pub headline: Option<String>,
}

impl Outcome {
    pub fn new(group: Group) -> Self {
        Self { group, cells: Vec::new(), memory: Vec::new(), notes: Vec::new(), headline: None }
    }

    /// Notes where Thimble loses the most speed from one needle length to the next.
    pub fn note_worst_step(&mut self) {
        let steps = (self.cells.iter().zip(self.cells.iter().skip(1)))
            .filter(|(before, after)| before.label.series() == after.label.series())
            .map(|(before, after)| (after.thimble.mean() / before.thimble.mean(), before, after));
        if let Some((cost, before, after)) = steps.max_by(|a, b| a.0.total_cmp(&b.0)) {
            self.notes.push(format!(
                "The costliest step in length is from {} to {}: {cost:.2} times the time.",
                before.label, after.label.column,
            ));
        }
    }
}
