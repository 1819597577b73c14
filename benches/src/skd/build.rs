//! Building, in the forms that the query rows use. Each index must hold every triangle once.

use std::time::Instant;

use obvhs::BvhBuildParams;
use orthant::skd::SkdTree;

use super::indexes::{
    BVH2_LEAF_SIZES, Indexes, build_bvh2, build_cwbvh, build_rstar, for_each_parry, obvhs_triangles,
};
use crate::race::Race;

pub fn build(on: &'static Indexes) -> Race {
    let mut race = Race::new(1, 1, |_| (0..on.triangles.len()).collect());
    enter(
        &mut race,
        "orthant",
        || SkdTree::new(&on.triangles).expect("the vertices are finite"),
        |tree| tree.iter().map(|(id, _)| id).collect(),
    );
    for_each_parry!(on, |parry, _index| {
        let triangles = parry::triangles(&on.triangles);
        enter(
            &mut race,
            parry::NAME,
            move || parry::build(&triangles),
            |bvh| bvh.leaves(|_| true).collect(),
        );
    });
    let narrow = &*obvhs_triangles(&on.triangles).leak();
    let cwbvh = || build_cwbvh(narrow, BvhBuildParams::fast_build());
    enter(&mut race, "obvhs/cwbvh", cwbvh, |(bvh, _)| bvh.primitive_indices.clone());
    for leaf_size in BVH2_LEAF_SIZES {
        let (name, bvh2) =
            (format!("obvhs/bvh2/{leaf_size}"), move || build_bvh2(narrow, leaf_size));
        enter(&mut race, &name, bvh2, |(bvh, _)| bvh.primitive_indices.clone());
    }
    enter(
        &mut race,
        "rstar",
        || build_rstar(&on.triangles),
        |tree| tree.iter().map(|it| it.data).collect(),
    );

    let times = [(); 5].map(|()| {
        let start = Instant::now();
        let _built = std::hint::black_box(build_cwbvh(narrow, BvhBuildParams::fastest_build()));
        start.elapsed().as_secs_f64()
    });
    let best = times.into_iter().fold(f64::INFINITY, f64::min);
    eprintln!("  obvhs/cwbvh with fastest_build, which no query row uses: {best:.6}");
    let bytes = on.ours.heap_bytes() as f64 / on.triangles.len() as f64;
    eprintln!("  orthant holds {bytes:.1} bytes a triangle");
    race
}

fn enter<Index>(
    race: &mut Race,
    name: &str,
    build: impl Fn() -> Index + 'static,
    ids: impl Fn(&Index) -> Vec<u32> + 'static,
) {
    race.enter(name, move |lap| {
        let index = lap.time(|_| build());
        lap.answer(&ids(&index), |&id| id as usize);
    });
}
