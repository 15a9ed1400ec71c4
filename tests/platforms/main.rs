//! Builds Thimble for other systems with the commands of docs/platforms.md, and runs what an emulator can.
//! `make test-cross` provides the toolchains and runs these tests, a module at a time.

#[path = "../support/mod.rs"]
mod support;

mod cortex_m;
mod llvm;
mod macos;
mod platform;
mod wasm;
mod windows;
