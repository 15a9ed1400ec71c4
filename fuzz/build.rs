//! Compiles the C half of the target `mistakes`.

fn main() {
    for path in ["targets/mistakes.c", "../c_tests/support", "../include"] {
        println!("cargo::rerun-if-changed={path}");
    }
    let mut build = cc::Build::new();
    build.file("targets/mistakes.c").include("../include").std("c99").warnings_into_errors(true).compile("mistakes");
}
