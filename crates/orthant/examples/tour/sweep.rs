//! The sweep: where roads meet each other, and where they meet rivers.

use std::f64::consts::TAU;

use anyhow::Result;
use orthant::Segment;
use orthant::geom::Contact;
use orthant::sweep::{
    Pair, Sweep, any_intersecting_pair, intersecting_pairs, intersecting_pairs_between,
    intersection_points_between, is_simple_ring,
};
use rand::RngExt;

use crate::support::Xy;
use crate::support::picture::{BLUE, GREEN, GREY, ORANGE, Picture};
use crate::support::random::{flower, rng};
use crate::support::segments::Layer;
use crate::{heading, show};

const STEPS: usize = 500;

pub fn run(picture: Option<&mut Picture>) -> Result<()> {
    let (roads, rivers) = (walks(400, 2), walks(40, 3));
    heading(&format!("Sweep, on {} segments of road and {} of river", roads.len(), rivers.len()))?;

    let describe = |found: &Result<Vec<Pair>, _>| {
        let pairs = found.as_deref().unwrap_or_default();
        let crossing = pairs.iter().filter(|pair| pair.contact == Contact::Cross).count();
        format!("{} pairs, {crossing} crossing", pairs.len())
    };
    show("pairs of roads", || intersecting_pairs(&roads), describe)??;
    show("pairs of a road and a river", || intersecting_pairs_between(&roads, &rivers), describe)??;

    let sweep = show("sort the ends", || Sweep::new(&roads), |_| String::new())??;
    show("every point, in order", || sweep.count(), |count| format!("{count} points"))?;
    let first = |found: &Result<Option<Pair>, _>| match found {
        Ok(Some(pair)) => format!("segments {} and {}", pair.first, pair.second),
        _ => "none".into(),
    };
    show("any two that meet", || any_intersecting_pair(&rivers), first)??;
    let ring = flower([0.5, 0.5], 0.4, 7);
    let verdict = |answer: &Result<bool, _>| if *answer == Ok(true) { "yes" } else { "no" }.into();
    show("is a ring of 200 edges simple?", || is_simple_ring(&ring), verdict)??;

    picture.map_or(Ok(()), |picture| draw(&roads[..40 * STEPS], &rivers[..15 * STEPS], picture))
}

/// Winding lines in the unit square.
fn walks(count: usize, seed: u64) -> Layer {
    let (mut rng, mut segments) = (rng(seed), Layer::new());
    for _ in 0..count {
        let (mut here, mut bearing): (Xy, f64) = (rng.random(), rng.random_range(0.0..TAU));
        for _ in 0..STEPS {
            bearing += rng.random_range(-0.15..0.15);
            let next = [here[0] + 0.001 * bearing.cos(), here[1] + 0.001 * bearing.sin()];
            if next.iter().all(|value| (0.0..1.0).contains(value)) {
                segments.push(Segment::new(std::mem::replace(&mut here, next), next));
            } else {
                bearing += TAU / 2.0;
            }
        }
    }
    segments
}

/// All of the roads would be solid ink, so the picture searches a few.
fn draw(
    roads: &[Segment<f64, 2>],
    rivers: &[Segment<f64, 2>],
    picture: &mut Picture,
) -> Result<()> {
    picture.segments(roads.iter().copied(), GREY, 1.0);
    picture.segments(rivers.iter().copied(), BLUE, 1.0);
    let junctions = Sweep::new(roads)?.filter(|point| !point.passing().is_empty());
    picture.dots(junctions.map(|point| point.position()), GREEN, 4.0);
    let bridges = intersection_points_between(roads, rivers)?;
    picture.dots(bridges.iter().map(|point| point.position()), ORANGE, 4.0);
    Ok(())
}
