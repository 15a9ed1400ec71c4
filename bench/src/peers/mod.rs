//! The peers that need more than a line of Rust to call.

pub mod avx2;
pub mod carry;
pub mod glibc;
pub mod hyperscan;
pub mod refusal;
pub mod ripgrep;
pub mod sets;
