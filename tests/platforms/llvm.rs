//! Linux with no GNU tools but make: clang, lld and BusyBox are all that the PATH holds. CMake does without make too.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::platform::{GREETING, HELLO, LLVM, assert_small, installed, symbols, text};
use crate::support::{has_unused_code, outside_make, root, run, scratch};

/// A folder with `bin`, which has Rust, LLVM, BusyBox and the named programs.
fn machine(name: &str, programs: &[&str]) -> PathBuf {
    let folder = scratch(name);
    let bin = folder.join("bin");
    std::fs::create_dir(&bin).unwrap();
    let find = |program: &str| run(Command::new("sh").args(["-c", &format!("command -v {program}")])).trim().to_owned();
    for program in ["cargo", "rustc"].iter().chain(programs) {
        symlink(find(program), bin.join(program)).unwrap();
    }
    for (name, program) in
        [("cc", "clang"), ("ld.lld", "ld.lld"), ("llvm-ar", "llvm-ar"), ("llvm-ranlib", "llvm-ranlib")]
    {
        symlink(Path::new(LLVM).join(program), bin.join(name)).unwrap();
    }
    run(Command::new(find("busybox")).args(["--install", "-s"]).arg(&bin));
    folder
}

fn on(machine: &Path, program: &str) -> Command {
    let mut command = outside_make(text(&machine.join("bin").join(program)));
    command.current_dir(root()).env("PATH", machine.join("bin")).env("CARGO_TARGET_DIR", machine.join("target"));
    // This is clang's own way to change its options. It stands for a system where lld is the default linker.
    command.env("CCC_OVERRIDE_OPTIONS", "# +-fuse-ld=lld +-Qunused-arguments");
    command
}

fn check(machine: &Path) {
    let (lib, program) = (machine.join("usr/lib"), machine.join("hello"));
    assert!(installed(&machine.join("usr")).contains(&"lib/cmake/thimble/thimble-config.cmake".into()));
    assert!(run(Command::new("readelf").args(["-p", ".comment"]).arg(lib.join("libthimble.so"))).contains("LLD"));
    for library in ["libthimble.a", "libthimble.so"] {
        assert_small(&symbols("--defined-only", &lib.join(library)));
        let mut cc = on(machine, "cc");
        cc.args(["-DTHIMBLE_SMALL", HELLO, "-I"]).arg(machine.join("usr/include")).arg(lib.join(library));
        run(cc.arg("-o").arg(&program));
        assert_eq!(run(Command::new(&program).env("LD_LIBRARY_PATH", &lib)).trim_end(), GREETING);
    }
}

#[test]
fn make_installs_and_uninstalls() {
    let machine = machine("llvm-make", &["make"]);
    let prefix = machine.join("usr");
    let make = |goal| run(on(&machine, "make").args([goal, "SMALL=1", &format!("prefix={}", prefix.display())]));
    make("install");
    check(&machine);
    make("uninstall");
    assert_eq!(installed(&prefix), [""; 0]);
}

#[test]
fn cmake_installs() {
    let machine = machine("llvm-cmake", &["cmake", "ninja"]);
    let (build, prefix) = (machine.join("build"), machine.join("usr"));
    let options =
        ["-GNinja", "-DTHIMBLE_SMALL=ON", "-DCMAKE_INSTALL_LIBDIR=lib", "-DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF"];
    run(on(&machine, "cmake").args(["-S.", "-B", text(&build)]).args(options));
    run(on(&machine, "cmake").args(["--build", text(&build)]));
    run(on(&machine, "cmake").args(["--install", text(&build), "--prefix", text(&prefix)]));
    check(&machine);

    let (user, project) = (machine.join("user"), "-Stests/packaging/fixtures/find_package");
    run(on(&machine, "cmake").args([project, "-B", text(&user)]).args(options).env("CMAKE_PREFIX_PATH", &prefix));
    run(on(&machine, "cmake").args(["--build", text(&user)]));
    assert!(!has_unused_code(&user.join("hello_static")));
}
