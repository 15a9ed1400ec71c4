//! What a contest measured.

use std::fmt;

/// Which cell of a group this is.
#[derive(Clone)]
pub struct Label {
    pub corpus: String,
    /// What else varies in the group, such as `chunk 64`. It may be empty.
    pub variant: String,
    /// The needles' length, as `m=4`, or what else tells them from the others in the series.
    pub column: String,
}

impl Label {
    pub fn new(corpus: &str, length: usize) -> Self {
        Self::named(corpus, format!("m={length}"))
    }

    pub fn named(corpus: &str, column: impl Into<String>) -> Self {
        Self { corpus: corpus.into(), variant: String::new(), column: column.into() }
    }

    pub fn with(self, variant: impl Into<String>) -> Self {
        Self { variant: variant.into(), ..self }
    }

    /// The name of the cells that differ from this one in their needles alone.
    pub fn series(&self) -> String {
        format!("{} {}", self.corpus, self.variant).trim_end().into()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{} {}", self.series(), self.column))
    }
}

/// What a contestant does for one needle.
#[derive(Clone, Copy)]
pub enum Work {
    Bytes(usize),
    /// The same, shown as the time for each byte.
    EachByte(usize),
    Calls(usize),
    /// One long task.
    Once,
}

impl Work {
    /// A call for each record. One record is shown as a speed, and several as the time of a call.
    pub fn of_records(records: &[&[u8]]) -> Self {
        if let [text] = records { Self::Bytes(text.len()) } else { Self::Calls(records.len()) }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Bytes(_) => "GB/s",
            Self::EachByte(_) => "ns/B",
            Self::Calls(_) => "ns",
            Self::Once => "ms",
        }
    }

    /// A time as a figure in `unit`.
    pub fn figure(self, seconds: f64) -> f64 {
        match self {
            Self::Bytes(bytes) => bytes as f64 / seconds / 1e9,
            Self::EachByte(count) | Self::Calls(count) => seconds / count as f64 * 1e9,
            Self::Once => seconds * 1e3,
        }
    }
}

/// One contestant's best time for each needle.
pub struct Timing {
    pub name: &'static str,
    pub seconds: Vec<f64>,
}

impl Timing {
    pub fn mean(&self) -> f64 {
        self.seconds.iter().sum::<f64>() / self.seconds.len() as f64
    }
}

pub struct Cell {
    pub label: Label,
    pub work: Work,
    /// Each needle, and the count that the contestants agreed on.
    pub needles: Vec<(Vec<u8>, usize)>,
    pub thimble: Timing,
    pub baseline: Option<Timing>,
    pub peers: Vec<Timing>,
    /// The peers that would not take one of the needles.
    pub refusals: Vec<&'static str>,
}

impl Cell {
    /// A cell of times that were not taken in a contest.
    pub fn of(label: Label, work: Work, thimble: Timing, peers: Vec<Timing>) -> Self {
        Self { label, work, needles: Vec::new(), thimble, baseline: None, peers, refusals: Vec::new() }
    }

    pub fn figure(&self, timing: &Timing) -> f64 {
        self.work.figure(timing.mean())
    }

    pub fn fastest_peer(&self) -> Option<&Timing> {
        self.peers.iter().min_by(|a, b| a.mean().total_cmp(&b.mean()))
    }

    /// Thimble's speed over the fastest peer's.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.fastest_peer()?.mean() / self.thimble.mean())
    }

    /// Thimble's speed over the baseline's.
    pub fn gain(&self) -> Option<f64> {
        Some(self.baseline.as_ref()?.mean() / self.thimble.mean())
    }

    /// A cell of one needle and 1 GB, with these speeds in GB/s.
    #[cfg(test)]
    pub fn example(length: usize, thimble: f64, peers: &[(&'static str, f64)]) -> Self {
        let timing = |&(name, speed): &(_, f64)| Timing { name, seconds: vec![1.0 / speed] };
        Self::of(
            Label::new("text", length),
            Work::Bytes(1_000_000_000),
            timing(&("thimble", thimble)),
            peers.iter().map(timing).collect(),
        )
    }
}
