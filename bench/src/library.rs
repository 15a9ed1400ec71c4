//! A shared library that stays loaded until the process ends.

use std::path::Path;
use std::{error, fmt};

use anyhow::{Context, Result};

/// The error for a function or a feature that a library lacks.
#[derive(Debug)]
pub struct Absent(pub String);

impl fmt::Display for Absent {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the library has no {}", self.0)
    }
}

impl error::Error for Absent {}

#[derive(Clone, Copy)]
pub struct Library(&'static libloading::Library);

impl Library {
    pub fn open(path: &Path) -> Result<Self> {
        // An absolute path keeps the loader from finding an installed copy instead.
        let path = std::path::absolute(path)?;
        // SAFETY: the libraries under test have no initialisers with preconditions.
        let library =
            unsafe { libloading::Library::new(&path) }.with_context(|| format!("cannot load {}", path.display()))?;
        Ok(Self(Box::leak(Box::new(library))))
    }

    /// # Safety
    /// `F` must be the type of a pointer to the function of that name.
    pub unsafe fn function<F: Copy>(self, name: &str) -> Result<F> {
        // SAFETY: the caller vouches for the type, and the library is never unloaded.
        Ok(*unsafe { self.0.get::<F>(name.as_bytes()) }.map_err(|_| Absent(name.into()))?)
    }
}
