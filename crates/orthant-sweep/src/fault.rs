//! What the invariant checkers report.

/// An invariant that does not hold, in words.
pub type Fault = &'static str;

pub(crate) fn require(holds: bool, fault: Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault) }
}
