//! Turns the target and the cargo features into the few names that the source tests with `cfg`.

use std::env;
use std::process::Command;

fn target(key: &str) -> String {
    env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default()
}

fn has(target_feature: &str) -> bool {
    target("FEATURE").split(',').any(|name| name == target_feature)
}

fn feature(name: &str) -> bool {
    env::var_os(format!("CARGO_FEATURE_{name}")).is_some()
}

/// The 89 of Rust 1.89.
fn compiler_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    String::from_utf8(output.stdout).ok()?.split('.').nth(1)?.parse().ok()
}

/// The intrinsics are stable since Rust 1.89. Apple's kernel saves the AVX-512 registers only for a thread that has
/// used them, so there the test of the processor would give an answer that depends on the thread and on its past.
fn can_use_avx512() -> bool {
    let is_x86_64 = target("ARCH") == "x86_64" && target("POINTER_WIDTH") == "64";
    is_x86_64 && target("VENDOR") != "apple" && compiler_version().is_some_and(|version| version >= 89)
}

/// What cargo's own shared library needs. Without std, nothing else names the C library, which has `memcpy`.
fn link_shared_library() {
    if target("FAMILY") == "unix" {
        println!("cargo::rustc-link-lib=c");
    } else if target("ENV") == "msvc" {
        println!("cargo::rustc-link-arg-cdylib=/defaultlib:{}", if has("crt-static") { "libcmt" } else { "msvcrt" });
    }
    // A dylib names itself, by default with the path where it was built.
    if target("VENDOR") == "apple" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libthimble.dylib");
    }
}

pub(crate) fn main() {
    // Without such a line, cargo would run this again whenever any file changes.
    println!("cargo::rerun-if-env-changed=CARGO_CFG_TARGET_FEATURE");

    let small = feature("SMALL");
    // Any crate in a Rust program can turn a feature on for all the others, so only the C libraries lose anything.
    let whole = !small || !feature("FFI");
    // The target's baseline. One that bans vector registers has none of these.
    let vectors = |name: &str| !small && has(name);

    for (name, is_set) in [
        ("small", small),
        ("has_matchers", whole || feature("SMALL_MATCHERS")),
        ("has_sets", whole || feature("SMALL_SETS")),
        ("has_sse2", vectors("sse2")),
        ("has_avx512", vectors("sse2") && can_use_avx512()),
        ("has_neon", vectors("neon") && target("ARCH") == "aarch64" && target("ENDIAN") == "little"),
        ("has_simd128", vectors("simd128") && target("ARCH") == "wasm32"),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }

    let suffix = if feature("SMALL_MATCHERS") { "_small_matchers" } else { "_small" };
    println!("cargo::rustc-env=THIMBLE_SMALL_SUFFIX={suffix}");

    // The Makefile and CMakeLists.txt set this one.
    println!("cargo::rustc-check-cfg=cfg(has_landing_pads)");

    if env::var("CARGO_PKG_NAME").is_ok_and(|name| name == "thimble-capi") {
        link_shared_library();
    }
}
