//! Holds the selections and picks of a [`MeshIndex`] to a test of every node and element.

#![no_main]

use libfuzzer_sys::fuzz_target;
use orthant_fuzz::{Dice, Lattice, Queries, Region, first_fault, points, spoil};
use orthant_geom::{Point, Polygon, Triangle};
use orthant_mesh::{Elements, Mesh, MeshElement, MeshIndex, Nodes, Selection, SelectionRule};

/// Elements among nodes whose ids are close, as in a grid, or among any. They may overlap, be flat
/// and repeat a node.
fn elements(dice: &mut Dice, nodes: usize) -> Vec<MeshElement> {
    let mut elements = Vec::new();
    for _ in (0..=dice.below(3)).filter(|_| nodes > 0) {
        let (first, count, width) = (dice.below(nodes), dice.count(nodes), dice.count(nodes));
        let (is_tangled, quadrilaterals) = (dice.chance(64), dice.pick(&[0, 128, 255]));
        let seeded = &mut dice.seeded();
        elements.extend((first..first + count).map(|at| {
            let [a, b, c, d] = [0, 1, width + 1, width]
                .map(|step| if is_tangled { seeded.below(nodes) } else { (at + step) % nodes })
                .map(|node| node as u32);
            if seeded.chance(quadrilaterals) {
                [a, b, c, d].into()
            } else {
                MeshElement::from([a, b, c])
            }
        }));
    }
    elements
}

fn elements_where(mesh: &Mesh, test: impl Fn(&[u32]) -> bool) -> Selection<Elements> {
    (0..).zip(mesh.elements()).filter(|(_, it)| test(it.nodes())).map(|(id, _)| id).collect()
}

fn elements_with_part(mesh: &Mesh, test: impl Fn(Triangle<f64, 2>) -> bool) -> Selection<Elements> {
    (0..mesh.elements().len() as u32).filter(|&id| mesh.triangles(id).any(&test)).collect()
}

fn touches(triangle: Triangle<f64, 2>, polygon: &Polygon) -> bool {
    polygon.contains_point(triangle.vertices()[0])
        || polygon.rings().any(|ring| triangle.contains_point(ring[0]))
        || polygon.edges().any(|edge| triangle.edges().iter().any(|side| side.intersects(&edge)))
}

/// Returns the elements with any of the nodes, and those with no other.
fn check_nodes(index: &MeshIndex, nodes: &Selection<Nodes>) -> [Selection<Elements>; 2] {
    let mesh = index.mesh();
    let any = elements_where(mesh, |own| own.iter().any(|&node| nodes.contains(node)));
    let all = elements_where(mesh, |own| own.iter().all(|&node| nodes.contains(node)));
    assert_eq!(index.elements_around(nodes), any);
    assert_eq!(index.elements_among(nodes), all);
    let corners = any.iter().flat_map(|id| mesh.elements()[id as usize].nodes());
    assert_eq!(index.nodes_of(&any), corners.copied().collect());
    [any, all]
}

fn check_region(index: &MeshIndex, region: &Region<f64>) {
    let (mesh, shape) = (index.mesh(), &region.boxed());
    let inside = (0..).zip(mesh.points()).filter(|&(_, &point)| shape.contains_point(point));
    let inside = inside.map(|(id, _)| id).collect();
    assert_eq!(index.nodes_in(shape), inside, "{region:?}");
    let [any, all] = check_nodes(index, &inside);
    assert_eq!(index.elements_in(shape, SelectionRule::AnyNode), any, "{region:?}");
    assert_eq!(index.elements_in(shape, SelectionRule::AllNodes), all, "{region:?}");

    let touching = index.elements_in(shape, SelectionRule::Touching);
    if let Some(polygon) = region.as_polygon() {
        assert_eq!(touching, elements_with_part(mesh, |it| touches(it, &polygon)), "{region:?}");
        return;
    }
    // The rest are only as exact as their own tests, so the answer lies between two bounds.
    let mut edge_points = Vec::new();
    shape.for_each_edge_point(&mut |point| edge_points.push(point));
    let mut least =
        elements_with_part(mesh, |it| edge_points.iter().any(|&p| it.contains_point(p)));
    least |= &any;
    let mut most =
        elements_with_part(mesh, |it| it.edges().into_iter().any(|e| shape.intersects_segment(e)));
    most |= &least;
    assert!(least.iter().all(|id| touching.contains(id)), "{region:?}");
    assert!(touching.iter().all(|id| most.contains(id)), "{region:?}");
}

fn check_pick(index: &MeshIndex, point: [f64; 2]) {
    let under = elements_with_part(index.mesh(), |part| part.contains_point(point));
    assert_eq!(index.elements_at(point), Vec::from_iter(under.iter()), "{point:?}");
    assert_eq!(index.element_at(point), under.iter().next(), "{point:?}");

    let distances = index.mesh().points().iter().map(|&node| Point::new(point).distance(node));
    let nearest = distances.zip(0..).filter(|it| !it.0.is_nan()).min_by(|a, b| a.0.total_cmp(&b.0));
    assert_eq!(index.nearest_node(point).map(|it| (it.distance, it.id)), nearest, "{point:?}");
}

fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Dice::new(bytes);
    let lattice = &Lattice::new(dice);
    // A leaf holds 192 nodes, and the pyramid over the leaves needs several levels.
    let most = if dice.chance(32) { 5000 } else { 600 };
    let mut stored = points(dice, lattice, most);
    spoil(dice, &mut stored);
    let built = Mesh::new(&stored, vec![0.0; stored.len()], elements(dice, stored.len()));
    let fault = first_fault(&stored).map(|(node, cause)| format!("node {node}: {cause}"));
    assert_eq!(built.as_ref().err().map(ToString::to_string), fault);
    let Ok(mesh) = built else { return };

    let (index, queries) = (&MeshIndex::new(&mesh), Queries { lattice, stored: &stored });
    index.assert_sound();
    for _ in 0..=dice.below(4) {
        match dice.below(8) {
            0..4 => check_region(index, &Region::new(dice, queries)),
            4..7 => check_pick(index, queries.point(dice)),
            _ => {
                // With a few ids that the mesh lacks.
                let (odds, seeded) = (dice.byte(), &mut dice.seeded());
                let nodes = (0..stored.len() as u32 + 3).filter(|_| seeded.chance(odds));
                check_nodes(index, &nodes.collect());
            }
        }
    }
});
