//! What a group is, and what it measured.

use crate::cell::Cell;

/// The most that one cell counts for in a capped group.
pub const CAP: f64 = 4.0;

/// The part of `docs/performance.md` that a group is in.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Buffers,
    Records,
    Streams,
    Sets,
    Slow,
    Preparation,
}

impl Topic {
    pub const ALL: [Self; 6] = [Self::Buffers, Self::Records, Self::Streams, Self::Sets, Self::Slow, Self::Preparation];

    /// The name in its marker comments.
    pub fn name(self) -> &'static str {
        match self {
            Self::Buffers => "buffers",
            Self::Records => "records",
            Self::Streams => "streams",
            Self::Sets => "sets",
            Self::Slow => "slow inputs",
            Self::Preparation => "preparation",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Group {
    pub topic: Topic,
    pub name: &'static str,
    /// The task, in words that need no other page. The README may show them.
    pub about: &'static str,
    /// Whether the README and the chart show it.
    pub is_featured: bool,
    /// Whether each cell is shown, or only the notes that sum them up.
    pub lists_cells: bool,
    /// The most that one cell's ratio counts for in the geomean.
    pub cap: f64,
}

impl Group {
    pub const fn new(topic: Topic, name: &'static str, about: &'static str) -> Self {
        Self { topic, name, about, is_featured: false, lists_cells: true, cap: f64::INFINITY }
    }

    pub const fn featured(self) -> Self {
        Self { is_featured: true, ..self }
    }

    pub const fn summed_up(self) -> Self {
        Self { lists_cells: false, ..self }
    }

    /// Keeps one lopsided win from hiding the other cells.
    pub const fn capped(self) -> Self {
        Self { cap: CAP, ..self }
    }
}

/// The memory that a prepared or saved list takes.
pub struct Memory {
    pub list: &'static str,
    pub needles: usize,
    /// The needles' total length.
    pub bytes: usize,
    /// Each contestant's name and bytes.
    pub sizes: Vec<(&'static str, usize)>,
}

impl Memory {
    pub fn of(list: &'static str, needles: &[Vec<u8>], sizes: Vec<(&'static str, usize)>) -> Self {
        Self { list, needles: needles.len(), bytes: needles.iter().map(Vec::len).sum(), sizes }
    }
}

pub struct Outcome {
    pub group: Group,
    pub cells: Vec<Cell>,
    /// One for each cell, in a group that prepares or loads lists.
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
