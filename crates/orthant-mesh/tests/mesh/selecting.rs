//! Selecting and picking equal brute force.

use orthant_geom::{Aabb, Band, Circle, Ellipse, Point, Polygon, Segment, Triangle};
use orthant_mesh::{Elements, Mesh, MeshIndex, Nodes, Selection, SelectionRule};
use orthant_quadtree::Shape;
use proptest::prelude::*;

use crate::inputs::{Inputs, config, grid};

fn elements_where(mesh: &Mesh, test: impl Fn(u32) -> bool) -> Selection<Elements> {
    (0..mesh.elements().len() as u32).filter(|&id| test(id)).collect()
}

fn check_node_rules(index: &MeshIndex, shape: &dyn Shape) {
    let mesh = index.mesh();
    let inside = |&node: &u32| shape.contains_point(mesh.points()[node as usize]);
    let nodes = |id: u32| mesh.elements()[id as usize].nodes().iter();
    assert_eq!(index.nodes_in(shape), (0..mesh.points().len() as u32).filter(inside).collect());

    let any = elements_where(mesh, |id| nodes(id).any(inside));
    assert_eq!(index.elements_in(shape, SelectionRule::AnyNode), any);
    assert_eq!(
        index.elements_in(shape, SelectionRule::AllNodes),
        elements_where(mesh, |id| nodes(id).all(inside))
    );
    assert_eq!(index.nodes_of(&any), any.iter().flat_map(nodes).copied().collect());
}

fn touches(triangle: Triangle<f64, 2>, polygon: &Polygon) -> bool {
    triangle.vertices().into_iter().any(|vertex| polygon.contains_point(vertex))
        || polygon.edges().any(|edge| {
            triangle.contains_point(edge.start())
                || triangle.edges().iter().any(|side| side.intersects(&edge))
        })
}

fn distance(triangle: Triangle<f64, 2>, spine: Segment<f64, 2>) -> f64 {
    if touches(triangle, &Polygon::new([spine.start(), spine.end()]).unwrap()) {
        return 0.0;
    }
    let gaps = |side: Segment<f64, 2>| {
        [
            side.distance_to_point(spine.start()),
            side.distance_to_point(spine.end()),
            spine.distance_to_point(side.start()),
        ]
    };
    triangle.edges().into_iter().flat_map(gaps).fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn selections_equal_brute_force(seed: u64) {
        let mut inputs = Inputs::new(seed);
        let mesh = inputs.tangled_mesh();
        let index = MeshIndex::new(&mesh);
        index.assert_sound();
        for shape in inputs.round_shapes() {
            check_node_rules(&index, &shape);
        }
        for (shape, polygon) in inputs.exact_shapes() {
            check_node_rules(&index, &shape);
            let touched = elements_where(&mesh, |id| mesh.triangles(id).any(|part| touches(part, &polygon)));
            assert_eq!(index.elements_in(&shape, SelectionRule::Touching), touched);
        }
    }

    #[test]
    fn round_shapes_touch_what_is_within_their_radius_to_rounding(seed: u64) {
        let mut inputs = Inputs::new(seed);
        let mesh = inputs.tangled_mesh();
        let index = MeshIndex::new(&mesh);
        let (center, end, radius) = (inputs.point(), inputs.point(), inputs.length());
        let rounding = 1e-14 * mesh.bounds().unwrap().corners().map(|at| at.distance([0.0; 2])).iter().sum::<f64>();
        let shapes: [(&dyn Shape, _); 3] = [
            (&Circle::new(center, radius), center),
            (&Ellipse::new(center, [radius; 2], 0.3), center),
            (&Band::new([center, end], radius).unwrap(), end),
        ];
        for (shape, end) in shapes {
            let touched = index.elements_in(shape, SelectionRule::Touching);
            for id in 0..mesh.elements().len() as u32 {
                let gaps = mesh.triangles(id).map(|part| distance(part, Segment::new(center, end)));
                let gap = gaps.fold(f64::INFINITY, f64::min) - radius;
                assert!(gap.abs() <= rounding || touched.contains(id) == (gap < 0.0), "{id}: {gap}");
            }
        }
    }

    #[test]
    fn picks_equal_brute_force(seed: u64) {
        let mut inputs = Inputs::new(seed);
        let mesh = inputs.tangled_mesh();
        let index = MeshIndex::new(&mesh);
        for point in inputs.points(30) {
            let under = elements_where(&mesh, |id| mesh.triangles(id).any(|part| part.contains_point(point)));
            assert_eq!(index.elements_at(point), under.iter().collect::<Vec<_>>());
            assert_eq!(index.element_at(point), under.iter().next());

            let distances = mesh.points().iter().map(|node| node.distance(point)).zip(0..);
            let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0));
            assert_eq!(index.nearest_node(point).map(|found| (found.distance, found.id)), nearest);
        }
    }
}

#[test]
fn an_element_is_found_far_from_the_leaves_of_its_nodes() {
    let mut points: Vec<[f64; 2]> = grid(40).points().iter().map(|point| point.coords()).collect();
    points.extend([[-900.0, -900.0], [900.0, -900.0], [0.0, 900.0]]);
    let mesh = Mesh::new(&points, vec![0.0; points.len()], [[1681, 1682, 1683]]).unwrap();
    let index = MeshIndex::new(&mesh);
    assert_eq!(index.element_at([20.5, 20.5]), Some(0));
    assert_eq!(
        index.elements_in(&Circle::new([20.5, 20.5], 0.1), SelectionRule::Touching).len(),
        1
    );
}

#[test]
fn a_concave_quadrilateral_does_not_cover_its_notch() {
    let dart = [[0.0, 0.0], [2.0, 1.0], [4.0, 0.0], [2.0, 4.0]];
    let mesh = Mesh::new(dart, vec![0.0; 4], [[0, 1, 2, 3], [1, 2, 3, 0], [2, 1, 0, 3]]).unwrap();
    let index = MeshIndex::new(&mesh);
    assert_eq!(index.elements_at([2.0, 0.5]), []);
    assert_eq!(index.elements_at([1.0, 1.0]), [0, 1, 2]);
}

#[test]
fn a_users_shape_needs_only_the_three_methods() {
    /// Everything on or left of x = 1.5.
    struct West;
    impl Shape for West {
        fn contains_point(&self, point: Point<f64, 2>) -> bool {
            point.x() <= 1.5
        }
        fn intersects_segment(&self, segment: Segment<f64, 2>) -> bool {
            segment.bounds().min().x() <= 1.5 && 1.5 <= segment.bounds().max().x()
        }
        fn edge_point(&self) -> Point<f64, 2> {
            Point::new([1.5, 0.0])
        }
    }
    let mesh = grid(30);
    let counts = [SelectionRule::AllNodes, SelectionRule::AnyNode, SelectionRule::Touching]
        .map(|rule| MeshIndex::new(&mesh).elements_in(&West, rule).len());
    assert_eq!(counts, [30, 60, 60]);
}

#[test]
fn a_shape_that_contains_nothing_touches_nothing() {
    let mesh = grid(4);
    let index = MeshIndex::new(&mesh);
    let shapes: [&dyn Shape; 7] = [
        &Circle::new([2.0, 2.0], -1.0),
        &Circle::new([2.0, f64::NAN], 1.0),
        &Ellipse::new([2.0, 2.0], [1.0, -1.0], 0.0),
        &Band::new([[1.0, 1.0], [3.0, 3.0]], -0.5).unwrap(),
        &Triangle::new([1.0, 1.0], [3.0, 2.0], [f64::INFINITY, 9.0]),
        &Aabb::new([1.0, 1.0], [f64::NAN, 3.0]),
        &Polygon::new([[0.0; 2]; 0]).unwrap(),
    ];
    assert_eq!(shapes.map(|shape| index.elements_in(shape, SelectionRule::Touching).len()), [0; 7]);
    assert_eq!(index.elements_in(&Aabb::everything(), SelectionRule::Touching).len(), 16);
    assert_eq!(
        (index.element_at([f64::NAN, 1.0]), index.nearest_node([f64::NAN, 1.0])),
        (None, None)
    );
}

#[test]
fn an_empty_mesh_has_nothing_to_find() {
    let mesh = Mesh::new([[0.0; 2]; 0], Vec::new(), [[0; 3]; 0]).unwrap();
    let index = MeshIndex::new(&mesh);
    assert!(index.elements_in(&Circle::new([0.0; 2], 1.0), SelectionRule::Touching).is_empty());
    assert_eq!((index.element_at([0.0; 2]), index.nearest_node([0.0; 2])), (None, None));
}

#[test]
fn selections_add_and_subtract_whatever_their_sizes() {
    let (small, large) = (Selection::<Nodes>::from_iter([1, 2]), Selection::from_iter([2, 9000]));
    let (mut sum, mut difference) = (small.clone(), large.clone());
    sum |= &large;
    difference -= &small;
    assert_eq!(
        (&sum, &difference),
        (&Selection::from_iter([1, 2, 9000]), &Selection::from_iter([9000]))
    );
    sum.remove(9000);
    sum.remove(1_000_000);
    assert_eq!(sum, small);
}

#[test]
fn ids_of_another_mesh_are_ignored_or_refused() {
    let mesh = grid(1);
    let (index, mut stray) = (MeshIndex::new(&mesh), Selection::from_iter([0, 99]));
    assert_eq!((index.nodes_of(&stray).len(), index.boundary_loops(&stray).len()), (4, 1));
    assert!(index.grow_until_unpinched(&mut stray).is_empty());
    assert!(index.elements_around(&Selection::from_iter([99])).is_empty());
    assert_eq!(index.extract(&stray).unwrap_err().to_string(), "the mesh has no element 99");
    assert_eq!(index.extract(&Selection::new()).unwrap_err().to_string(), "no element is selected");
}

#[test]
fn an_unsound_mesh_is_refused() {
    let message = |x: f64, depths: &[f64], node: u32| {
        let points = [[0.0, 0.0], [x, 0.0], [0.0, 1.0]];
        Mesh::new(points, depths.to_vec(), [[0, 1, node]]).unwrap_err().to_string()
    };
    assert_eq!(message(f64::NAN, &[0.0; 3], 2), "node 1: x is NaN");
    assert_eq!(message(1.0, &[0.0; 2], 2), "2 depths for 3 nodes");
    assert_eq!(message(1.0, &[0.0, 0.0, f64::INFINITY], 2), "node 2: the depth is inf");
    assert_eq!(message(1.0, &[0.0; 3], 3), "element 0: there is no node 3");
}
