//! Entities that move, spawn and die in a `Quadtree`, with glam vectors in and out.

use glam::Vec2;
use orthant::{Circle, Quadtree};

const SIGHT: f32 = 12.0;

struct Entity {
    velocity: Vec2,
    ticks_left: u32,
}

fn main() -> Result<(), orthant::Error> {
    let mut world: Quadtree<Entity, f32> = Quadtree::new();
    let (mut spawned, mut sightings) = (0, 0);
    for _ in 0..20 {
        for _ in 0..40 {
            let seed = spawned as f32;
            let position = Vec2::from_angle(seed * 2.4) * seed.sqrt() * 4.0;
            let entity = Entity { velocity: Vec2::from_angle(seed), ticks_left: 5 + spawned % 12 };
            world.insert(position, entity)?;
            spawned += 1;
        }
        world.retain(|_, _, entity| {
            entity.ticks_left -= 1;
            entity.ticks_left > 0
        });
        world.relocate_all(|_, at, entity| Vec2::from(at.coords()) + entity.velocity)?;

        let all: Vec<(u32, Vec2)> =
            world.iter().map(|(id, at, _)| (id, at.coords().into())).collect();
        for &(id, position) in &all {
            let mut seen: Vec<_> = world.range(Circle::new(position, SIGHT)).collect();
            let in_sight = all.iter().filter(|(_, at)| at.distance(position) <= SIGHT);
            let mut expected: Vec<_> = in_sight.map(|&(other, _)| other).collect();
            seen.sort_unstable();
            expected.sort_unstable();
            assert_eq!(seen, expected);
            sightings += seen.len() - 1;

            let nearest = world.nearest_iter(position).find(|found| found.id != id).unwrap();
            let target = Vec2::from(world.position(nearest.id).unwrap().coords());
            let others = all.iter().filter(|&&(other, _)| other != id);
            let least = others.map(|(_, at)| at.distance(position)).fold(f32::INFINITY, f32::min);
            assert_eq!((nearest.distance, target.distance(position)), (least, least));
        }
    }
    println!("{} of {spawned} entities are alive, after {sightings} sightings", world.len());
    Ok(())
}
