//! Builds C and C++ programs against the libraries that `make install` ships, and runs them.
//!
//! ```ignore
//! #[path = "../support/mod.rs"]
//! mod support;
//!
//! for link in support::Link::BOTH {
//!     let program = support::compile("c_tests/find.c", "c99", link);
//!     let stdout = support::run(program.command().arg("needle"));
//! }
//! ```
//!
//! To test another processor, set cargo's `CARGO_BUILD_TARGET` and `CARGO_TARGET_<TRIPLE>_RUNNER`, and the cc crate's
//! `CC_<triple>`, as scripts/test-cross does.

#![allow(dead_code, reason = "each test binary uses a part")]

mod effort;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::os::fd::AsRawFd;
use std::panic::Location;
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, io, thread};

#[allow(unused_imports, reason = "each test binary uses a part")]
pub use effort::{effort, emulated, thorough};

/// The source tree.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Where tests keep their files, under cargo's target directory.
pub fn tmp() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
}

/// An empty folder. The name must be the calling test's own.
pub fn scratch(name: &str) -> PathBuf {
    let folder = tmp().join("scratch").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Whether the machine has these tools, named as in scripts/test-tools. If not, the calling test must return: this has
/// told the user, or in CI has failed.
#[track_caller]
#[must_use]
pub fn have(packages: &[&str]) -> bool {
    let missing = run(Command::new(root().join("scripts/test-tools")).arg("missing").args(packages));
    if !missing.trim().is_empty() {
        skip(&format!("to enable it, run: sudo apt-get install {}", missing.trim()));
    }
    missing.trim().is_empty()
}

/// Says that the calling test does not run, and why. In CI that is a failure.
#[track_caller]
pub fn skip(reason: &str) {
    let message = format!("SKIPPED {} ({}): {reason}\n", thread::current().name().unwrap_or("?"), Location::caller());
    assert!(env::var_os("CI").is_none_or(|value| value.is_empty()), "{message}CI is set, so no test may be skipped");
    // Written directly, since the harness would hide eprintln.
    io::stderr().write_all(message.as_bytes()).unwrap();
}

/// Whether this is the whole source tree. If it is only the crate, the calling test must return.
#[track_caller]
pub fn is_checkout() -> bool {
    let is_whole = root().join("capi").exists();
    if !is_whole {
        skip("it needs a checkout, and this is an unpacked crate");
    }
    is_whole
}

/// The files in a folder of the source tree that have this extension, sorted. There must be some.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut found: Vec<_> = fs::read_dir(root().join(folder)).unwrap().map(|file| file.unwrap().path()).collect();
    found.retain(|path| path.extension().is_some_and(|actual| actual == extension));
    found.sort();
    assert!(!found.is_empty(), "no {folder}/*.{extension}");
    found
}

/// Tests each file, on all processors. A failure bears its file's name, and does not keep the others from their turn.
pub fn for_each_file(files: &[PathBuf], test: impl Fn(&Path) + Sync) {
    let next = AtomicUsize::new(0);
    let fails = |file: &Path| {
        let named = thread::Builder::new().name(file.display().to_string());
        thread::scope(|scope| named.spawn_scoped(scope, || test(file)).unwrap().join().is_err())
    };
    let work = || -> Vec<_> {
        let mine = std::iter::from_fn(|| files.get(next.fetch_add(1, Ordering::Relaxed)));
        mine.filter(|file| fails(file)).collect()
    };
    let failed: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..thread::available_parallelism().unwrap().get()).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    assert!(failed.is_empty(), "failed: {failed:?}");
}

/// The first block of code in a language on a page of the manual.
pub fn code_block(page: &str, language: &str) -> String {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let block = text.split("```").find_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    block.unwrap_or_else(|| panic!("{page} has no {language}")).to_owned()
}

pub fn stem(file: &Path) -> &str {
    file.file_stem().unwrap().to_str().unwrap()
}

/// The programs of `c_tests/`, but for those about a part that a small build has left out.
pub fn c_tests(with_matchers: bool, with_sets: bool) -> Vec<PathBuf> {
    let mut sources = files("c_tests", "c");
    sources.retain(|file| (with_matchers || stem(file) != "matchers") && (with_sets || !stem(file).starts_with("set")));
    sources
}

/// The back ends that a program of `c_tests/` went through. It prints a line for each test, which starts with one.
pub fn backends_in(log: &str) -> BTreeSet<&str> {
    log.lines().filter_map(|line| line.split(' ').next()).collect()
}

/// Runs a command, which must succeed, and returns its standard output.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}

/// Keeps other threads and processes from taking the lock of this name until the result is dropped.
pub fn lock(name: &str) -> File {
    fs::create_dir_all(tmp()).unwrap();
    let file = File::create(tmp().join(format!("{name}.lock"))).unwrap();
    // SAFETY: the descriptor is open.
    assert_eq!(unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX) }, 0, "{}", io::Error::last_os_error());
    file
}

static HOST: LazyLock<String> = LazyLock::new(|| {
    let about = run(Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg("-vV"));
    about.lines().find_map(|line| line.strip_prefix("host: ")).expect("rustc names its host").to_owned()
});

static TARGET: LazyLock<String> = LazyLock::new(|| env::var("CARGO_BUILD_TARGET").unwrap_or_else(|_| HOST.clone()));

/// A command that an enclosing `make test` and its variables do not influence.
pub fn outside_make(program: &str) -> Command {
    let mut command = Command::new(program);
    let folders = ["DESTDIR", "PREFIX", "BINDIR", "LIBDIR", "INCLUDEDIR"];
    let switches = ["SMALL", "SMALL_MATCHERS", "SMALL_SETS"];
    for name in ["MAKEFLAGS", "MFLAGS", "MAKELEVEL", "ARGS"].iter().chain(&folders).chain(&switches) {
        command.env_remove(name);
    }
    command
}

/// Cargo's target directory.
pub fn target_dir() -> &'static Path {
    let above = tmp().parent().unwrap();
    if above.ends_with(&*TARGET) { above.parent().unwrap() } else { above }
}

/// `make` in the source tree, building in cargo's target directory. Hold `lock("make")` while it may build.
pub fn make() -> Command {
    let mut make = outside_make("make");
    make.current_dir(root()).env("CARGO_TARGET_DIR", target_dir());
    for (switch, is_on) in [
        ("SMALL", cfg!(feature = "small")),
        ("SMALL_MATCHERS", cfg!(feature = "small-matchers")),
        ("SMALL_SETS", cfg!(feature = "small-sets")),
    ] {
        make.env(switch, if is_on { "1" } else { "0" });
    }
    if *TARGET != *HOST {
        make.env("CC", compiler("c99").get_program());
    }
    make
}

/// Where `make install` has put the current libraries, in `include/` and `lib/`.
pub fn prefix() -> &'static Path {
    static PREFIX: LazyLock<PathBuf> = LazyLock::new(|| {
        let (prefix, _lock) = (tmp().join(if cfg!(small) { "prefix-small" } else { "prefix" }), lock("make"));
        run(make().arg("all"));
        run(make().arg("install").env("PREFIX", &prefix));
        prefix
    });
    &PREFIX
}

/// The target's compiler for a standard such as "c99" or "c++17", with warnings as errors.
pub fn compiler(std: &str) -> Command {
    let mut build = cc::Build::new();
    build.cargo_metadata(false).emit_rerun_if_env_changed(false).host(&HOST).target(&TARGET);
    build.cpp(std.contains("++")).opt_level(2).debug(thorough());
    let mut compiler = build.get_compiler().to_command();
    compiler.current_dir(root()).arg(format!("-std={std}")).args(["-Wall", "-Wextra", "-Werror", "-pedantic"]);
    let small = if cfg!(feature = "small-matchers") { "-DTHIMBLE_SMALL_MATCHERS" } else { "-DTHIMBLE_SMALL" };
    compiler.args(cfg!(small).then_some(small));
    compiler
}

/// An option for code that takes long to optimise. Only a thorough run has time for the warnings that this may bring.
pub fn optimisation() -> &'static str {
    if thorough() { "-O2" } else { "-O0" }
}

/// Which library a program is linked with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Static,
    Shared,
}

impl Link {
    pub const BOTH: [Self; 2] = [Self::Static, Self::Shared];
}

/// An executable for the target.
pub struct Program {
    pub path: PathBuf,
}

impl Program {
    /// Starts the program, through the target's runner if it has one.
    pub fn command(&self) -> Command {
        let runner = env::var(format!("CARGO_TARGET_{}_RUNNER", TARGET.to_uppercase().replace('-', "_")));
        let mut words = runner.iter().flat_map(|runner| runner.split_whitespace()).map(Path::new).chain([&*self.path]);
        let mut command = Command::new(words.next().unwrap());
        command.args(words).env_remove("LD_LIBRARY_PATH");
        command
    }
}

/// Compiles one file, whose path is absolute or relative to the source tree, against the installed library.
pub fn compile(source: impl AsRef<Path>, std: &str, link: Link) -> Program {
    compile_with(source, std, link, &[])
}

/// As [`compile`], with more arguments for the compiler, such as `-pthread`. They come after the library.
pub fn compile_with(source: impl AsRef<Path>, std: &str, link: Link, arguments: &[&str]) -> Program {
    static SERIAL: AtomicUsize = AtomicUsize::new(0);

    let (source, lib) = (source.as_ref(), prefix().join("lib"));
    let mut compiler = compiler(std);
    compiler.arg("-I").arg(prefix().join("include")).arg(source);
    match link {
        Link::Static => compiler.arg(lib.join("libthimble.a")),
        Link::Shared => compiler.arg("-L").arg(&lib).arg("-lthimble").arg(format!("-Wl,-rpath,{}", lib.display())),
    };

    // Several tests may build the same program at once, so each renames a finished file into place.
    let folder = tmp().join(format!("programs/{:016x}", hash(&(source, std, link as u8, arguments, &lib))));
    let draft = folder.join(format!("{}-{}", process::id(), SERIAL.fetch_add(1, Ordering::Relaxed)));
    let path = folder.join(source.file_stem().unwrap());
    fs::create_dir_all(&folder).unwrap();
    run(compiler.args(arguments).arg("-o").arg(&draft));
    fs::rename(draft, &path).unwrap();
    Program { path }
}

/// Whether a static build of hello.c, in any format that keeps functions' names, holds one that it does not call.
#[track_caller]
pub fn has_unused_code(program: &Path) -> bool {
    let bytes = fs::read(program).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    assert!(text.contains("thimble_count"), "{program:?} names no functions");
    text.contains("thimble_rfind")
}

/// A number that is the same in every process.
pub fn hash(value: &impl std::hash::Hash) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
