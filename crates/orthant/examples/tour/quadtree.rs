//! The quadtrees: a million points, searched by shapes and by distance.

use anyhow::Result;
use orthant::{Aabb, Band, Circle, Ellipse, PackedQuadtree, Polygon, Quadtree, Shape, Triangle};

use crate::support::Xy;
use crate::support::picture::{BLUE, GREEN, GREY, ORANGE, Picture};
use crate::support::random::{flower, settlements};
use crate::{heading, show};

type NamedShape = (&'static str, Box<dyn Shape>);

pub fn run(picture: Option<&mut Picture>) -> Result<()> {
    let (points, shapes) = (settlements(1_000_000), shapes()?);
    packed(&points, &shapes)?;
    changing(&points[..100_000])?;
    picture.map_or(Ok(()), |picture| draw(&points[..20_000], &shapes, picture))
}

fn shapes() -> Result<Vec<NamedShape>> {
    let lake = Polygon::from_rings([flower([0.5, 0.52], 0.24, 7), flower([0.5, 0.52], 0.1, 3)])?;
    let road = Band::new([[0.05, 0.08], [0.3, 0.2], [0.55, 0.06], [0.95, 0.18]], 0.025)?;
    Ok(vec![
        ("box", Box::new(Aabb::new([0.05, 0.35], [0.2, 0.6]))),
        ("circle", Box::new(Circle::new([0.17, 0.83], 0.12))),
        ("triangle", Box::new(Triangle::new([0.78, 0.3], [0.97, 0.36], [0.86, 0.62]))),
        ("rotated ellipse", Box::new(Ellipse::new([0.78, 0.84], [0.19, 0.07], -0.4))),
        ("polygon of 400 edges, with a hole", Box::new(lake)),
        ("band along a polyline", Box::new(road)),
    ])
}

fn packed(points: &[Xy], shapes: &[NamedShape]) -> Result<()> {
    heading("PackedQuadtree")?;
    let tree =
        show("build", || PackedQuadtree::new(points), |_| format!("{} points", points.len()))??;
    for (name, shape) in shapes {
        let search = || {
            let mut ids = Vec::new();
            tree.range_into(shape, &mut ids);
            ids
        };
        let tested = || tree.search_stats(shape).points_tested;
        show(name, search, |ids| format!("{} found, {} tested", ids.len(), tested()))?;
    }

    let here = [0.5, 0.5];
    let describe = |found: Option<&orthant::Neighbor>| {
        found.map_or("nothing".into(), |found| format!("id {} at {:.6}", found.id, found.distance))
    };
    show("nearest", || tree.nearest(here), |found| describe(found.as_ref()))?;
    show("10 nearest: the last", || tree.k_nearest(here, 10), |found| describe(found.last()))?;
    let every_hundredth = || tree.nearest_iter(here).find(|found| found.id % 100 == 0);
    show("nearest with an id ending in 00", every_hundredth, |found| describe(found.as_ref()))?;

    let circles: Vec<Circle> = points[..10_000].iter().map(|&at| Circle::new(at, 0.001)).collect();
    show(
        "join of 10,000 circles",
        || tree.join(&circles),
        |hits| format!("{} found", hits.total_len()),
    )?;
    Ok(())
}

fn changing(points: &[Xy]) -> Result<()> {
    heading("Quadtree")?;
    let mut tree = Quadtree::new();
    let insert =
        || points.iter().map(|&point| tree.insert(point, "ship")).collect::<Result<Vec<u32>, _>>();
    let ids = show("insert", insert, |_| format!("{} points", points.len()))??;
    let sail =
        || ids.iter().zip(points).try_for_each(|(&id, &[x, y])| tree.relocate(id, [x + 0.001, y]));
    show("relocate each a little", sail, |_| format!("{} points", ids.len()))??;
    let harbour = Circle::new([0.5, 0.5], 0.1);
    let docked: Vec<u32> = show(
        "circle",
        || tree.range(&harbour).collect(),
        |ids: &Vec<u32>| format!("{} found", ids.len()),
    )?;
    let remove = || docked.iter().filter_map(|&id| tree.remove(id)).count();
    show("remove those", remove, |count| format!("{count} points"))?;
    Ok(())
}

/// A million dots would be solid ink, so the picture searches a sample.
fn draw(sample: &[Xy], shapes: &[NamedShape], picture: &mut Picture) -> Result<()> {
    let tree = PackedQuadtree::builder().bucket_size(32).build(sample)?;
    picture.boxes(tree.cells().filter(|cell| cell.is_leaf()).map(|leaf| leaf.bounds()), GREY, 0.4);
    picture.dots(sample.iter().copied(), GREY, 1.5);
    for ((_, shape), color) in shapes.iter().zip([BLUE, ORANGE, GREEN].iter().cycle()) {
        picture.dots(tree.range(shape).map(|id| sample[id as usize]), color, 2.5);
    }
    Ok(())
}
