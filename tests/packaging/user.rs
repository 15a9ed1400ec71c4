//! A new user, who works outside the source tree.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::elf;
use crate::support::{Link, has_unused_code, outside_make, root, run, scratch};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
pub const SONAME: &str = "libthimble.so.0";

pub fn fixture(name: &str) -> PathBuf {
    root().join("tests/packaging/fixtures").join(name)
}

/// A new folder. It has a space in its name, as some users' folders do.
pub fn home() -> TempDir {
    TempDir::with_prefix("thimble user ").unwrap()
}

/// A command with none of the settings that cargo and make give to a test.
pub fn command(program: impl AsRef<Path>) -> Command {
    let mut command = outside_make(program.as_ref().to_str().unwrap());
    command.env_remove("LD_LIBRARY_PATH").env_remove("CARGO_TARGET_DIR");
    command
}

/// The files under a folder, each as `find -printf` describes it, sorted.
pub fn listing(folder: &Path, format: &str) -> Vec<String> {
    let found = run(command("find").arg(folder).args(["!", "-type", "d", "-printf", &format!("{format}\\n")]));
    let mut lines: Vec<_> = found.lines().map(|line| line.trim_end().to_owned()).collect();
    lines.sort();
    lines
}

/// Runs a build of hello.c, and tells which library it has.
pub fn hello(program: &mut Command) -> Link {
    assert_eq!(run(program), format!("thimble {VERSION} finds 2\n"));
    let needed = elf::dynamic("NEEDED", Path::new(program.get_program()));
    if needed.iter().any(|name| name == SONAME) { Link::Shared } else { Link::Static }
}

/// The command that configures one of the CMake fixtures.
pub fn cmake(project: &str, build: &Path) -> Command {
    let mut cmake = command("cmake");
    cmake.arg("-S").arg(fixture(project)).arg("-B").arg(build).args(["-Werror=dev", "-Werror=deprecated"]);
    cmake
}

/// Builds a configured fixture, runs its programs, and tells which library thimble::thimble was.
pub fn cmake_build(build: &Path) -> Link {
    run(command("cmake").arg("--build").arg(build));
    assert_eq!(hello(&mut command(build.join("hello_static"))), Link::Static);
    assert!(!has_unused_code(&build.join("hello_static")));
    assert_eq!(hello(&mut command(build.join("hello_shared"))), Link::Shared);
    hello(&mut command(build.join("hello_thimble")))
}

/// git in a folder, with no configuration, and a fixed author and date so that equal files make equal commits.
pub fn git(folder: &Path) -> Command {
    let mut git = command("git");
    git.current_dir(folder).env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1");
    // A hook that runs the tests sets these to its own repository.
    git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
    for role in ["AUTHOR", "COMMITTER"] {
        for (field, value) in [("NAME", "test"), ("EMAIL", "test@example.invalid"), ("DATE", "2000-01-01T00:00Z")] {
            git.env(format!("GIT_{role}_{field}"), value);
        }
    }
    git
}

/// The URL of a new repository whose one commit is the source tree as it is now, committed or not.
pub fn repository(name: &str) -> String {
    let folder = scratch(name);
    run(git(&folder).args(["init", "--initial-branch=main"]));
    run(git(&folder).arg("--work-tree").arg(root()).args(["add", "--all"]));
    run(git(&folder).args(["commit", "-m", "Snapshot"]));
    format!("file://{}", folder.display()).replace(' ', "%20")
}
