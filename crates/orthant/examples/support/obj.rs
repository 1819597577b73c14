//! Reading the faces of a Wavefront OBJ file. All its objects become one mesh.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::ears::Triangulator;
use super::solids::{Mesh, Xyz};
use super::text;

/// The time to part a concave face into triangles grows with the square of its corners, or faster.
const MAX_CORNERS: usize = 10_000;
/// The statements that say nothing of a face's shape. So a material file is never opened.
const IGNORED: &str = "vt vn vp vc o g s mg l p mtllib usemtl maplib usemap lod bevel c_interp \
    d_interp shadow_obj trace_obj ctech stech cstype deg bmat step curv curv2 cdc res parm trim hole \
    scrv sp con end csh";
/// Free-form surfaces, in the present form and the older ones. Left out, they would leave holes.
const SURFACES: [&str; 4] = ["surf", "bsp", "bzp", "cdp"];

/// A face as it is written, with its vertices counted from 1.
struct Face {
    line: usize,
    vertices: Vec<usize>,
}

pub fn read(path: &Path) -> Result<Mesh> {
    text::read(path, parse)
}

pub fn parse(bytes: &[u8]) -> Result<Mesh> {
    let (mut mesh, mut faces) = (Mesh::default(), Vec::new());
    // Scanners write NaN where they saw nothing, so a bad vertex is a fault only if a face names it.
    let mut faults = BTreeMap::new();
    for (line, statement) in statements(&text::decode(bytes)?) {
        text::check_length(&statement).context(text::line(line))?;
        let mut words = statement.split_whitespace();
        let outcome = match words.next() {
            Some("v") => {
                mesh.vertices.push(vertex(words.clone()).unwrap_or_else(|fault| {
                    faults.insert(mesh.vertices.len() + 1, fault.context(text::line(line)));
                    Xyz::default()
                }));
                check_one_statement(words)
            }
            // `fo` is the older spelling.
            Some("f" | "fo") => face(words, mesh.vertices.len())
                .map(|vertices| faces.push(Face { line, vertices }))
                .with_context(|| format!("face {}", faces.len() + 1)),
            other => other.map_or(Ok(()), skip),
        };
        outcome.context(text::line(line))?;
    }
    if faces.is_empty() {
        let no_faces = || anyhow!("there are no faces (lines that start with f)");
        return Err(faults.into_values().next().unwrap_or_else(no_faces));
    }

    // Only now, because a face may come before its vertices.
    let (count, mut triangulator) = (mesh.vertices.len(), Triangulator::default());
    for (number, Face { line, vertices }) in (1..).zip(faces) {
        if let Some(missing) = vertices.iter().find(|&&vertex| vertex > count) {
            let error =
                anyhow!("face {number}: names vertex {missing}, but there are only {count}");
            return Err(error.context(text::line(line)));
        }
        if let Some(fault) = vertices.iter().find_map(|vertex| faults.remove(vertex)) {
            return Err(fault);
        }
        triangulator.add(&mut mesh, vertices.into_iter().map(|it| it as u32 - 1).collect());
    }
    Ok(mesh)
}

/// Each statement with its first line. A backslash continues it on the next.
fn statements(text: &str) -> impl Iterator<Item = (usize, String)> {
    let mut lines = (1..).zip(text.lines().map(text::uncommented));
    std::iter::from_fn(move || {
        let (number, mut statement) = lines.next().map(|(at, line)| (at, line.to_owned()))?;
        // In Shift-JIS, GBK and Big5, the second byte of a letter may be that of a backslash.
        while statement.ends_with('\\') && !statement.ends_with("\u{fffd}\\") {
            statement.pop();
            statement += " ";
            statement.extend(lines.next().map(|(_, line)| line));
        }
        Some((number, statement))
    })
}

fn skip(keyword: &str) -> Result<()> {
    ensure!(
        !SURFACES.contains(&keyword),
        "free-form surfaces are not supported: export them as polygons"
    );
    let is_known = IGNORED.split_whitespace().any(|known| known == keyword);
    ensure!(is_known, "{} does not start a line of an OBJ file", text::quoted(keyword));
    Ok(())
}

/// A weight or a colour may follow the coordinates, and is not read.
fn vertex<'a>(words: impl Iterator<Item = &'a str>) -> Result<Xyz> {
    let numbers = words.take(3).map(text::coordinate).collect::<Result<Vec<f64>>>()?;
    let count = numbers.len();
    numbers.first_chunk().copied().with_context(|| format!("a vertex needs 3 numbers, not {count}"))
}

/// Taken for a colour, a statement that has lost its line break would shift every later vertex.
fn check_one_statement<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<()> {
    let is_keyword = |word: &str| {
        let letters = word.trim_start_matches(|sign: char| "+-.0123456789".contains(sign));
        matches!(letters, "v" | "f" | "fo")
    };
    ensure!(!words.any(is_keyword), "a second statement: give each a line of its own");
    Ok(())
}

/// A negative number counts back from the last of the vertices `so_far`.
fn face<'a>(words: impl Iterator<Item = &'a str>, so_far: usize) -> Result<Vec<usize>> {
    let corner = |word: &str| match word.split('/').next().unwrap_or(word).parse::<isize>() {
        Ok(0) => bail!("names vertex 0, but they count from 1"),
        Ok(number @ 1..) => Ok(number.unsigned_abs()),
        Ok(back) if back.unsigned_abs() <= so_far => Ok(so_far + 1 - back.unsigned_abs()),
        Ok(back) => bail!("names vertex {back}, but only {so_far} come before it"),
        Err(_) => bail!("{} is not the number of a vertex", text::quoted(word)),
    };
    let vertices = words.map(corner).collect::<Result<Vec<usize>>>()?;
    let count = vertices.len();
    ensure!(count >= 3, "needs 3 vertices or more, not {count}");
    ensure!(count <= MAX_CORNERS, "has {count} vertices, over the limit of {MAX_CORNERS}");
    Ok(vertices)
}
