//! The groups and their targets.

mod buffers;
mod column;
mod init;
mod lists;
mod loops;
mod near_misses;
mod records;
mod replace;
mod scale;
mod set_init;
mod set_misses;
mod sets;
mod slow_sets;
mod streams;

use anyhow::Result;

use crate::bench::Bench;
use crate::lists::{MILLION, SEARCHED, WAMERICAN};
use crate::outcome::{Group, Outcome};
use crate::settings::{Settings, check_names};

pub type Measure = fn(&Bench, &mut Outcome) -> Result<()>;

/// Refuses a name in `--list` or `--call` that no group knows.
pub fn check_filters(settings: &Settings) -> Result<()> {
    let lists = SEARCHED.iter().chain([&WAMERICAN, &MILLION]).map(|kind| kind.name).chain(slow_sets::NAMES);
    check_names(&settings.list, "list", lists.map(String::from))?;
    check_names(&settings.call, "call", near_misses::names().chain(set_misses::names()))
}

/// What `--help` says about the names that `--list` takes.
pub fn lists_help() -> String {
    let lists = SEARCHED.iter().chain([&WAMERICAN, &MILLION]).map(|kind| format!("\n- {}: {}", kind.name, kind.about));
    format!("Lists:{}\n- in slow-sets: {}", String::from_iter(lists), slow_sets::NAMES.join(", "))
}

pub static GROUPS: &[(Group, Measure)] = &[
    (Group::new("short", "`thimble_count`, short needles").targets(1.5, 0.9), buffers::short),
    (Group::new("long", "`thimble_count`, long needles").targets(3.0, 0.95), buffers::long),
    (Group::new("find", "one `thimble_find` per match").targets(1.3, 0.9), buffers::find),
    (Group::new("reverse", "one `thimble_rfind` per match").targets(1.8, 0.9), buffers::reverse),
    (Group::new("ignore-case", "`thimble_count`, ignoring ASCII case").targets(2.0, 0.95), buffers::ignore_case),
    (Group::new("one-shot", "`thimble_memmem` per record").targets(2.0, 0.9), records::memmem),
    (Group::new("strstr", "`thimble_strstr` per word or line").targets(1.3, 0.9), records::strstr),
    (Group::new("lines", "`thimble_find` per line").targets(1.05, 0.9), records::lines),
    (Group::new("stream", "`thimble_stream_feed` per chunk").targets(1.8, 0.9), streams::feed),
    (Group::new("delimiters", "newlines and the like, by `find` and `feed`").targets(1.25, 0.9), streams::delimiters),
    (Group::new("split-lines", "the same by `split`; the peers only count").targets(0.75, 0.6), streams::split_lines),
    (Group::new("tokens", "`feed` and `split`, chunks of 1 to 16 bytes").targets(1.5, 0.95), streams::tokens),
    (Group::new("near-misses", "our slowest input beside glibc's slowest").targets(2.0, 2.0), near_misses::run),
    (Group::new("sets", "`thimble_set_find_all` and `split`, 3 to 1,000 needles").targets(1.2, 0.6), sets::run),
    (Group::new("utf8-case", "a set of one needle, ignoring UTF-8 case").targets(1.5, 0.8), sets::utf8_case),
    (Group::new("column", "records in one pass, beside a `thimble_find` for each"), column::run),
    (Group::new("one-byte", "needles of one byte"), buffers::one_byte),
    (Group::new("wide", "`thimble_count`, elements of 2, 4 and 8 bytes"), buffers::wide),
    (Group::new("sweep", "`thimble_count`, length by length"), buffers::sweep),
    (Group::new("scale", "`thimble_count`, 100 MB and 1 GB"), scale::run),
    (Group::new("init", "`thimble_pattern_init`, up to 64 bytes").worst(0.5), init::short),
    (Group::new("init-long", "`thimble_pattern_init`, long needles"), init::long),
    (Group::new("lists", "real lists, by `thimble_set_find_all`").capped(), lists::find_all),
    (Group::new("lists-split", "real lists, by `thimble_set_stream_split`").capped(), lists::split),
    (Group::new("lists-feed", "real lists, by `thimble_set_stream_feed`").capped(), lists::feed),
    (Group::new("lists-every", "real lists, every occurrence").capped(), lists::every),
    (
        Group::new("lists-words", "real lists, whole words, beside the set without the flag").capped(),
        lists::whole_words,
    ),
    (Group::new("lists-ripgrep", "lists of words, whole words, beside ripgrep"), lists::ripgrep),
    (Group::new("slow-sets", "three inputs that strain a set"), slow_sets::run),
    (Group::new("set-misses", "the slowest input of a set"), set_misses::run),
    (Group::new("set-init", "`thimble_set_init` and its workspace"), set_init::run),
    (Group::new("replace", "`thimble_replace`, beside a loop of `memmem` and `memcpy`"), replace::run),
    (Group::new("memrmem", "`thimble_memrmem` per record"), records::memrmem),
    (Group::new("memcasemem", "`thimble_memcasemem` per record"), records::memcasemem),
    (Group::new("strstr-records", "`thimble_strstr` per record, up to 75 kB"), records::strstr_records),
    (Group::new("strcasestr", "`thimble_strcasestr` per word or line"), records::strcasestr),
    (Group::new("split", "`thimble_stream_split` per piece"), streams::split),
    (Group::new("hostile", "`thimble_count`, repetitive text"), buffers::hostile),
    (Group::new("hostile-stream", "`thimble_stream_feed`, repetitive text"), streams::hostile),
];
