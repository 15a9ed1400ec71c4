//! Where the benchmark's files are.

use std::path::{Path, PathBuf};

/// A path relative to the benchmark's folder.
pub fn in_package(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A file that `bench/run` fetches.
pub fn fetched(name: &str) -> PathBuf {
    in_package("target/data").join(name)
}
