//! The groups, in the order in which they are run and published.

mod buffers;
mod column;
mod init;
mod lists;
mod loops;
mod near_misses;
mod one_byte;
mod records;
mod replace;
mod replacer;
mod scale;
mod set_init;
mod set_load;
mod set_misses;
mod set_records;
mod set_sweep;
mod sets;
mod slow_sets;
mod streams;

use anyhow::Result;

use crate::bench::Bench;
use crate::lists::small::SMALL;
use crate::lists::{Kind, MILLION, SEARCHED, WAMERICAN};
use crate::outcome::Topic::{Buffers, Preparation, Records, Sets, Slow, Streams};
use crate::outcome::{Group, Outcome};
use crate::settings::{Settings, check_names};

pub type Measure = fn(&Bench, &mut Outcome) -> Result<()>;

fn kinds() -> impl Iterator<Item = &'static Kind> {
    SMALL.iter().chain(SEARCHED).chain([&WAMERICAN, &MILLION])
}

/// Refuses a name in `--list` or `--call` that no group knows.
pub fn check_filters(settings: &Settings) -> Result<()> {
    let lists = kinds().map(|kind| kind.name).chain(slow_sets::NAMES);
    check_names(&settings.list, "list", lists.map(String::from))?;
    check_names(&settings.call, "call", near_misses::names().chain(set_misses::names()))
}

/// What `--help` says about the names that `--list` takes.
pub fn lists_help() -> String {
    let lists = kinds().map(|kind| format!("\n- {}: {}", kind.name, kind.about));
    format!("Lists:{}\n- in slow-sets: {}", String::from_iter(lists), slow_sets::NAMES.join(", "))
}

pub static GROUPS: &[(Group, Measure)] = &[
    (Group::new(Buffers, "short", "Counting a string of 2 to 32 bytes").featured(), buffers::short),
    (Group::new(Buffers, "long", "Counting a string of 64 to 4,096 bytes"), buffers::long),
    (Group::new(Buffers, "find", "Finding each match by `thimble_find`"), buffers::find),
    (Group::new(Buffers, "reverse", "Finding each match from the end"), buffers::reverse),
    (Group::new(Buffers, "ignore-case", "Counting, ignoring ASCII case").featured(), buffers::ignore_case),
    (Group::new(Buffers, "replace", "Replacing every match"), replace::whole),
    (Group::new(Buffers, "one-byte", "Counting and finding one byte").capped(), one_byte::run),
    (Group::new(Buffers, "wide", "Counting in 16-, 32- and 64-bit elements"), buffers::wide),
    (Group::new(Buffers, "sweep", "Counting strings of 1 to 1,100 bytes"), buffers::sweep),
    (Group::new(Buffers, "scale", "Counting in 100 MB and 1 GB"), scale::run),
    (Group::new(Records, "one-shot", "`memmem` on short records").featured(), records::memmem),
    (Group::new(Records, "strstr", "`strstr` on words and lines"), records::strstr),
    (Group::new(Records, "lines", "Finding a prepared string, line by line"), records::lines),
    (Group::new(Records, "count-lines", "Counting, line by line"), records::count_lines),
    (Group::new(Records, "replace-lines", "Replacing, line by line"), replace::by_line),
    (Group::new(Records, "memrmem", "`memrmem` on short records"), records::memrmem),
    (Group::new(Records, "memcasemem", "`memcasemem` on short records"), records::memcasemem),
    (Group::new(Records, "strstr-records", "`strstr` on up to 75 kB"), records::strstr_records),
    (Group::new(Records, "strcasestr", "`strcasestr` on words and lines"), records::strcasestr),
    (Group::new(Records, "column", "Searching a column's rows in one pass"), column::run),
    (Group::new(Streams, "stream", "Searching a stream of chunks").featured(), streams::feed),
    (Group::new(Streams, "delimiters", "Finding frequent delimiters"), streams::delimiters),
    (Group::new(Streams, "split", "Splitting at a string"), streams::split),
    (
        Group::new(Streams, "split-lines", "Splitting at delimiters, which the others only count").featured(),
        streams::split_lines,
    ),
    (Group::new(Streams, "tokens", "Chunks of 1 to 16 bytes"), streams::tokens),
    (Group::new(Streams, "replacer", "Replacing, with 4 KiB in and out").capped(), replacer::run),
    (Group::new(Sets, "small-sets", "A set of 2 to 100 bytes or words").featured().capped(), set_records::small_sets),
    (
        Group::new(Sets, "small-sets-lines", "Such a set, line by line").featured().capped(),
        set_records::small_sets_by_line,
    ),
    (Group::new(Sets, "set-sweep", "Generated sets of 2 to 256 strings").capped().summed_up(), set_sweep::run),
    (
        Group::new(Sets, "lists", "Real and synthetic lists of up to 100,000 strings").featured().capped(),
        lists::find_all,
    ),
    (Group::new(Sets, "lists-lines", "Lists, line by line").capped(), set_records::lists_by_line),
    (Group::new(Sets, "lists-split", "Lists, splitting a stream").capped(), lists::split),
    (Group::new(Sets, "lists-feed", "Lists, searching a stream").capped(), lists::feed),
    (Group::new(Sets, "lists-every", "Lists, with overlapping matches").capped(), lists::every),
    (Group::new(Sets, "lists-words", "Lists, as whole words").capped(), lists::whole_words),
    (Group::new(Sets, "lists-ripgrep", "Whole words, as in `rg -wF -f`"), lists::ripgrep),
    (Group::new(Sets, "sets", "3 to 1,000 strings of similar lengths"), sets::run),
    (Group::new(Sets, "utf8-case", "One string, ignoring Unicode case"), sets::utf8_case),
    (Group::new(Slow, "hostile", "Counting in repetitive text"), buffers::hostile),
    (Group::new(Slow, "hostile-stream", "A stream of repetitive text"), streams::hostile),
    (Group::new(Slow, "near-misses", "The slowest input found for one string"), near_misses::run),
    (Group::new(Slow, "slow-sets", "Three lists chosen to be slow"), slow_sets::run),
    (Group::new(Slow, "set-misses", "The slowest input found for a list"), set_misses::run),
    (Group::new(Preparation, "init", "Preparing a string of up to 64 bytes"), init::short),
    (Group::new(Preparation, "init-long", "Preparing one of 65 to 4,096 bytes"), init::long),
    (Group::new(Preparation, "set-init", "Preparing a list"), set_init::run),
    (Group::new(Preparation, "set-load", "Loading a saved list"), set_load::run),
];
