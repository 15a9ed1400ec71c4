//! The main package's build script. Cargo refuses to package a crate whose script lies outside its folder.

#[path = "../build.rs"]
mod shared;

fn main() {
    shared::main();
}
