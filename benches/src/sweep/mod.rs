//! The `sweep/` rows.

pub(crate) fn rows() -> Vec<crate::Row> {
    Vec::new()
}
