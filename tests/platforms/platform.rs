//! The three ways to build for a target, and what LLVM's tools say of the results.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::support::{hash, lock, outside_make, root, run, scratch, target_dir};

pub const LLVM: &str = "/usr/lib/llvm-19/bin";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
pub const GREETING: &str = concat!("thimble ", env!("CARGO_PKG_VERSION"), " finds 2");
pub const HELLO: &str = "tests/packaging/fixtures/hello.c";

/// Where scripts/test-cross keeps the toolchains.
pub fn cross() -> PathBuf {
    target_dir().join("cross")
}

pub fn fixture(name: &str) -> PathBuf {
    root().join("tests/platforms/fixtures").join(name)
}

/// A command in the source tree, which finds LLVM's tools by their plain names, and the Rust that has other targets.
pub fn tool(program: &str) -> Command {
    let mut command = outside_make(program);
    command.current_dir(root()).env_remove("LD_LIBRARY_PATH").env("RUSTC", cross().join("toolchain/rustc"));
    command.env("PATH", format!("{LLVM}:{}", env::var("PATH").unwrap()));
    command
}

#[derive(Clone)]
pub struct Platform {
    pub triple: &'static str,
    /// The C compiler, with the options that choose the target.
    pub cc: String,
    /// What a CMake toolchain file would set.
    pub cmake: Vec<String>,
    /// More for the environment of a build.
    pub env: Vec<(&'static str, String)>,
}

impl Platform {
    fn command(&self, program: &str) -> Command {
        let mut command = tool(program);
        command.envs(self.env.iter().cloned()).env("CARGO_TARGET_DIR", cross().join(self.triple));
        command
    }

    pub fn scratch(&self, name: &str) -> PathBuf {
        scratch(&format!("{}-{name}", self.triple))
    }

    /// Runs `make install` with these arguments, and returns the prefix.
    pub fn make_install(&self, arguments: &[&str]) -> PathBuf {
        // Builds for one target share cargo's folder, where each would overwrite the other's archive.
        let _lock = lock(self.triple);
        let prefix = self.scratch(&format!("make-{:x}", hash(&arguments)));
        for goal in ["all", "install"] {
            let mut make = self.command("make");
            make.args([goal, &format!("CARGO_BUILD_TARGET={}", self.triple), &format!("CC={}", self.cc)]);
            run(make.args(arguments).arg(format!("prefix={}", prefix.display())));
        }
        prefix
    }

    fn cmake_build(&self, source: &str, build: &Path, options: &[&str]) {
        let mut cmake = self.command("cmake");
        run(cmake.args(["-GNinja", "-Werror=dev", "-S", source, "-B"]).arg(build).args(&self.cmake).args(options));
        run(self.command("cmake").arg("--build").arg(build));
    }

    /// Builds and installs with CMake, and returns the prefix.
    pub fn cmake_install(&self, options: &[&str]) -> PathBuf {
        let (build, prefix) = (self.scratch("cmake-build"), self.scratch("cmake"));
        let target = format!("-DTHIMBLE_RUST_TARGET={}", self.triple);
        self.cmake_build(".", &build, &[options, &[&target, "-DCMAKE_INSTALL_LIBDIR=lib"]].concat());
        run(self.command("cmake").arg("--install").arg(&build).arg("--prefix").arg(&prefix));
        prefix
    }

    /// Builds hello.c through `find_package`, and returns the folder with hello_thimble, hello_static and hello_shared.
    pub fn find_package(&self, prefix: &Path) -> PathBuf {
        let build = scratch(&format!("{}-user", prefix.file_name().unwrap().to_str().unwrap()));
        let path = format!("-DCMAKE_PREFIX_PATH={}", prefix.display());
        self.cmake_build("tests/packaging/fixtures/find_package", &build, &[&path]);
        build
    }

    /// Runs `cargo build --release` with these features, and returns the folder of the libraries.
    pub fn cargo(&self, features: &str) -> PathBuf {
        let folder = cross().join(self.triple).join(self.triple).join("release");
        fs::remove_dir_all(&folder).ok();
        let arguments = ["build", "--release", "--locked", "--features", features, "--target", self.triple];
        run(self.command(env!("CARGO")).args(arguments));
        folder
    }

    /// Compiles a program, with warnings as errors. The arguments come after the source.
    pub fn compile(&self, source: impl AsRef<Path>, arguments: &[&str], program: PathBuf) -> PathBuf {
        let mut words = self.cc.split(' ');
        let mut cc = self.command(words.next().unwrap());
        cc.args(words).args(["-std=c99", "-O1", "-Wall", "-Wextra", "-Werror", "-pedantic", "-Iinclude"]);
        run(cc.arg(source.as_ref()).args(arguments).arg("-o").arg(&program));
        program
    }
}

pub fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

/// The names of all the files under a folder, sorted.
pub fn installed(prefix: &Path) -> Vec<String> {
    let found = run(Command::new("find").arg(prefix).args(["!", "-type", "d", "-printf", "%P\\n"]));
    BTreeSet::from_iter(found.lines().map(String::from)).into_iter().collect()
}

/// Those of them that are libraries.
pub fn libraries(prefix: &Path) -> Vec<String> {
    let is_other = |file: &String| ["include/", "lib/cmake/", "lib/pkgconfig/"].iter().any(|it| file.starts_with(it));
    installed(prefix).into_iter().filter(|file| !is_other(file)).collect()
}

/// The global symbols that llvm-nm lists under an option, without the underscore that macOS puts before them.
pub fn symbols(option: &str, file: &Path) -> BTreeSet<String> {
    let listed = run(tool("llvm-nm").args(["--extern-only", "--format=just-symbols", option]).arg(file));
    let names = listed.lines().filter(|line| !line.is_empty() && !line.ends_with(':'));
    let is_apple = text(file).contains("-apple-");
    names.map(|name| name.strip_prefix('_').filter(|_| is_apple).unwrap_or(name).to_owned()).collect()
}

/// The C functions of the full build, as tests/packaging pins them.
pub fn functions() -> BTreeSet<String> {
    let pins = include_str!("../packaging/fixtures/abi.c").lines();
    pins.filter_map(|line| Some(line.strip_prefix("FUNCTION(")?.split(',').next()?.to_owned())).collect()
}

/// Checks that these are the exports of a small build.
#[track_caller]
pub fn assert_small(exports: &BTreeSet<String>) {
    let full = functions();
    assert!(exports.contains("thimble_find"), "{exports:?}");
    assert!(exports.iter().all(|name| full.contains(name.trim_end_matches("_small"))), "{exports:?}");
}
