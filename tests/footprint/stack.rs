//! How much stack a call of the default matcher uses, on every back end. Sets have limits of their own.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::support::{Link, Program, compile_with, effort, run};

/// The figures in docs/api.md. On other processors frames are larger, or the compiler keeps tail calls as calls.
const LIMIT: usize = if cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) { 3 << 10 } else { 6 << 10 };

/// The calls that can be a program's first, and so choose the back end.
const FIRST: [&str; 6] = ["init", "memmem", "memrmem", "memcasemem", "strstr", "strcasestr"];
const LATER: [&str; 11] =
    ["find", "rfind", "count", "find_all", "replace", "stream_init", "feed", "resume", "split", "flush", "replacer"];

/// The most bytes of stack that each call took. fixtures/stack.c explains the arguments.
fn depths(link: Link, backend: &str, call: &str) -> BTreeMap<String, usize> {
    // Lazy binding would charge the loader's stack to the first call.
    static PROGRAMS: LazyLock<[Program; 2]> = LazyLock::new(|| {
        Link::BOTH.map(|link| compile_with("tests/footprint/fixtures/stack.c", "c99", link, &["-Wl,-z,now"]))
    });
    let program = &PROGRAMS[link as usize];
    let stride = effort(1, 23).to_string();
    let output = run(program.command().args([backend, call, &stride]));
    let depth = |line: &str| line.split_once(' ').map(|(call, bytes)| (call.into(), bytes.parse().unwrap())).unwrap();
    output.lines().map(depth).collect()
}

#[test]
fn the_paint_shows_a_call_that_takes_too_much() {
    let depth = depths(Link::Static, "default", "control")["control"];
    assert!((4000..4400).contains(&depth), "an array of 4,096 bytes took {depth}");
}

#[test]
fn every_call_on_every_back_end() {
    let all =
        ["avx512", "avx2", "sse2", "neon", "simd128", "portable"].map(|name| (name, depths(Link::Static, name, "all")));
    let here: BTreeMap<_, _> = all.into_iter().filter(|(_, depths)| !depths.is_empty()).collect();
    println!("{here:?}");
    assert!(here.contains_key("portable"));
    for (name, depths) in &here {
        assert!(FIRST.iter().chain(&LATER).all(|&call| depths.contains_key(call)), "{depths:?}");
        assert!(depths.values().all(|&depth| depth <= LIMIT), "{name}: {depths:?}");
    }
}

/// The figures in docs/sets.md.
#[test]
fn sets() {
    for backend in ["default", "avx2", "sse2"] {
        let depths = depths(Link::Static, backend, "sets");
        println!("{backend}: {depths:?}");
        let replacer = ("replacer", LIMIT.max(4 << 10));
        let limits = [("prepare", 8 << 10), ("search", 4 << 10), replacer, ("save", 4 << 10), ("load", 8 << 10)];
        let fits = || limits.iter().all(|&(call, limit)| depths[call] <= limit);
        assert!(backend != "default" && depths.is_empty() || fits(), "{backend}: {depths:?}");
    }
}

#[test]
fn a_program_s_first_call() {
    let depths = FIRST.map(|call| (call, depths(Link::Shared, "default", call)[call]));
    println!("{depths:?}");
    assert!(depths.iter().all(|&(_, depth)| depth <= LIMIT), "{depths:?}");
}
