//! Options whose value is a list of numbers, such as `--circle=1,2,0.5`.

use super::text;

/// Any count of coordinates, parted by commas.
fn list(text: &str) -> Result<Vec<f64>, String> {
    let parse = |word: &str| text::coordinate(word.trim()).map_err(|error| error.to_string());
    text.split(',').map(parse).collect()
}

/// Exactly `N` of them.
fn exactly<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let wrong_count = |found: Vec<f64>| format!("expected {N} numbers, found {}", found.len());
    list(text)?.try_into().map_err(wrong_count)
}

/// `X0,Y0,X1,Y1`: opposite corners, in either order.
pub fn rectangle(text: &str) -> Result<orthant::Aabb<f64, 2>, String> {
    exactly(text).map(|[x0, y0, x1, y1]| orthant::Aabb::new([x0, y0], [x1, y1]))
}

/// `X,Y,R`.
pub fn circle(text: &str) -> Result<orthant::Circle, String> {
    match exactly(text)? {
        [_, _, radius] if radius < 0.0 => Err("the radius is negative".into()),
        [x, y, radius] => Ok(orthant::Circle::new([x, y], radius)),
    }
}

/// `X,Y,X,Y,…`.
pub fn polygon(text: &str) -> Result<orthant::Polygon, String> {
    match list(text)?.as_chunks::<2>() {
        (ring, []) if ring.len() >= 3 => {
            orthant::Polygon::new(ring).map_err(|error| error.to_string())
        }
        _ => Err("expected an x and a y for each of 3 or more vertices".into()),
    }
}
