//! Windows, under wine. Microsoft's own linker and runtime are not to be had: LLVM's and a stand-in take their place.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::platform::{
    GREETING, HELLO, LLVM, Platform, assert_small, fixture, functions, installed, libraries, symbols, text, tool,
};
use crate::support::{self, backends_in, run, scratch};

static MINGW: LazyLock<Platform> = LazyLock::new(|| Platform {
    triple: "x86_64-pc-windows-gnu",
    cc: "x86_64-w64-mingw32-gcc".into(),
    cmake: vec!["-DCMAKE_SYSTEM_NAME=Windows".into(), "-DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc".into()],
    env: Vec::new(),
});

static MSVC: LazyLock<Platform> = LazyLock::new(|| {
    let runtime = stand_in_runtime();
    let cmake = [
        "-DCMAKE_SYSTEM_NAME=Windows",
        &format!("-DCMAKE_C_COMPILER={}/clang-cl", runtime.display()),
        "-DCMAKE_BUILD_TYPE=Release",
        "-DCMAKE_C_FLAGS=/GS-",
        "-DCMAKE_TRY_COMPILE_CONFIGURATION=Release",
        "-DCMAKE_EXE_LINKER_FLAGS=/manifest:no",
        "-DCMAKE_SHARED_LINKER_FLAGS=/manifest:no",
    ];
    let env = vec![
        ("LIB", text(&runtime).into()),
        ("INCLUDE", text(&fixture("msvc")).into()),
        ("CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_LINKER", "lld-link".into()),
    ];
    let cc = "clang --target=x86_64-pc-windows-msvc -fuse-ld=lld -fms-runtime-lib=dll -nostartfiles".into();
    Platform { triple: "x86_64-pc-windows-msvc", cc, cmake: cmake.map(String::from).into(), env }
});

static BY_MAKE: LazyLock<PathBuf> = LazyLock::new(|| MINGW.make_install(&[]));
static BY_MSVC: LazyLock<PathBuf> = LazyLock::new(|| MSVC.cmake_install(&[]));

/// A folder with msvcrt.lib, made from fixtures/msvc, the other libraries that CMake asks for, empty, and clang-cl.
fn stand_in_runtime() -> PathBuf {
    let folder = scratch("msvc-runtime");
    std::os::unix::fs::symlink(format!("{LLVM}/clang"), folder.join("clang-cl")).unwrap();
    let here = |program: &str, arguments: &[&str]| run(tool(program).args(arguments).current_dir(&folder));
    for dll in ["msvcrt", "ntdll"] {
        let list = fixture(&format!("msvc/{dll}.def"));
        here("llvm-dlltool", &["-m", "i386:x86-64", "-d", text(&list), "-l", &format!("{dll}.imports")]);
    }
    for start in ["program", "library"] {
        let source = fixture(&format!("msvc/{start}.c"));
        here("clang", &["--target=x86_64-pc-windows-msvc", "-Wall", "-Wextra", "-Werror", "-c", text(&source)]);
    }
    here("llvm-lib", &["/out:msvcrt.lib", "program.o", "library.o", "msvcrt.imports", "ntdll.imports"]);
    for name in "oldnames kernel32 user32 gdi32 winspool shell32 ole32 oleaut32 uuid comdlg32 advapi32".split(' ') {
        fs::write(folder.join(name).with_extension("lib"), "!<arch>\n").unwrap();
    }
    folder
}

/// Starts a program that finds its DLLs in `dlls`.
fn wine(program: &Path, dlls: &Path) -> Command {
    let mut wine = tool("wine");
    wine.arg(program).env("WINEPATH", format!("{};/usr/x86_64-w64-mingw32/lib", dlls.display()));
    wine
}

/// What llvm-readobj names under an option, such as the exports.
fn names(option: &str, file: &Path) -> BTreeSet<String> {
    let listed = run(tool("llvm-readobj").arg(option).arg(file));
    listed.lines().filter_map(|line| line.trim().strip_prefix("Name: ")).map(String::from).collect()
}

#[track_caller]
fn greets(program: &Path, dlls: &Path, uses_dll: bool) {
    assert_eq!(names("--coff-imports", program).contains("thimble.dll"), uses_dll, "{program:?}");
    assert_eq!(run(&mut wine(program, dlls)).trim_end(), GREETING);
}

/// Returns the program that has the static library.
fn find_package_works(platform: &Platform, prefix: &Path) -> PathBuf {
    let build = platform.find_package(prefix);
    for (kind, uses_dll) in [("thimble", true), ("shared", true), ("static", false)] {
        greets(&build.join(format!("hello_{kind}.exe")), &prefix.join("bin"), uses_dll);
    }
    build.join("hello_static.exe")
}

#[test]
fn make_installs_for_mingw() {
    assert_eq!(libraries(&BY_MAKE), ["bin/thimble.dll", "lib/libthimble.a", "lib/libthimble.dll.a"]);
    assert_eq!(names("--coff-exports", &BY_MAKE.join("bin/thimble.dll")), functions());
    assert_eq!(
        names("--coff-imports", &BY_MAKE.join("bin/thimble.dll")),
        ["KERNEL32.dll", "msvcrt.dll"].map(String::from).into()
    );
    assert_eq!(symbols("--defined-only", &BY_MAKE.join("lib/libthimble.a")), functions());
    find_package_works(&MINGW, &BY_MAKE);
}

#[test]
fn cmake_installs_for_mingw() {
    let prefix = MINGW.cmake_install(&["-DTHIMBLE_SMALL=ON"]);
    assert_eq!(installed(&prefix), installed(&BY_MAKE));
    assert_small(&names("--coff-exports", &prefix.join("bin/thimble.dll")));
    find_package_works(&MINGW, &prefix);
}

#[test]
fn cmake_installs_for_msvc() {
    assert_eq!(libraries(&BY_MSVC), ["bin/thimble.dll", "lib/thimble.dll.lib", "lib/thimble.lib"]);
    assert_eq!(names("--coff-exports", &BY_MSVC.join("bin/thimble.dll")), functions());
    // MSVC names each constant for its value, so that the linker can merge copies.
    let mut globals = symbols("--defined-only", &BY_MSVC.join("lib/thimble.lib"));
    globals.retain(|name| !["__xmm@", "__ymm@", "__real@"].iter().any(|start| name.starts_with(start)));
    assert_eq!(globals, functions());
    // The program keeps no functions' names, so only its size shows that the unused ones are gone.
    let files = [find_package_works(&MSVC, &BY_MSVC), BY_MSVC.join("bin/thimble.dll")];
    let [program, whole] = files.map(|file| fs::metadata(file).unwrap().len());
    assert!(3 * program < 2 * whole, "{program} bytes, and the whole library has {whole}");
}

#[test]
fn cargo_leaves_all_three_libraries() {
    for (platform, archive, imports) in
        [(&MINGW, "libthimble.a", "libthimble.dll.a"), (&MSVC, "thimble.lib", "thimble.dll.lib")]
    {
        let (folder, programs) = (platform.cargo("small"), platform.scratch("cargo"));
        assert_small(&names("--coff-exports", &folder.join("thimble.dll")));
        for (library, uses_dll) in [(archive, false), (imports, true)] {
            let library = folder.join(library);
            let program = platform.compile(HELLO, &["-DTHIMBLE_SMALL", text(&library)], programs.join("hello.exe"));
            greets(&program, &folder, uses_dll);
        }
    }
}

/// Each program is compiled once, by MinGW, and run against the DLL of either toolchain.
#[test]
fn the_c_tests_pass_with_either_dll() {
    let (folder, imports) = (MINGW.scratch("c"), BY_MAKE.join("lib/libthimble.dll.a"));
    let native: BTreeSet<_> = thimble::Backend::available().map(|it| it.name().to_str().unwrap()).collect();
    // The compiler for other systems may be too old for it.
    let optional = BTreeSet::from(["avx512"]);
    support::for_each_file(&support::files("c_tests", "c"), |source| {
        let program = folder.join(source.file_name().unwrap()).with_extension("exe");
        let program = MINGW.compile(source, &[text(&imports), "-pthread"], program);
        for prefix in [&BY_MAKE, &BY_MSVC] {
            let log = run(wine(&program, &prefix.join("bin")).arg("quick"));
            assert_eq!(&backends_in(&log) - &optional, &native - &optional);
        }
    });
}

/// The figure in docs/api.md. Here the compiler keeps most tail calls as calls.
#[test]
fn no_call_takes_more_than_6_kib_of_stack() {
    let (folder, archive) = (MINGW.scratch("stack"), BY_MAKE.join("lib/libthimble.a"));
    let program = MINGW.compile("tests/footprint/fixtures/stack.c", &[text(&archive)], folder.join("stack.exe"));
    for backend in ["default", "sse2", "portable"] {
        let depths = run(wine(&program, &folder).args([backend, "all", "1"]));
        let fits = |line: &str| line.split_once(' ').unwrap().1.parse::<usize>().unwrap() <= 6 << 10;
        assert!(depths.contains("memmem") && depths.lines().all(fits), "{backend}: {depths}");
    }
}

#[test]
fn the_examples_take_bytes_as_they_are() {
    let (folder, archive) = (MINGW.scratch("examples"), BY_MAKE.join("lib/libthimble.a"));
    support::for_each_file(&support::files("examples", "c"), |source| {
        MINGW.compile(source, &[text(&archive)], folder.join(source.file_name().unwrap()).with_extension("exe"));
    });
    let output = |example: &str, arguments: &[&str], input: &[u8]| {
        fs::write(folder.join("input"), input).unwrap();
        let mut wine = wine(&folder.join(example).with_extension("exe"), &folder);
        run(wine.args(arguments).current_dir(&folder).stdin(File::open(folder.join("input")).unwrap()))
    };
    // In text mode the carriage returns would vanish, the byte 26 would end the input, and each newline would gain one.
    let input = b"a\r\n\r\nold\x1a\0\nold\r";
    assert_eq!(output("search", &["old"], input), "5\n11\n");
    assert_eq!(output("search", &["old", "input"], input), "5\n11\n");
    assert_eq!(output("replace", &["old", "new"], input), "a\r\n\r\nnew\x1a\0\nnew\r");
    fs::write(folder.join("secrets"), "old\r\n").unwrap();
    assert_eq!(output("redact", &["secrets"], input), "a\r\n\r\n***\x1a\0\n***\r");
    let body = [&b"--B\r\n\r\n"[..], input, b"\r\n--B--\r\n"].concat();
    assert_eq!(output("multipart", &["B", "."], &body), "1\n");
    assert_eq!(fs::read(folder.join("1.content")).unwrap(), input);
}
