//! Reading the faces of a Wavefront OBJ file. All its objects become one mesh.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use orthant::Triangle;
use orthant::geom::{Orientation, orient2d};

use super::solids::{Mesh, Xyz};
use super::{Xy, text};

/// The statements that say nothing of a face's shape. So a material file is never opened.
const IGNORED: &str = "vt vn vp vc o g s mg l p mtllib usemtl maplib usemap lod bevel c_interp \
    d_interp shadow_obj trace_obj ctech stech cstype deg bmat step curv curv2 parm end";

/// A face as it is written, with its vertices counted from 1.
struct Face {
    line: usize,
    vertices: Vec<usize>,
}

pub fn read(path: &Path) -> Result<Mesh> {
    let (mut mesh, mut faces) = (Mesh::default(), Vec::new());
    for (line, statement) in statements(&text::read(path)?) {
        let mut words = statement.split_whitespace();
        let outcome = match words.next() {
            Some("v") => vertex(words).map(|vertex| mesh.vertices.push(vertex)),
            Some("f") => face(words, mesh.vertices.len())
                .map(|vertices| faces.push(Face { line, vertices }))
                .with_context(|| format!("face {}", faces.len() + 1)),
            other => other.map_or(Ok(()), skip),
        };
        outcome.with_context(|| text::place(path, line))?;
    }
    ensure!(!faces.is_empty(), "{}: there are no faces (lines that start with f)", path.display());

    // Only now, because a face may come before its vertices.
    for (number, Face { line, vertices }) in (1..).zip(faces) {
        if let Some(missing) = vertices.iter().find(|&&vertex| vertex > mesh.vertices.len()) {
            let (place, count) = (text::place(path, line), mesh.vertices.len());
            bail!("{place}: face {number}: names vertex {missing}, but there are only {count}");
        }
        add_polygon(&mut mesh, vertices.into_iter().map(|vertex| vertex as u32 - 1).collect());
    }
    Ok(mesh)
}

/// Each statement with its first line. A backslash continues it on the next.
fn statements(text: &str) -> impl Iterator<Item = (usize, String)> {
    let mut lines = (1..).zip(text.lines());
    std::iter::from_fn(move || {
        let bare = |line: &str| line.split('#').next().unwrap_or(line).trim_end().to_owned();
        let (number, mut statement) = lines.next().map(|(number, line)| (number, bare(line)))?;
        // In Shift-JIS, GBK and Big5, the second byte of a letter may be that of a backslash.
        while statement.ends_with('\\') && !statement.ends_with("\u{fffd}\\") {
            statement.pop();
            statement += " ";
            statement.extend(lines.next().map(|(_, line)| bare(line)));
        }
        Some((number, statement))
    })
}

fn skip(keyword: &str) -> Result<()> {
    ensure!(keyword != "surf", "free-form surfaces are not supported: export them as polygons");
    let is_known = IGNORED.split_whitespace().any(|known| known == keyword);
    ensure!(is_known, "{} does not start a line of an OBJ file", text::quoted(keyword));
    Ok(())
}

/// A weight or a colour may follow the coordinates.
fn vertex<'a>(words: impl Iterator<Item = &'a str>) -> Result<Xyz> {
    let numbers = words.map(text::coordinate).collect::<Result<Vec<f64>>>()?;
    let count = numbers.len();
    numbers.first_chunk().copied().with_context(|| format!("a vertex needs 3 numbers, not {count}"))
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
    ensure!(vertices.len() >= 3, "needs 3 vertices or more, not {}", vertices.len());
    Ok(vertices)
}

/// Cuts off ears, because a fan would cover the notches of a concave face. A convex one still
/// becomes the fan from its first vertex, as in most programs.
fn add_polygon(mesh: &mut Mesh, mut ring: Vec<u32>) {
    // A doubled corner is never convex, and so would hide an ear.
    let position = |vertex: &u32| mesh.vertices[*vertex as usize];
    let steps = ring.iter().zip(ring.iter().cycle().skip(1));
    let moves = steps.filter(|(here, next)| position(here) != position(next));
    let distinct: Vec<u32> = moves.map(|(&here, _)| here).collect();
    if distinct.len() >= 3 {
        ring = distinct;
    }
    let mut flat = face_on(&ring, &mesh.vertices);
    let corner = |len: usize, tip: usize| [tip + len - 1, tip, tip + 1].map(|at| at % len);
    let is_convex = |flat: &[Xy], tip: usize| {
        let [a, b, c] = corner(flat.len(), tip).map(|at| flat[at]);
        orient2d(a, b, c) == Orientation::CounterClockwise
    };
    // Only these can lie in an ear.
    let notches: Vec<Xy> =
        (0..flat.len()).filter(|&tip| !is_convex(&flat, tip)).map(|tip| flat[tip]).collect();
    let mut tip = 1;
    while ring.len() > 3 && !notches.is_empty() {
        let is_ear = |&tip: &usize| {
            let [a, b, c] = corner(flat.len(), tip).map(|at| flat[at]);
            let is_in =
                |&it: &Xy| ![a, b, c].contains(&it) && Triangle::new(a, b, c).contains_point(it);
            is_convex(&flat, tip) && !notches.iter().any(is_in)
        };
        // A face with no area, or one that crosses itself, may have none.
        let Some(ear) = (tip..ring.len()).chain(0..tip).find(is_ear) else { break };
        mesh.faces.push(corner(ring.len(), ear).map(|at| ring[at]));
        ring.remove(ear);
        flat.remove(ear);
        tip = ear % ring.len();
    }
    mesh.faces.extend(ring[1..].windows(2).map(|edge| [ring[0], edge[0], edge[1]]));
}

/// A ring on the two axes that show most of its area, counter-clockwise.
fn face_on(ring: &[u32], vertices: &[Xyz]) -> Vec<Xy> {
    let points: Vec<Xyz> = ring.iter().map(|&at| vertices[at as usize]).collect();
    let area = |[i, j]: [usize; 2]| {
        let step = |point: Xyz, axis: usize| point[axis] - points[0][axis];
        let sector = |it: &[Xyz]| step(it[0], i) * step(it[1], j) - step(it[0], j) * step(it[1], i);
        points.windows(2).map(sector).sum::<f64>()
    };
    let views = [[1, 0], [1, 2], [2, 1], [2, 0], [0, 2]].into_iter();
    let axes = views.fold([0, 1], |best, axes| if area(axes) > area(best) { axes } else { best });
    points.iter().map(|point| axes.map(|axis| point[axis])).collect()
}
