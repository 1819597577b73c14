//! The skD-tree: a surface of half a million triangles, searched by region, distance and ray.

use anyhow::Result;
use orthant::skd::{LazySkdTree, Nearest, SkdTree, Surface};
use orthant::{Aabb, Ball, Ray, Triangle, Vector};

use crate::support::picture::{BLUE, GREEN, GREY, INK, ORANGE, Picture};
use crate::support::solids::{Mesh, Xyz, from_above, outline};
use crate::{heading, show};

type Facet = Triangle<f64, 3>;

const HERE: Xyz = [0.55, 0.45, 0.5];

fn ball() -> Ball<f64, 3> {
    Ball::new([0.2, 0.7, 0.6], 0.12)
}

fn ray() -> Ray<f64, 3> {
    Ray::new([0.02, 0.1, 0.5], [1.0, 0.35, 0.01])
}

pub fn run(picture: Option<&mut Picture>) -> Result<()> {
    heading("SkdTree")?;
    let triangles: Vec<Facet> = Mesh::ring(290).triangles().collect();
    let tree =
        show("build", || SkdTree::new(&triangles), |_| format!("{} triangles", triangles.len()))??;
    let found = |count: &usize| format!("{count} found");
    let window = Aabb::new([0.7, 0.4, 0.5], [0.8, 0.5, 0.7]);
    show("box: candidates", || tree.candidates(&window).count(), found)?;
    show("box: intersecting", || tree.intersecting(&window).count(), found)?;
    show("box: contained in it", || tree.contained_in(&window).count(), found)?;
    show("ball: intersecting", || tree.intersecting(&ball()).count(), found)?;
    show("adjacent to one triangle", || tree.adjacent_to(&triangles[0]).count(), found)?;

    let describe = |found: Option<&Nearest<f64, 3>>| {
        found.map_or("nothing".into(), |found| format!("id {} at {:.6}", found.id, found.distance))
    };
    show("nearest", || tree.nearest(HERE), |found| describe(found.as_ref()))?;
    show("10 nearest: the last", || tree.k_nearest(HERE, 10), |found| describe(found.last()))?;
    show(
        "ray: first hit",
        || tree.first_hit(&ray()),
        |hit| hit.map_or("nothing".into(), |hit| format!("id {} at t = {:.6}", hit.id, hit.t)),
    )?;
    show("ray: all hits", || tree.hits(&ray()).count(), found)?;

    let lift = |triangle: &Facet| triangle.vertices().map(|at| at + Vector::new([0.02, 0.0, 0.1]));
    let lifted: Vec<Facet> =
        triangles.iter().map(lift).map(|[a, b, c]| Triangle::new(a, b, c)).collect();
    let mut copy = tree.clone();
    show("refit a copy that has moved", || copy.refit(&lifted), |_| String::new())??;
    show("pairs that meet, between the two", || tree.intersecting_pairs(&copy).len(), found)?;

    let first_answer = || LazySkdTree::new(triangles).map(|mut tree| (tree.nearest(HERE), tree));
    show("build on query, and nearest", first_answer, |outcome| {
        describe(outcome.as_ref().ok().and_then(|(found, _)| found.as_ref()))
    })??;

    heading("Surface")?;
    let surface =
        show("find its gaps", || Surface::from(tree), |it| format!("closed: {}", it.is_closed()))?;
    show("side of a point", || surface.side([0.8, 0.5, 0.5]), |side| format!("{side:?}"))?;
    show(
        "signed distance",
        || surface.signed_distance([0.8, 0.5, 0.5]),
        |distance| format!("{:.6}", distance.unwrap_or(f64::NAN)),
    )?;
    picture.map_or(Ok(()), draw)
}

/// So many triangles would be solid ink, so the picture searches a coarser surface.
fn draw(picture: &mut Picture) -> Result<()> {
    let triangles: Vec<Facet> = Mesh::ring(24).triangles().collect();
    let tree = SkdTree::new(&triangles)?;
    picture.lines(triangles.iter().copied().map(outline), GREY, 0.3);
    picture.lines(tree.intersecting(&ball()).map(|id| outline(triangles[id as usize])), BLUE, 0.8);
    let nearest = tree.nearest(HERE).map(|found| [from_above(HERE), from_above(found.point)]);
    picture.lines(nearest, ORANGE, 1.5);
    picture.lines([[0.0, 0.96].map(|t| from_above(ray().point_at(t)))], GREEN, 1.5);
    picture.dots(tree.hits(&ray()).map(|hit| from_above(ray().point_at(hit.t))), INK, 5.0);
    Ok(())
}
