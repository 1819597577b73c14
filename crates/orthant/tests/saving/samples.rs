//! A small index of every kind, and the questions that each is asked.

use orthant::mesh::{Mesh, MeshIndex, fort14};
use orthant::quadtree::CellTree;
use orthant::skd::curves::{
    Bezier, BezierPatch, CircularArc, CurveIndex, Intersection, SurfaceIndex, Tolerance, Trimmed,
};
use orthant::skd::{Parts, SplitRule};
use orthant::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::formats::Format;

/// An index, with its type put out of sight.
pub struct Sample {
    pub name: &'static str,
    /// The format version that it is saved in.
    pub version: u32,
    pub answers: Value,
    pub save: Box<dyn Fn(Format) -> Vec<u8>>,
    pub load: Box<Loader>,
}

/// The answers of what a file holds, and the file that it saves in turn.
type Loader = dyn Fn(Format, &[u8]) -> Result<(Value, Vec<u8>), String>;

fn sample<I: Serialize + DeserializeOwned + Clone + 'static>(
    name: &'static str,
    index: I,
    ask: fn(I) -> Value,
) -> Sample {
    let load = move |format: Format, bytes: &[u8]| {
        let loaded: I = format.load(bytes)?;
        let saved_again = format.save(&loaded);
        Ok((ask(loaded), saved_again))
    };
    let answers = ask(index.clone());
    Sample {
        name,
        version: 1,
        answers,
        save: Box::new(move |format| format.save(&index)),
        load: Box::new(load),
    }
}

pub fn all() -> Vec<Sample> {
    vec![
        packed_quadtree(false),
        quadtree(false),
        cell_tree(),
        skd_tree(false),
        lazy_skd_tree(),
        tree_of_polygons(),
        surface(),
        parts(),
        curve_index(),
        surface_index(),
        sweep(),
        linked_avl(),
        mesh(),
        primitives(),
        Sample { version: 2, ..packed_quadtree(true) },
        Sample { version: 2, ..quadtree(true) },
        Sample { version: 2, ..skd_tree(true) },
    ]
}

/// With repeats, and with digits that a careless parser gets wrong.
fn point(i: u32) -> [f64; 2] {
    [f64::from(i * 7 % 11) / 3.0, f64::from(i * 5 % 11) / 7.0]
}

fn sorted<I: Ord>(items: impl IntoIterator<Item = I>) -> Vec<I> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

fn solid(near: f64, far: f64) -> Surface {
    let vertices = [[near; 3], [far, near, near], [near, far, near], [near, near, far]];
    Surface::new(vertices, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]).unwrap()
}

fn packed_quadtree(mixed_units: bool) -> Sample {
    let points: Vec<[f32; 2]> = (0..14).map(|i| point(i).map(|it| it as f32)).collect();
    let tree =
        PackedQuadtree::builder().bucket_size(3).mixed_units(mixed_units).build(points).unwrap();
    sample("packed_quadtree", tree, |tree| {
        let found = sorted(tree.range(Circle::new([1.0, 0.5], 1.0)));
        json!([tree.bucket_size(), found, tree.k_nearest([0.5, 0.25], 99)])
    })
}

fn quadtree(mixed_units: bool) -> Sample {
    let mut tree = Quadtree::builder().bucket_size(2).mixed_units(mixed_units).build().unwrap();
    for i in 0..40 {
        tree.insert(point(i), ()).unwrap();
        tree.retain(|id, _, ()| id % 7 == 0 || id + 3 > i);
    }
    sample("quadtree", tree, |mut tree| {
        let live: Vec<u32> = (0..64).filter(|&id| tree.contains(id)).collect();
        let nearest = tree.k_nearest([0.5, 0.25], 99);
        json!([live, nearest, tree.insert([0.0; 2], ()).unwrap()])
    })
}

fn cell_tree() -> Sample {
    let domain = Aabb::new([0.0, 0.0], [8.0, 8.0]);
    let mut tree = CellTree::new(domain, [[2.5, 2.5], [3.5, 3.5], [3.5, 3.5]]).unwrap();
    tree.refine(&Circle::new([7.5, 0.5], 0.1), 3, 1000).unwrap();
    tree.balance(1000).unwrap();
    sample("cell_tree", tree, |tree| {
        tree.leaves().map(|leaf| json!([leaf.id(), leaf.level(), leaf.point_ids()])).collect()
    })
}

fn skd_tree(mixed_units: bool) -> Sample {
    let segments: Vec<_> = (0..9).map(|i| Segment::new(point(i), point(i + 3))).collect();
    let builder = SkdTree::builder().epsilon(0.125).leaf_size(2).split_rule(SplitRule::SurfaceArea);
    sample("skd_tree", builder.mixed_units(mixed_units).build(segments).unwrap(), |tree| {
        let candidates = sorted(tree.candidates(&[2.1, 1.0]));
        let nearest =
            Vec::from_iter(tree.k_nearest([0.5, 2.25], 3).into_iter().map(Neighbor::from));
        json!([tree.epsilon(), tree.leaf_size(), candidates, nearest])
    })
}

fn lazy_skd_tree() -> Sample {
    let tree = LazySkdTree::from_vec((0..9).map(|i| Circle::new(point(i), 0.5)).collect()).unwrap();
    sample("lazy_skd_tree", tree, |mut tree| {
        json!([tree.epsilon(), sorted(tree.candidates(&[2.1, 1.0]))])
    })
}

fn tree_of_polygons() -> Sample {
    let polygons = [0, 3].map(|i| Polygon::from_rings([[i, i + 1, i + 2].map(point)]).unwrap());
    sample("tree_of_polygons", LazySkdTree::new(polygons).unwrap(), |mut tree| {
        json!([0, 4, 9].map(|i| sorted(tree.containing(point(i)))))
    })
}

fn surface() -> Sample {
    sample("surface", solid(0.0, 4.0), |surface| {
        json!([
            surface.is_closed(),
            surface.side([1.0, 1.0, 2.0]),
            surface.nearest([1.0, 1.0, 0.5]).map(Neighbor::from)
        ])
    })
}

fn parts() -> Sample {
    sample("parts", Parts::new([solid(0.0, 9.0), solid(1.0, 3.0)]).unwrap(), |parts| {
        json!([1.5, 0.5, -1.0].map(|at| parts.innermost([at; 3])))
    })
}

/// The ids met, and where along the query, to fewer digits than the solver promises.
fn meetings<P: Copy, const D: usize>(found: Vec<Intersection<P, D>>) -> Value {
    found.iter().map(|it| json!([it.start().id, format!("{:.9}", it.start().t)])).collect()
}

fn curve_index() -> Sample {
    let arcs = [CircularArc::circle([0.0, 0.0], 5.0), CircularArc::new([1.0, 1.0], 4.0, 0.0, 2.0)];
    sample("curve_index", CurveIndex::new(arcs, Tolerance::new(0.1).gap(1e-9)).unwrap(), |index| {
        meetings(index.intersections(&Segment::new([0.0, 4.0], [6.0, 4.0])).unwrap())
    })
}

fn surface_index() -> Sample {
    let rows = [[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0]], [[0.0, 1.0, 0.0], [1.0, 1.0, 1.0]]];
    let half = Polygon::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]]).unwrap();
    let index = SurfaceIndex::new([Trimmed::new(BezierPatch::new(rows).unwrap(), half)], 0.1);
    sample("surface_index", index.unwrap(), |index| {
        let needle = |[x, y]: [f64; 2]| Segment::new([x, y, 0.0], [x, y, 1.0]);
        json!(
            [[0.8, 0.5], [0.5, 0.8]].map(|at| meetings(index.intersections(&needle(at)).unwrap()))
        )
    })
}

fn sweep() -> Sample {
    let segments: Vec<_> = (0..7).map(|i| Segment::new(point(i), point(i * i + 1))).collect();
    let mut sweep = Sweep::new(segments).unwrap();
    sweep.nth(1).unwrap();
    sample("sweep", sweep, |sweep| {
        let status = Vec::from_iter(sweep.status());
        let rest = sweep.map(|it| json!([it.position(), sorted(it.segments())]));
        json!([status, Vec::from_iter(rest)])
    })
}

fn linked_avl() -> Sample {
    let mut tree = LinkedAvl::new();
    let handles = [(); 6].map(|()| tree.push_first(()));
    [4, 1, 2].into_iter().for_each(|place| tree.remove(handles[place]).unwrap());
    tree.insert_after(handles[3], ()).unwrap();
    sample("linked_avl", tree, |mut tree| {
        let live = Vec::from_iter(tree.iter().map(|(handle, ())| handle));
        let next = [(); 3].map(|()| tree.push_last(()));
        json!([live, next])
    })
}

fn mesh() -> Sample {
    let text = b"ba\xeda\n2 5\n10 0 0 4.5\n20 1 0 4.5\n30 1 1 0.1\n40 0 1 2\n50 2 0 3\n\
        7 4 10 20 30 40\n9 3 20 50 30\n1\n2\n2\n10\n40\n1\n2\n1 4\n20 30 1.5 0.25 0.75\nmore\n";
    sample("mesh", fort14::parse(text).unwrap().0, |mesh: Mesh| {
        let mut file = Vec::new();
        fort14::write_to(&mesh, &mut file).unwrap();
        let found = MeshIndex::new(&mesh).element_at([1.25, 0.25]);
        json!([found, mesh.node_id(40), mesh.title(), fort14::parse(file).unwrap().0 == mesh])
    })
}

fn primitives() -> Sample {
    let ([a, b, c], [p, q, r, s]) =
        ([1, 2, 3].map(point), [0.1, 0.2, 0.3, 1e-300].map(|it| [it, 1.0, -it]));
    let plane = (
        Ellipse::new(a, b, 0.3),
        Polygon::from_rings([&[a, b, c][..], &[b]]).unwrap(),
        Band::new([a], 2.0).unwrap(),
        Bezier::new([a, b, c]).unwrap(),
    );
    let space = (
        (Point::new(p), Vector::new(q), Aabb::new(p, q), Ball::new(p, 0.7), Segment::new(p, q)),
        (Ray::new(p, q), Triangle::new(p, q, r), Tetrahedron::new(p, q, r, s)),
    );
    let pair = Pair { first: 1, second: 2, contact: Contact::Overlap };
    let results =
        (pair, geom::Orientation::Collinear, Side::Outside, Neighbor { id: 7, distance: 0.1 });
    sample("primitives", (plane, space, results), |all| json!(all))
}
