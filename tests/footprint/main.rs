//! What a program pays for the libraries that ship: code in a static link, and stack in a call.

#![cfg(target_os = "linux")]

#[path = "../support/mod.rs"]
mod support;

mod code;
mod stack;
