//! Building Thimble from a git URL or from its crate, as part of someone else's work. These tests ask for the small
//! build, which compiles sooner, and which links only if `THIMBLE_SMALL` reaches the user's compiler.

use std::fs;
use std::path::Path;

use crate::cargo::both_libraries_work;
use crate::support::{Link, has_unused_code, have, is_checkout, prefix, root, run};
use crate::user::{VERSION, cmake, cmake_build, command, fixture, hello, home, listing, repository};
use crate::{elf, ffi};

/// Changes if any file is written, added or removed.
fn state(tree: &Path) -> Vec<String> {
    listing(tree, "%P %T@")
}

/// Builds hello.c with the flags that pkg-config has for an installed tree, and runs it.
fn hello_by_pkg_config(prefix: &Path) -> Link {
    let (home, mut sh) = (home(), command("sh"));
    fs::copy(fixture("hello.c"), home.path().join("hello.c")).unwrap();
    sh.args(["-c", r#"eval cc hello.c -o hello "$(pkg-config --cflags --libs thimble)""#]).current_dir(home.path());
    run(sh.env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig")));
    hello(command(home.path().join("hello")).env("LD_LIBRARY_PATH", prefix.join("lib")))
}

#[test]
#[ignore = "make test-all runs it"]
fn fetch_content_builds_links_and_installs() {
    if !have(&["binutils", "cmake", "git"]) {
        return;
    }
    let (home, url) = (home(), repository("fetch-content"));
    let (build, installed) = (home.path().join("build"), home.path().join("installed"));
    run(cmake("fetch_content", &build)
        .arg(format!("-DURL={url}"))
        .args(["-DFETCHCONTENT_UPDATES_DISCONNECTED=ON", "-DTHIMBLE_SMALL=ON"]));
    let before = state(&build.join("_deps/thimble-src"));
    let install = || run(command("cmake").arg("--install").arg(&build).arg("--prefix").arg(&installed));

    assert_eq!(cmake_build(&build), Link::Static);
    install();
    assert!(!installed.exists(), "a program with the static library needs nothing installed");

    run(cmake("fetch_content", &build).args(["-DBUILD_SHARED_LIBS=ON", "-DCMAKE_INSTALL_LIBDIR=lib"]));
    assert_eq!(cmake_build(&build), Link::Shared);
    install();
    assert_eq!(listing(&installed, "%P"), listing(prefix(), "%P"));
    assert_eq!(state(&build.join("_deps/thimble-src")), before);
}

#[test]
#[ignore = "make test-all runs it"]
fn cmake_installs_what_make_does_under_a_relative_prefix() {
    if !have(&["binutils", "cmake", "git", "pkg-config"]) {
        return;
    }
    let home = home();
    let in_home = |program: &str, arguments: &[&str]| run(command(program).args(arguments).current_dir(home.path()));
    in_home("git", &["clone", "--quiet", &repository("cmake"), "source"]);
    let (before, stage) = (state(&home.path().join("source")), home.path().join("stage"));
    in_home(
        "cmake",
        &["-S", "source", "-B", "build", "-Werror=dev", "-DTHIMBLE_SMALL=ON", "-DCMAKE_INSTALL_LIBDIR=lib"],
    );
    in_home("cmake", &["--build", "build"]);
    in_home("cmake", &["--install", "build", "--prefix", "stage"]);
    assert_eq!(state(&home.path().join("source")), before);
    assert_eq!(listing(&stage, "%P %l"), listing(prefix(), "%P %l"));
    #[cfg(target_arch = "x86_64")]
    assert!(elf::readelf("--notes", &stage.join("lib/libthimble.a")).contains("x86 feature: IBT, SHSTK"));
    let manifest = fs::read_to_string(home.path().join("build/install_manifest.txt")).unwrap();
    assert_eq!(manifest.lines().count(), listing(&stage, "%P").len());

    run(cmake("find_package", &home.path().join("user")).env("CMAKE_PREFIX_PATH", &stage));
    assert_eq!(cmake_build(&home.path().join("user")), Link::Shared);
    assert_eq!(hello_by_pkg_config(&stage), Link::Shared);
}

/// Meson runs no line of the CMake build itself, so this also changes a Rust file to see it compiled again.
#[test]
#[ignore = "make test-all runs it"]
fn meson_builds_a_cmake_subproject() {
    if !have(&["binutils", "cmake", "git", "meson"]) {
        return;
    }
    let home = home();
    let in_home = |program: &str, arguments: &[&str]| run(command(program).args(arguments).current_dir(home.path()));
    fs::copy(fixture("meson/meson.build"), home.path().join("meson.build")).unwrap();
    fs::copy(fixture("hello.c"), home.path().join("hello.c")).unwrap();
    in_home("git", &["clone", "--quiet", &repository("meson"), "subprojects/thimble"]);
    let before = state(&home.path().join("subprojects"));
    in_home("meson", &["setup", "build"]);
    in_home("meson", &["compile", "-C", "build"]);
    assert_eq!(state(&home.path().join("subprojects")), before);
    for (program, is_shared) in [("build/hello_static", false), ("build/hello_shared", true)] {
        let program = home.path().join(program);
        hello(&mut command(&program));
        assert_eq!(elf::dynamic("NEEDED", &program).iter().any(|name| name.contains("thimble")), is_shared);
    }
    assert!(!has_unused_code(&home.path().join("build/hello_static")));

    fs::write(home.path().join("subprojects/thimble/src/ffi/mod.rs"), "compile_error!(\"changed\");").unwrap();
    let again = command("meson").args(["compile", "-C", "build"]).current_dir(home.path()).output().unwrap();
    assert!(String::from_utf8_lossy(&again.stdout).contains("error: changed"), "{again:?}");
}

#[test]
#[ignore = "make test-all runs it"]
fn the_unpacked_crate_builds_in_every_way() {
    if !is_checkout() || !have(&["binutils", "cmake", "luajit", "pkg-config"]) {
        return;
    }
    let home = home();
    let (target_dir, installed) = (home.path().join("build"), home.path().join("installed"));
    let mut package = command(env!("CARGO"));
    package.args(["package", "--locked", "--allow-dirty"]).current_dir(root());
    run(package.env("CARGO_TARGET_DIR", &target_dir));
    let archive = target_dir.join(format!("package/thimble-{VERSION}.crate"));
    run(command("tar").arg("-xf").arg(archive).current_dir(home.path()));

    let source = home.path().join(format!("thimble-{VERSION}"));
    let before = state(&source);
    let make = || {
        let mut make = command("make");
        make.current_dir(&source).env("CARGO_TARGET_DIR", &target_dir).env("PREFIX", &installed).arg("SMALL=1");
        make
    };
    run(make().args(["install", "examples"]));
    let demo = make().args(["--silent", "demo"]).output().unwrap();
    let (by_cmake, by_cargo) = (home.path().join("cmake"), target_dir.join("release"));
    run(command("cmake").arg("-S").arg(&source).arg("-B").arg(&by_cmake).arg("-DTHIMBLE_SMALL=ON"));
    run(command("cmake").arg("--build").arg(&by_cmake));
    let manual = fs::read_to_string(root().join("docs/linking.md")).unwrap();
    let line = manual.lines().find(|line| line.starts_with("cargo rustc ")).unwrap();
    let mut cargo = command(env!("CARGO"));
    cargo.args(line.replace("standalone", "standalone,small").split(' ').skip(1));
    run(cargo.current_dir(&source).env("CARGO_TARGET_DIR", &target_dir));
    assert_eq!(state(&source), before);

    let (stdout, stderr) = (String::from_utf8_lossy(&demo.stdout), String::from_utf8_lossy(&demo.stderr));
    assert!(demo.status.success(), "{stderr}");
    assert!(stderr.contains("back end portable"), "{stderr}");
    let license = include_str!("../../LICENSE");
    let mut expected: Vec<_> = license.match_indices("Software").map(|(offset, _)| offset).collect();
    expected.push(license.to_lowercase().matches("software").count());
    assert_eq!(stdout.lines().map(|line| line.parse().unwrap()).collect::<Vec<usize>>(), expected);

    assert_eq!(listing(&installed, "%P"), listing(prefix(), "%P"));
    assert_eq!(hello_by_pkg_config(&installed), Link::Shared);
    ffi::luajit_uses_a_small_build_only_by_its_own_names(&installed);
    for folder in [by_cmake, by_cargo] {
        both_libraries_work(&folder, &["-DTHIMBLE_SMALL"]);
    }
}
