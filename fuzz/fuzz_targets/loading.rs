//! Any bytes as a saved index, in JSON or in postcard. Under cargo-fuzz no checksum is compared, so
//! that the checks behind it are reached. What loads is sound, and saves to a file that loads.

#![no_main]

use libfuzzer_sys::fuzz_target;
use orthant::mesh::{Mesh, MeshIndex, fort14};
use orthant::quadtree::CellTree;
use orthant::skd::Parts;
use orthant::skd::curves::{Bezier, BezierPatch, CircularArc, CurveIndex, Trimmed};
use orthant::sweep::internal::{check_sweep, check_tree};
use orthant::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

type Line = Segment<f64, 2>;

fn load<I: Serialize + DeserializeOwned>(bytes: &[u8], check: fn(I)) {
    let loaded: Option<I> = match bytes.first() {
        Some(b'{' | b'[') => serde_json::from_slice(bytes).ok(),
        _ => postcard::from_bytes(bytes).ok(),
    };
    if let Some(index) = loaded {
        let saved = postcard::to_allocvec(&index).unwrap();
        assert_eq!(
            postcard::to_allocvec(&postcard::from_bytes::<I>(&saved).unwrap()).unwrap(),
            saved
        );
        check(index);
    }
}

fn check_quadtree(mut tree: Quadtree<()>) {
    tree.assert_sound();
    let ids: Vec<u32> = tree.iter().map(|(id, ..)| id).collect();
    for _ in 0..20 {
        assert!(!ids.contains(&tree.insert([1.0; 2], ()).unwrap()));
    }
    assert!(ids.into_iter().all(|id| tree.remove(id).is_some()));
    tree.assert_sound();
    assert_eq!(tree.len(), 20);
}

fn check_linked_avl(mut tree: LinkedAvl<()>) {
    let handles: Vec<Handle> = tree.iter().map(|(handle, ())| handle).collect();
    assert!((0..20).all(|_| !handles.contains(&tree.push_first(()))));
    assert!(handles.into_iter().all(|handle| tree.remove(handle).is_some()));
    assert_eq!((check_tree(&tree), tree.len()), (Ok(()), 20));
}

fn check_mesh(mesh: Mesh) {
    assert_eq!(MeshIndex::new(&mesh).nodes_in(&Aabb::everything()).len(), mesh.points().len());
    fort14::write_to(&mesh, std::io::sink()).unwrap();
}

fuzz_target!(|bytes: &[u8]| {
    load(bytes, |tree: PackedQuadtree<f32>| tree.assert_sound());
    load(bytes, check_quadtree);
    load(bytes, |tree: CellTree| assert_eq!(tree.leaves().count(), tree.leaf_count()));
    load(bytes, |tree: SkdTree<Line, f64, 2>| tree.assert_sound());
    load(bytes, |mut tree: LazySkdTree<Circle, f64, 2>| {
        assert_eq!(tree.candidates(&Aabb::everything()).count(), tree.len());
    });
    load(bytes, |tree: LazySkdTree<Polygon, f64, 2>| tree.assert_sound());
    load(bytes, |surface: Surface| surface.tree().assert_sound());
    load(bytes, |parts: Parts| {
        assert!(parts.containing([1.5; 3]).count() <= parts.surfaces().len())
    });
    // A bent shape may rightly take seconds to cut up, and its index loads by the same code.
    load(bytes, |index: CurveIndex<Line, 2>| {
        assert!(index.curves().iter().all(|it| it.start().is_finite()))
    });
    load(bytes, |sweep: Sweep| assert_eq!(check_sweep(&sweep), Ok(())));
    load(bytes, check_linked_avl);
    load(bytes, check_mesh);
    load(bytes, drop::<(Polygon, Band, Bezier<2>, Trimmed<BezierPatch>, CircularArc<2>)>);
});
