//! Turns cells into a score for their group, and shows both.

pub mod chart;
pub mod console;
pub mod publish;
pub mod score;
pub mod tables;
