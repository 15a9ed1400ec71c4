//! `make install`, and finding what it installed with pkg-config and CMake.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use crate::support::{Link, has_unused_code, have, lock, make, prefix, root, run};
use crate::user::{SONAME, VERSION, cmake, cmake_build, command, fixture, hello, home, listing};

/// Runs a make target after the build, as root would: with no cargo.
fn make_without_cargo(target: &str, variables: &[(&str, &Path)]) {
    prefix();
    let _lock = lock("make");
    let variables = variables.iter().map(|(name, path)| format!("{name}={}", path.display()));
    run(make().args([target, "CARGO=false"]).args(variables));
}

#[test]
#[ignore = "make test-all runs it"]
fn a_staged_install_has_these_files_and_uninstall_removes_them() {
    if !have(&["pkg-config"]) {
        return;
    }
    let stage = home();
    let variables = [("DESTDIR", stage.path()), ("PREFIX", Path::new("/opt/t")), ("LIBDIR", Path::new("lib64"))];
    make_without_cargo("install", &variables);
    make_without_cargo("install", &variables);
    assert_eq!(listing(&stage.path().join("opt/t/include"), "%P %m"), listing(&root().join("include"), "%P 644"));
    let mut files = listing(&stage.path().join("opt/t"), "%P %m %l");
    files.retain(|file| !file.starts_with("include/"));
    assert_eq!(
        files,
        [
            "lib64/cmake/thimble/thimble-config-version.cmake 644",
            "lib64/cmake/thimble/thimble-config.cmake 644",
            "lib64/cmake/thimble/thimble-link-options.cmake 644",
            "lib64/libthimble.a 644",
            &format!("lib64/libthimble.so 777 {SONAME}"),
            &format!("lib64/{SONAME} 777 libthimble.so.{VERSION}"),
            &format!("lib64/libthimble.so.{VERSION} 644"),
            "lib64/libthimble_preload.so 644",
            "lib64/pkgconfig/thimble.pc 644",
        ]
    );

    let pc = stage.path().join("opt/t/lib64/pkgconfig/thimble.pc");
    let flags = run(command("pkg-config")
        .args(["--cflags", "--libs"])
        .arg("thimble")
        .env("PKG_CONFIG_PATH", pc.parent().unwrap()));
    assert_eq!(flags.trim(), "-I/opt/t/include -L/opt/t/lib64 -lthimble");

    fs::write(stage.path().join("opt/t/lib64/libother.so"), "").unwrap();
    make_without_cargo("uninstall", &variables);
    assert_eq!(listing(stage.path(), "%P"), ["opt/t/lib64/libother.so"]);
}

#[test]
#[ignore = "make test-all runs it"]
fn pkg_config_links_either_library_even_after_a_move() {
    if !have(&["binutils", "pkg-config"]) {
        return;
    }
    let home = home();
    let (first, moved) = (home.path().join("R&D"), home.path().join("moved"));
    make_without_cargo("install", &[("PREFIX", &first)]);
    fs::copy(fixture("hello.c"), home.path().join("hello.c")).unwrap();

    let build = |prefix: &Path, flags: &str| {
        // `eval` reads pkg-config's escapes, as the shell does in a makefile's recipe.
        let script = format!("pkg-config --exact-version={VERSION} thimble && eval cc hello.c -o hello \"{flags}\"");
        let pkgconfig = prefix.join("lib/pkgconfig");
        run(command("sh").args(["-c", &script]).current_dir(home.path()).env("PKG_CONFIG_PATH", pkgconfig));
        hello(command(home.path().join("hello")).env("LD_LIBRARY_PATH", prefix.join("lib")))
    };
    assert_eq!(build(&first, "$(pkg-config --cflags --libs thimble)"), Link::Shared);
    assert_eq!(build(&first, "-static $(pkg-config --static --cflags --libs thimble)"), Link::Static);
    let thimble_alone = "-Wl,-Bstatic $(pkg-config --static --cflags --libs thimble) -Wl,-Bdynamic";
    assert_eq!(build(&first, thimble_alone), Link::Static);

    fs::rename(&first, &moved).unwrap();
    assert_eq!(build(&moved, "$(pkg-config --define-prefix --cflags --libs thimble)"), Link::Shared);
}

#[test]
#[ignore = "make test-all runs it"]
fn find_package_links_either_library_even_after_a_move() {
    if !have(&["binutils", "cmake"]) {
        return;
    }
    let home = home();
    let (first, moved, build) = (home.path().join("first"), home.path().join("moved"), home.path().join("build"));
    make_without_cargo("install", &[("PREFIX", &first), ("INCLUDEDIR", &first.join("include/search"))]);
    fs::rename(&first, &moved).unwrap();

    for (option, link) in [("-DWANTED=", Link::Shared), ("-DTHIMBLE_STATIC=ON", Link::Static)] {
        run(cmake("find_package", &build).env("CMAKE_PREFIX_PATH", &moved).arg(option));
        assert_eq!(cmake_build(&build), link);
    }
}

/// The other tests of CMake check that the code is dropped by default.
#[test]
#[ignore = "make test-all runs it"]
fn the_static_target_keeps_unused_code_if_asked() {
    if !have(&["binutils", "cmake"]) {
        return;
    }
    let build = home();
    run(cmake("find_package", build.path()).env("CMAKE_PREFIX_PATH", prefix()).arg("-DTHIMBLE_DROP_UNUSED=OFF"));
    run(command("cmake").arg("--build").arg(build.path()).args(["--target", "hello_static"]));
    assert!(has_unused_code(&build.path().join("hello_static")));
}

#[test]
fn the_lower_case_names_of_gnu_makefiles_work() {
    let stage = home();
    let (prefix, libdir) = (Path::new("/opt/./x/../t/"), Path::new("/elsewhere/lib"));
    make_without_cargo("install", &[("DESTDIR", stage.path()), ("prefix", prefix), ("libdir", libdir)]);
    let description = fs::read_to_string(stage.path().join("elsewhere/lib/pkgconfig/thimble.pc")).unwrap();
    assert!(description.starts_with("prefix=/opt/t\nlibdir=/elsewhere/lib\nincludedir=${prefix}/include\n"));
    assert!(stage.path().join("opt/t/include/thimble.h").exists() && !stage.path().join("usr").exists());
}

#[test]
#[ignore = "make test-all runs it"]
fn find_package_works_where_lib_is_a_link() {
    if !have(&["binutils", "cmake"]) {
        return;
    }
    let home = home();
    let at = |path: &str| home.path().join(path);
    let find_in = |prefix: &str, build: &str| {
        run(cmake("find_package", &at(build)).env("CMAKE_PREFIX_PATH", at(prefix)));
        assert_eq!(cmake_build(&at(build)), Link::Shared);
    };
    for folder in ["disk/libraries", "usr", "merged"] {
        fs::create_dir_all(at(folder)).unwrap();
    }
    // lib is kept elsewhere, and is also found by a link that has no include beside it.
    symlink(at("disk/libraries"), at("usr/lib")).unwrap();
    symlink("../usr/lib", at("merged/lib")).unwrap();
    make_without_cargo("install", &[("PREFIX", &at("usr"))]);
    find_in("merged", "both");

    // Each alone, in a tree that has moved.
    fs::rename(at("usr"), at("moved")).unwrap();
    find_in("moved", "away");
    fs::remove_file(at("moved/lib")).unwrap();
    fs::rename(at("disk/libraries"), at("moved/lib")).unwrap();
    symlink("moved/lib", at("lib")).unwrap();
    find_in("", "towards");
}

#[test]
#[ignore = "make test-all runs it"]
fn find_package_checks_the_version() {
    if !have(&["cmake"]) {
        return;
    }
    let build = home();
    let (major, minor) = (env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"));
    for (wanted, is_served) in [
        (format!("{major}.{minor}"), true),
        (format!("{VERSION};EXACT"), true),
        (format!("0...{VERSION}"), true),
        (format!("0...<{VERSION}"), false),
        (format!("{major}.{minor}.999"), false),
        ("999".into(), false),
    ] {
        let mut cmake = cmake("find_package", build.path());
        let output = cmake.env("CMAKE_PREFIX_PATH", prefix()).arg(format!("-DWANTED={wanted}")).output().unwrap();
        assert_eq!(output.status.success(), is_served, "{wanted}: {}", String::from_utf8_lossy(&output.stderr));
    }
}
