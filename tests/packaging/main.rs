//! The libraries as they ship: installed, linked and loaded in every way that docs/linking.md describes.

#[path = "../support/mod.rs"]
mod support;

mod abi;
mod cargo;
mod elf;
mod ffi;
mod from_source;
mod header;
mod install;
mod languages;
mod marking;
mod objects;
mod preload;
mod tools;
mod user;
