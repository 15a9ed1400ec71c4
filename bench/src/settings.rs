//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser};
use clap::{CommandFactory, FromArgMatches, Parser};

use crate::cell::Label;
use crate::hunt::AnyRecipe;
use crate::outcome::Group;

/// Measures Thimble beside other substring searchers.
#[derive(Parser)]
#[command(name = "bench/run", bin_name = "bench/run")]
pub struct Settings {
    /// The groups to run, or else all of them
    #[arg(value_name = "GROUP")]
    group: Vec<String>,

    /// Search only these corpora or hostile shapes
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub corpus: Vec<String>,

    /// Search all of this file, in place of the usual corpora or beside those of --corpus
    #[arg(long, value_name = "NAME=PATH", value_parser = named_path)]
    pub corpus_file: Vec<(String, PathBuf)>,

    /// Time only the lists whose names contain one of these
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub list: Vec<String>,

    /// Time only the cells whose names have all the words of one of these, as in 'rare n=48,absent m=1'
    #[arg(long, value_name = "WORDS", value_delimiter = ',')]
    cell: Vec<String>,

    /// Show every cell of set-sweep, as --cell does
    #[arg(long)]
    all_cells: bool,

    /// Show only each group's score
    #[arg(long, conflicts_with_all = ["all_cells", "per_needle"])]
    pub summary: bool,

    /// Use these needle lengths in place of each group's own
    #[arg(long, value_name = "LENGTHS", value_delimiter = ',', value_parser = positive())]
    length: Vec<usize>,

    /// Use these chunk or record sizes in place of each group's own
    #[arg(long, visible_alias = "record", value_name = "SIZES", value_delimiter = ',')]
    #[arg(value_parser = positive())]
    chunk: Vec<usize>,

    /// Give every record the same length, which lets the processor predict each branch on it
    #[arg(long)]
    pub fixed_records: bool,

    /// In near-misses and set-misses, time only the calls whose names contain one of these
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub call: Vec<String>,

    /// In near-misses or set-misses, time this input, as a run prints it, in place of a search for the slowest
    #[arg(long, value_name = "RECIPE")]
    pub case: Vec<AnyRecipe>,

    /// How many turns each contestant gets; a search for the slowest input goes on for a time in proportion
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = positive())]
    pub rounds: usize,

    /// Decides which needles are drawn
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,

    /// Run Thimble on this back end; with avx2, the peers do without AVX-512 too
    #[arg(long, value_name = "NAME")]
    pub backend: Option<String>,

    /// Show each needle's text, match count and speeds
    #[arg(long)]
    pub per_needle: bool,

    /// Also time this other libthimble.so, and show the speed over its speed
    #[arg(long, value_name = "PATH")]
    pub baseline: Option<PathBuf>,

    /// Leave the peers out, for a profiler or a quick run beside --baseline
    #[arg(long, visible_alias = "no-peers")]
    pub only_thimble: bool,

    /// After a full run, rewrite the figures in the README and the manual
    #[arg(long)]
    #[arg(conflicts_with_all = ["group", "corpus", "corpus_file", "list", "length", "chunk", "fixed_records"])]
    #[arg(conflicts_with_all = ["cell", "call", "case", "backend", "baseline", "only_thimble"])]
    pub publish: bool,
}

impl Settings {
    /// Parses the command line, or ends the process with a message.
    pub fn read<'a>(groups: impl Iterator<Item = &'a Group>, more_help: String) -> Self {
        Self::parse_for(groups, more_help, std::env::args_os()).unwrap_or_else(|error| error.exit())
    }

    fn parse_for<'a>(
        groups: impl Iterator<Item = &'a Group>,
        more_help: String,
        arguments: impl Iterator<Item = OsString>,
    ) -> Result<Self, clap::Error> {
        let names = PossibleValuesParser::new(groups.map(|group| PossibleValue::new(group.name).help(group.about)));
        let command =
            Self::command().after_long_help(more_help).mut_arg("group", |argument| argument.value_parser(names));
        Self::from_arg_matches(&command.try_get_matches_from(arguments)?)
    }

    pub fn runs(&self, group: &Group) -> bool {
        self.group.is_empty() || self.group.iter().any(|name| name == group.name)
    }

    pub fn lengths(&self, usual: &[usize]) -> Vec<usize> {
        if self.length.is_empty() { usual } else { &self.length }.to_vec()
    }

    pub fn chunks(&self, usual: &[usize]) -> Vec<usize> {
        if self.chunk.is_empty() { usual } else { &self.chunk }.to_vec()
    }

    /// Whether the user chose the texts, so that no group makes its own choice.
    pub fn names_texts(&self) -> bool {
        !(self.corpus.is_empty() && self.corpus_file.is_empty())
    }

    pub fn wants_list(&self, name: &str) -> bool {
        is_chosen(&self.list, name)
    }

    pub fn wants_cell(&self, label: &Label) -> bool {
        let name = label.to_string();
        let has = |word| name.split([' ', '-', ',']).any(|own| own == word);
        self.cell.is_empty() || self.cell.iter().any(|words| words.split([' ', '-']).all(has))
    }

    pub fn shows_cells(&self, group: &Group) -> bool {
        !self.summary && (group.lists_cells || self.all_cells || !self.cell.is_empty())
    }

    pub fn holds_peers_to_avx2(&self) -> bool {
        self.backend.as_deref() == Some("avx2")
    }

    /// Whether to search the built-in corpus or shape of this name.
    pub fn wants(&self, text: &str) -> bool {
        !self.names_texts() || self.corpus.iter().any(|name| name == text)
    }
}

/// Whether a name contains one of those that the user gave, if any were given.
pub fn is_chosen(given: &[String], name: &str) -> bool {
    given.is_empty() || given.iter().any(|part| name.contains(part))
}

/// Refuses a name that would choose nothing.
pub fn check_names(given: &[String], what: &str, names: impl Iterator<Item = String>) -> anyhow::Result<()> {
    let names = Vec::from_iter(names);
    for part in given {
        let known = names.iter().any(|name| name.contains(part));
        anyhow::ensure!(known, "no {what} has {part} in its name; there are {}", names.join(", "));
    }
    Ok(())
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

fn named_path(argument: &str) -> Result<(String, PathBuf), &'static str> {
    let (name, path) = argument.split_once('=').ok_or("expected NAME=PATH")?;
    Ok((name.into(), path.into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::Topic;

    fn parse(line: &str) -> Result<Settings, clap::Error> {
        Settings::parse_for(
            [Group::new(Topic::Buffers, "short", "")].iter(),
            String::new(),
            line.split(' ').map(OsString::from),
        )
    }

    #[test]
    fn only_a_full_run_is_published() {
        assert!(parse("run --publish --rounds 9").is_ok());
        let filters =
            ["short", "--corpus dna", "--corpus-file a=b", "--length 4", "--chunk 9", "--call feed", "--list urls"];
        for part in filters.into_iter().chain(["--only-thimble", "--baseline old.so", "--fixed-records", "--cell a"]) {
            assert!(parse(&format!("run {part}")).is_ok(), "{part}");
            assert!(parse(&format!("run --publish {part}")).is_err(), "{part}");
        }
    }

    #[test]
    fn a_cell_is_chosen_by_whole_words() {
        let label = Label::named("dictionary-english", "r=30").with("rare n=48");
        let wants = |words| Settings::parse_from(["run", "--cell", words]).wants_cell(&label);
        assert!(wants("n=48 rare") && wants("dictionary") && wants("absent,dictionary-english r=30"));
        assert!(!wants("n=4") && !wants("rare r=100"));
    }

    #[test]
    fn nonsense_is_refused() {
        for part in ["shrot", "--length 4,0", "--rounds 0", "--chunk 0", "--corpus-file a"] {
            assert!(parse(&format!("run {part}")).is_err(), "{part}");
        }
    }
}
