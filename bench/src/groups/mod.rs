//! The groups and their targets.

mod buffers;
mod column;
mod init;
mod loops;
mod near_misses;
mod records;
mod scale;
mod sets;
mod sets_api;
mod streams;

use anyhow::Result;

use crate::bench::Bench;
use crate::outcome::{Group, Outcome};

pub type Measure = fn(&Bench, &mut Outcome) -> Result<()>;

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
    (Group::new("set-init", "`thimble_set_init` and its workspace, for each needle"), sets::init),
    (Group::new("memrmem", "`thimble_memrmem` per record"), records::memrmem),
    (Group::new("memcasemem", "`thimble_memcasemem` per record"), records::memcasemem),
    (Group::new("strstr-records", "`thimble_strstr` per record, up to 75 kB"), records::strstr_records),
    (Group::new("strcasestr", "`thimble_strcasestr` per word or line"), records::strcasestr),
    (Group::new("split", "`thimble_stream_split` per piece"), streams::split),
    (Group::new("hostile", "`thimble_count`, repetitive text"), buffers::hostile),
    (Group::new("hostile-stream", "`thimble_stream_feed`, repetitive text"), streams::hostile),
];
