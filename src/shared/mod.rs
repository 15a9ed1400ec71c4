//! Small types and tables that several matchers use.

pub(crate) mod alphabet;
pub(crate) mod cells;
#[cfg(not(small))]
pub(crate) mod cost;
pub(crate) mod found;
pub(crate) mod hits;
pub(crate) mod output;
pub(crate) mod ranks;
pub(crate) mod steps;
