//! What is loaded is what was saved.

use orthant::*;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use crate::formats::{FORMATS, Format};
use crate::samples;

#[test]
fn every_index_gives_the_same_answers_and_the_same_file_again() {
    for (sample, format) in samples::all().iter().flat_map(|it| FORMATS.map(|format| (it, format)))
    {
        let file = (sample.save)(format);
        assert_eq!(
            (sample.load)(format, &file),
            Ok((sample.answers.clone(), file)),
            "{}",
            sample.name
        );
    }
}

#[test]
fn a_json_tool_may_sort_the_keys_and_add_spaces() {
    for sample in samples::all() {
        let value: serde_json::Value = Format::Json.load(&(sample.save)(Format::Json)).unwrap();
        let rewritten = serde_json::to_vec_pretty(&value).unwrap();
        assert_eq!((sample.load)(Format::Json, &rewritten).unwrap().0, sample.answers);
    }
}

#[test]
fn every_bit_of_a_coordinate_survives() {
    let rng = &mut StdRng::seed_from_u64(1);
    let any = std::iter::repeat_with(|| [0; 2].map(|_| f64::from_bits(rng.random())));
    let points: Vec<_> = any.filter(|&it| Point::new(it).validate().is_ok()).take(5000).collect();
    let tree = PackedQuadtree::new(&points).unwrap();
    for format in FORMATS {
        let loaded: PackedQuadtree = format.load(&format.save(&tree)).unwrap();
        assert!(loaded.iter().eq(&tree), "{format:?}");
    }
}

/// The tree grows, drains until its ids lie far apart, and grows again, saved at every turn.
#[test]
fn a_loaded_quadtree_goes_on_as_the_original_does() {
    let rng = &mut StdRng::seed_from_u64(2);
    let (mut original, mut live) = (Quadtree::<String>::new(), Vec::new());
    for goal in [5, 9000, 40, 300, 3, 0, 13_000, 12_000] {
        let mut loaded: Quadtree<String> =
            Format::Postcard.load(&Format::Postcard.save(&original)).unwrap();
        while live.len() != goal {
            let point = [rng.random_range(-9.0..9.0), f64::from(rng.random_range(0..9))];
            if live.is_empty() || rng.random_bool(if live.len() < goal { 0.7 } else { 0.2 }) {
                let id = original.insert(point, point[0].to_string()).unwrap();
                assert_eq!(loaded.insert(point, point[0].to_string()), Ok(id));
                live.push(id);
            } else {
                let id = live.swap_remove(rng.random_range(0..live.len()));
                assert_eq!(loaded.relocate(id, point), original.relocate(id, point));
                assert_eq!(loaded.remove(id), original.remove(id));
                assert!(!loaded.contains(id));
            }
        }
        assert_eq!(Format::Postcard.save(&loaded), Format::Postcard.save(&original));
        assert_eq!(loaded.k_nearest([0.0; 2], 50), original.k_nearest([0.0; 2], 50));
    }
}

#[test]
fn a_default_epsilon_is_worked_out_again_by_a_refit_and_a_chosen_one_is_not() {
    let far = [Segment::new([0.0, 0.0], [1e6, 1e6])];
    for builder in [SkdTree::builder(), SkdTree::builder().epsilon(0.5)] {
        let mut original = builder.build([Segment::new([0.0, 0.0], [1.0, 1.0])]).unwrap();
        let mut loaded: SkdTree<Segment<f64, 2>, f64, 2> =
            Format::Json.load(&Format::Json.save(&original)).unwrap();
        assert_eq!(loaded.refit(far), original.refit(far));
        assert_eq!(loaded.epsilon(), original.epsilon());
    }
}

#[test]
fn an_skd_tree_keeps_its_mixed_units() {
    let readings = Vec::from_iter((0..300).map(|at| [f64::from(at) * 1e5, f64::from(at % 17)]));
    let ids = |tree: &SkdTree<[f64; 2], f64, 2>| Vec::from_iter(tree.iter().map(|(id, _)| id));
    let original = SkdTree::builder().mixed_units(true).build(&readings).unwrap();
    assert_ne!(ids(&original), ids(&SkdTree::new(&readings).unwrap()));
    let lazy: LazySkdTree<[f64; 2], f64, 2> =
        Format::Postcard.load(&Format::Postcard.save(&original)).unwrap();
    assert_eq!(ids(&Format::Json.load(&Format::Json.save(&lazy)).unwrap()), ids(&original));
}

#[test]
fn a_users_element_may_gain_a_field() {
    #[derive(Clone, Serialize, Deserialize)]
    struct Shop<Later> {
        place: [f64; 2],
        #[serde(default, skip_serializing)]
        later: Later,
    }

    impl<Later> Element<f64, 2> for Shop<Later> {
        fn bounds(&self) -> Aabb<f64, 2> {
            Aabb::new(self.place, self.place)
        }
    }

    let old = LazySkdTree::new([Shop { place: [1.0, 2.0], later: () }]).unwrap();
    let new: LazySkdTree<Shop<u8>, f64, 2> = Format::Json.load(&Format::Json.save(&old)).unwrap();
    assert_eq!((new[0].place, new[0].later), ([1.0, 2.0], 0));
}
