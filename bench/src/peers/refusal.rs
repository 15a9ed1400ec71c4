//! A peer that sits a cell out.

use std::{error, fmt};

/// The error of a peer that won't take a needle. The cell goes on without that peer.
#[derive(Debug)]
pub struct Refusal;

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("the needle was refused")
    }
}

impl error::Error for Refusal {}
