//! What the libraries hold and what they need. `make test-cross` runs these for every processor.

use std::process::Command;
use std::{env, fs};

use crate::elf::{self, readelf};
use crate::support::{Link, compile, compile_with, compiler, have, prefix, run, scratch};
use crate::user::fixture;

const LIBRARIES: [&str; 3] = ["lib/libthimble.a", "lib/libthimble.so", "lib/libthimble_preload.so"];

#[test]
fn they_import_only_the_mem_functions() {
    if !have(&["binutils"]) {
        return;
    }
    // The linker itself defines the last one.
    let allowed = ["memcmp", "memcpy", "memmove", "memset", "_GLOBAL_OFFSET_TABLE_"];
    for library in LIBRARIES {
        let symbols = elf::symbols(&prefix().join(library));
        // The preloaded strcasestr follows the locale.
        let for_locales = if library.contains("preload") { &["nl_langinfo", "__strcasestr"][..] } else { &[] };
        let is_allowed = |name: &String| allowed.iter().chain(for_locales).any(|allowed| allowed == name);
        assert!(symbols.required.iter().all(is_allowed), "{library}: {:?}", symbols.required);
        // Names with an underscore come from the C compiler's start-up files.
        let optional: Vec<_> = symbols.optional.iter().filter(|name| !name.starts_with('_')).collect();
        assert!(optional.is_empty(), "{library}: {optional:?}");
    }
    for library in &LIBRARIES[1..] {
        assert_eq!(elf::dynamic("NEEDED", &prefix().join(library)), ["libc.so.6"], "{library}");
    }
}

#[test]
fn they_carry_no_rust_runtime() {
    if !have(&["binutils"]) {
        return;
    }
    for library in LIBRARIES {
        let symbols = run(Command::new("readelf").args(["-W", "--syms", "--demangle"]).arg(prefix().join(library)));
        assert!(symbols.contains(" thimble::"), "{library} has no Rust names to inspect");
        for trace in ["std::", "alloc::", "__rust_alloc", "__rdl_", "eh_personality", "_Unwind_"] {
            assert_eq!(symbols.lines().find(|line| line.contains(trace)), None, "{library}");
        }
    }
}

#[test]
fn they_ask_for_no_executable_stack_no_text_relocation_and_no_section_group() {
    if !have(&["binutils"]) {
        return;
    }
    let archive = prefix().join(LIBRARIES[0]);
    let sections = readelf("--sections", &archive);
    let note = sections.lines().find(|line| line.contains(".note.GNU-stack")).expect("a stack note");
    assert!(!note.contains(" X "), "{note}");
    assert!(readelf("--section-groups", &archive).contains("There are no section groups"));

    for library in &LIBRARIES[1..] {
        let segments = readelf("--segments", &prefix().join(library));
        assert!(segments.lines().any(|line| line.contains("GNU_STACK") && line.contains(" RW ")), "{segments}");
        assert!(!readelf("--dynamic", &prefix().join(library)).contains("TEXTREL"), "{library}");
    }
}

#[test]
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), ignore = "no size is promised here")]
fn the_stripped_shared_library_is_at_most_768_kib() {
    if !have(&["binutils"]) {
        return;
    }
    let strip = run(compiler("c99").arg("-print-prog-name=strip"));
    let stripped = scratch("stripped").join("libthimble.so");
    run(Command::new(strip.trim()).arg("-o").arg(&stripped).arg(prefix().join("lib/libthimble.so")));
    let size = fs::metadata(stripped).unwrap().len();
    assert!(size <= 768 << 10, "{} KiB", size >> 10);
}

#[test]
fn a_freestanding_program_links_and_runs() {
    let sizes = ["-Wl,--no-gc-sections", "-Wl,--gc-sections"].map(|collection| {
        let flags =
            ["-ffreestanding", "-fno-stack-protector", "-nostdlib", "-static", "-Wl,--fatal-warnings", collection];
        let program = compile_with(fixture("freestanding.c"), "c99", Link::Static, &flags);
        run(&mut program.command());
        fs::metadata(program.path).unwrap().len()
    });
    assert!(sizes[1] < sizes[0], "--gc-sections drops the functions that a program does not use");
}

#[test]
fn the_fastest_back_end_is_chosen() {
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    let fastest = match () {
        () if cfg!(has_avx512) && is_x86_feature_detected!("avx512vbmi2") => "avx512",
        () if is_x86_feature_detected!("avx2") => "avx2",
        () => "sse2",
    };
    #[cfg(not(target_feature = "sse2"))]
    let fastest = if cfg!(all(target_arch = "aarch64", target_endian = "little")) { "neon" } else { "portable" };

    // `make test-cross` says what it expects of each emulated processor.
    let expected = env::var("THIMBLE_TEST_BACKEND").unwrap_or(fastest.into());
    for link in Link::BOTH {
        assert_eq!(run(&mut compile(fixture("backend.c"), "c99", link).command()), expected);
    }
}
