//! Reading Bézier curves of the plane: on each line, the x and y of each control point.

use anyhow::{Context, Result, ensure};
use orthant::skd::curves::Bezier;

use super::text;

/// Blank lines and `#` comments are skipped.
pub fn parse(bytes: &[u8]) -> Result<Vec<Bezier<2>>> {
    let mut curves = Vec::new();
    for (line, fields) in (1..).zip(text::decode(bytes)?.lines().map(text::fields)) {
        if !fields.is_empty() {
            curves.push(curve(fields).context(text::line(line))?);
        }
    }
    ensure!(!curves.is_empty(), "there are no curves");
    Ok(curves)
}

fn curve(fields: Vec<&str>) -> Result<Bezier<2>> {
    let numbers = fields.into_iter().map(text::coordinate).collect::<Result<Vec<f64>>>()?;
    let (points, rest) = numbers.as_chunks::<2>();
    ensure!(rest.is_empty(), "the last control point has no y");
    Ok(Bezier::new(points)?)
}
