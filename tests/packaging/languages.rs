//! The libraries from C, C++ and Python, and beside other Rust code.

use std::fs::{self, File};

use crate::support::{
    Link, compile, compile_with, compiler, effort, files, have, optimisation, prefix, root, run, scratch,
};
use crate::user::{command, fixture, hello};

#[test]
fn the_c_header_serves_c99_and_cpp11() {
    if !have(&["g++", "binutils"]) {
        return;
    }
    // A C++ compiler takes a .c file as C++.
    for std in ["c99", "c17", "c++11", "c++20"] {
        for link in Link::BOTH {
            assert_eq!(hello(&mut compile(fixture("hello.c"), std, link).command()), link);
        }
    }
}

#[test]
fn each_header_stands_alone_under_strict_warnings() {
    if !have(&["g++"]) {
        return;
    }
    let strict = ["-fsyntax-only", "-Wconversion", "-Wsign-conversion", "-Wshadow", "-Wcast-qual", "-Wundef"];
    run(compiler("c99").args(strict).arg("-Wstrict-prototypes").arg(prefix().join("include/thimble.h")));
    let more = ["-Wold-style-cast", "-fno-exceptions", "-fno-rtti"];
    for (std, header, build) in
        [("c++17", "thimble_stream.hpp", "-DTHIMBLE_SMALL"), ("c++2b", "thimble_replacer.hpp", "-UTHIMBLE_SMALL")]
    {
        run(compiler(std).args(strict).args(more).arg(build).arg(prefix().join("include").join(header)));
    }
}

/// Builds a C++ fixture without optimisation, which would triple the time, and runs it. The quick suite does so only
/// as C++20, which has all the tests. There the manual's programs show that C++17 works.
fn run_cpp(name: &str) {
    if !have(&["g++"]) {
        return;
    }
    for (std, link) in [("c++17", Link::Shared), ("c++20", Link::Static)].into_iter().skip(effort(0, 1)) {
        // A quadratic range would run for many minutes, and a linear one runs for less than a second.
        let program = compile_with(fixture(name), std, link, &["-O0", "-g0"]).path;
        run(command("timeout").arg("60").arg(program).current_dir(root()));
    }
}

#[test]
fn cpp_patterns_agree_with_the_standard_library() {
    run_cpp("wrapper.cpp");
}

#[test]
fn cpp_streams_agree_with_the_standard_library() {
    run_cpp("cpp/streams.cpp");
}

#[test]
fn cpp_sets_agree_with_brute_force() {
    run_cpp("cpp/sets.cpp");
}

#[test]
fn cpp_ranges_lose_nothing_when_they_or_their_iterators_are_copied() {
    run_cpp("cpp/ranges.cpp");
}

/// Only a sanitizer sees a range that reads a stream which is gone.
#[test]
#[ignore = "make test-all runs it"]
fn cpp_ranges_are_clean_under_the_sanitizers() {
    if !have(&["g++"]) {
        return;
    }
    let flags = ["-O0", "-g0", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
    for std in ["c++17", "c++20"] {
        run(&mut compile_with(fixture("cpp/ranges.cpp"), std, Link::Shared, &flags).command());
    }
}

#[test]
fn cpp_replacers_agree_with_replacing_the_whole_text() {
    run_cpp("cpp/replacers.cpp");
}

#[test]
fn cpp_that_would_dangle_does_not_compile() {
    if !have(&["g++"]) {
        return;
    }
    for std in ["c++17", "c++20"].into_iter().skip(effort(0, 1)) {
        run(compiler(std)
            .arg("-fsyntax-only")
            .arg("-I")
            .arg(prefix().join("include"))
            .arg(fixture("cpp/lifetimes.cpp")));
    }
}

#[test]
#[ignore = "make test-all runs it"]
fn the_static_library_links_beside_another_rust_one_in_either_order() {
    let folder = scratch("neighbours");
    let (ours, theirs) = (prefix().join("lib/libthimble.a"), folder.join("libneighbour.a"));
    // Link-time optimisation puts all of std's global symbols into the object that the program pulls in.
    for lto in ["-Clto=off", "-Clto=fat"] {
        let flags = ["--edition=2024", "--crate-type=staticlib", lto];
        run(command("rustc").args(flags).arg(fixture("neighbour.rs")).arg("-o").arg(&theirs));
        for libraries in [[&ours, &theirs], [&theirs, &ours]] {
            let (mut cc, program) = (compiler("c99"), folder.join("neighbours"));
            cc.arg("-I").arg(prefix().join("include")).arg(fixture("neighbours.c")).args(libraries);
            run(cc.args(["-pthread", "-ldl", "-lm", "-o"]).arg(&program));
            run(&mut command(program));
        }
    }
}

/// python/check builds the module with pip. This needs neither a network nor another build of the library.
#[test]
fn the_python_module_passes_its_tests() {
    if !have(&["python3-dev"]) {
        return;
    }
    let folder = scratch("python-module");
    let package = folder.join("thimble");
    fs::create_dir(&package).unwrap();
    for source in files("python/src/thimble", "py") {
        fs::copy(&source, package.join(source.file_name().unwrap())).unwrap();
    }

    let headers = run(command("python3").args(["-c", "import sysconfig; print(sysconfig.get_path('include'))"]));
    let mut cc = compiler("c11");
    // Python's tables of slots hold functions as void pointers, which ISO C does not allow.
    cc.args(["-shared", "-Wno-pedantic", "-isystem", headers.trim(), "-I"]).arg(prefix().join("include"));
    cc.arg(optimisation()).args(files("python/src", "c")).arg(prefix().join("lib/libthimble.a"));
    run(cc.arg("-o").arg(package.join("_native.so")));

    let unittest = ["-B", "-X", "dev", "-m", "unittest", "discover", "--start-directory"];
    run(command("python3").args(unittest).arg(root().join("python/tests")).current_dir(folder));
}

#[test]
fn the_python_example_prints_every_offset() {
    if !have(&["python3"]) {
        return;
    }
    let python = |arguments: &[&str]| {
        let mut python = command("python3");
        python.arg(root().join("examples/search.py")).args(arguments).env("LD_LIBRARY_PATH", prefix().join("lib"));
        python
    };
    // Several chunks, with occurrences across their ends.
    let (text, file) = (format!("é{}", "ab".repeat(100_000)), scratch("python").join("text"));
    fs::write(&file, &text).unwrap();
    let path = file.to_str().unwrap();
    let expected: String = (2..text.len() - 2).step_by(2).map(|offset| offset.to_string() + "\n").collect();
    assert!(run(&mut python(&["aba", path])) == expected);
    assert_eq!(run(python(&["éa"]).stdin(File::open(&file).unwrap())), "0\n");

    for (text, offsets, warns) in
        [(&b"\xff\xfeh\0i\0"[..], "4\n", true), (b"\xfe\xff\0h\0i", "5\n", true), (b"hi\xff\xfe", "1\n", false)]
    {
        fs::write(&file, text).unwrap();
        let output = python(&["i", path]).output().unwrap();
        assert_eq!((output.status.code(), &*output.stdout), (Some(0), offsets.as_bytes()));
        let warning = format!("{path}: starts with a UTF-16 byte-order mark");
        assert_eq!(String::from_utf8_lossy(&output.stderr).contains(&warning), warns, "{output:?}");
    }

    for (arguments, status, message) in [
        (&["aa", path][..], 1, ""),
        (&["", path], 2, "empty"),
        (&["a", "absent.txt"], 2, "absent.txt"),
        (&[], 2, "usage"),
    ] {
        let output = python(arguments).output().unwrap();
        assert_eq!((output.status.code(), &*output.stdout), (Some(status), &[][..]), "{arguments:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
    }
}
