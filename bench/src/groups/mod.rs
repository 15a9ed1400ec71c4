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
mod scale;
mod set_init;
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
    (Group::new(Buffers, "short", "Counting a string of 2 to 32 bytes in a large buffer").featured(), buffers::short),
    (Group::new(Buffers, "long", "Counting a string of 64 to 4,096 bytes"), buffers::long),
    (Group::new(Buffers, "find", "Finding each match with its own `thimble_find`"), buffers::find),
    (Group::new(Buffers, "reverse", "Finding each match from the end of a buffer"), buffers::reverse),
    (Group::new(Buffers, "ignore-case", "Counting a string, ignoring ASCII case").featured(), buffers::ignore_case),
    (Group::new(Buffers, "replace", "Replacing every match of a string"), replace::whole),
    (
        Group::new(Buffers, "one-byte", "Counting and finding a single byte, from absent to common").capped(),
        one_byte::run,
    ),
    (Group::new(Buffers, "wide", "Counting in arrays of 16-, 32- and 64-bit elements"), buffers::wide),
    (Group::new(Buffers, "sweep", "Counting, at many lengths from 1 to 1,100 bytes"), buffers::sweep),
    (Group::new(Buffers, "scale", "Counting in 100 MB and 1 GB, which no cache holds"), scale::run),
    (Group::new(Records, "one-shot", "`memmem` on records of about 24 to 1,000 bytes").featured(), records::memmem),
    (Group::new(Records, "strstr", "`strstr` on words and lines").featured(), records::strstr),
    (Group::new(Records, "lines", "Searching each line for a prepared string"), records::lines),
    (Group::new(Records, "count-lines", "Counting a string in each line"), records::count_lines),
    (Group::new(Records, "replace-lines", "Replacing a string in each line"), replace::by_line),
    (Group::new(Records, "memrmem", "`memrmem`, which finds the last match, on records"), records::memrmem),
    (Group::new(Records, "memcasemem", "`memcasemem`, which ignores case, on records"), records::memcasemem),
    (Group::new(Records, "strstr-records", "`strstr` on strings of up to 75 kB"), records::strstr_records),
    (Group::new(Records, "strcasestr", "`strcasestr` on words and lines"), records::strcasestr),
    (Group::new(Records, "column", "Searching the rows of a database column in one pass"), column::run),
    (Group::new(Streams, "stream", "Searching a stream that arrives in chunks").featured(), streams::feed),
    (Group::new(Streams, "delimiters", "Finding newlines and other frequent delimiters"), streams::delimiters),
    (Group::new(Streams, "split", "Splitting a stream at a string"), streams::split),
    (
        Group::new(
            Streams,
            "split-lines",
            "Splitting a stream at newlines or commas, while the others only count them",
        )
        .featured(),
        streams::split_lines,
    ),
    (Group::new(Streams, "tokens", "Searching and splitting chunks of 1 to 16 bytes"), streams::tokens),
    (Group::new(Sets, "small-sets", "Searching for 2 to 100 bytes or words at once").capped(), set_records::small_sets),
    (
        Group::new(Sets, "small-sets-lines", "The same, by a call for each line").capped(),
        set_records::small_sets_by_line,
    ),
    (Group::new(Sets, "set-sweep", "Sets of 2 to 256 strings, of many kinds").capped().summed_up(), set_sweep::run),
    (
        Group::new(Sets, "lists", "Searching for a real list of 20 to 100,000 words, secrets or signatures")
            .featured()
            .capped(),
        lists::find_all,
    ),
    (Group::new(Sets, "lists-lines", "The same, by a call for each line").capped(), set_records::lists_by_line),
    (Group::new(Sets, "lists-split", "Splitting a stream at the strings of a real list").capped(), lists::split),
    (Group::new(Sets, "lists-feed", "Searching a stream for a real list").capped(), lists::feed),
    (Group::new(Sets, "lists-every", "Finding every occurrence, overlapping ones too").capped(), lists::every),
    (Group::new(Sets, "lists-words", "Finding only the whole words of a real list").capped(), lists::whole_words),
    (Group::new(Sets, "lists-ripgrep", "Finding whole words, as `rg -wF -f` does"), lists::ripgrep),
    (Group::new(Sets, "sets", "Searching for 3 to 1,000 strings of similar lengths"), sets::run),
    (Group::new(Sets, "utf8-case", "Counting a string, ignoring Unicode case"), sets::utf8_case),
    (Group::new(Slow, "hostile", "Counting a string in repetitive text"), buffers::hostile),
    (Group::new(Slow, "hostile-stream", "Searching a stream of repetitive text"), streams::hostile),
    (Group::new(Slow, "near-misses", "The slowest input that is found for one string"), near_misses::run),
    (Group::new(Slow, "slow-sets", "Searching for three lists that are chosen to be slow"), slow_sets::run),
    (Group::new(Slow, "set-misses", "The slowest input that is found for a list"), set_misses::run),
    (Group::new(Preparation, "init", "Preparing a string of up to 64 bytes for many searches"), init::short),
    (Group::new(Preparation, "init-long", "Preparing a string of 65 to 4,096 bytes"), init::long),
    (Group::new(Preparation, "set-init", "Preparing a list of strings"), set_init::run),
];
