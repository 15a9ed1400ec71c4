//! Compiles the C halves of the targets `mistakes` and `forged`.

fn main() {
    for path in ["targets/mistakes.c", "targets/forged.c", "../c_tests/support", "../include"] {
        println!("cargo::rerun-if-changed={path}");
    }
    let mut build = cc::Build::new();
    build.file("targets/mistakes.c").include("../include").std("c99").warnings_into_errors(true).compile("mistakes");
    cc::Build::new().file("targets/forged.c").std("c11").warnings_into_errors(true).compile("forged");
}
