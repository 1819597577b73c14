//! The peers' ways to list the pairs that meet. Each builds its index on the clock.

use std::ops::ControlFlow;

use geo::sweep::{Cross, Intersections};
use orthant::Segment;
use packed_spatial_index::{Box2D, Index2DBuilder, SearchWorkspace};
use rstar::primitives::{GeomWithData, Line};
use rstar::{RTree, RTreeObject};
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use crate::workloads::Xy;

type Segments = &'static [Segment<f64, 2>];

/// Within one layer, the two ids may be in either order.
pub type Pairs = Vec<[u32; 2]>;

/// A peer's name, and its search of one input.
pub type Peer = (String, Box<dyn Fn() -> Pairs>);

const ALL_ADDED: &str = "as many boxes were added as promised";
const NODE_SIZES: [usize; 3] = [8, 16, 32];
const PACKED_FORMS: [Form; 2] = [Form::Scalar, Form::Simd];

/// The layout of a packed index.
#[derive(Clone, Copy, Debug)]
enum Form {
    Scalar,
    Simd,
}

/// Every way to search one layer.
pub fn within(all: Segments) -> Vec<Peer> {
    let mut peers =
        vec![peer("geo", move || geo_within(all)), peer("rstar", move || rstar_within(all))];
    for size in NODE_SIZES {
        peers.push(peer(format!("static_aabb2d_index/{size}"), move || static_within(all, size)));
        for form in PACKED_FORMS {
            let name = format!("packed_spatial_index/{size}/{form:?}");
            peers.push(peer(name, move || packed_within(all, size, form)));
        }
    }
    peers
}

/// Every way to search one layer against another. geo has none but to search both together.
pub fn between(first: Segments, second: Segments) -> Vec<Peer> {
    let mut peers = vec![peer("rstar", move || rstar_between(first, second))];
    for size in NODE_SIZES {
        let name = format!("static_aabb2d_index/{size}");
        peers.push(peer(format!("{name}/index-second"), move || {
            static_between(first, second, size, |query, hit| [query, hit])
        }));
        peers.push(peer(format!("{name}/index-first"), move || {
            static_between(second, first, size, |query, hit| [hit, query])
        }));
        for form in PACKED_FORMS {
            let name = format!("packed_spatial_index/{size}/{form:?}");
            peers.push(peer(format!("{name}/index-second"), move || {
                packed_queries(first, second, size, form)
            }));
            peers.push(peer(name, move || packed_between(first, second, size, form)));
        }
    }
    peers
}

fn peer(name: impl Into<String>, search: impl Fn() -> Pairs + 'static) -> Peer {
    (name.into(), Box::new(search))
}

#[inline]
fn ends(segment: &Segment<f64, 2>) -> [Xy; 2] {
    [segment.start().coords(), segment.end().coords()]
}

/// The least x and y, then the greatest.
#[inline]
fn bounds(segment: &Segment<f64, 2>) -> [f64; 4] {
    let bounds = segment.bounds();
    [bounds.min().x(), bounds.min().y(), bounds.max().x(), bounds.max().y()]
}

/// Whether two segments meet, given that their boxes do.
#[inline]
fn meet(one: [Xy; 2], other: [Xy; 2]) -> bool {
    let coord = |[x, y]: Xy| robust::Coord { x, y };
    let straddles = |[from, to]: [Xy; 2], [start, end]: [Xy; 2]| {
        let side = |point: Xy| robust::orient2d(coord(from), coord(to), coord(point));
        side(start) * side(end) <= 0.0
    };
    straddles(one, other) && straddles(other, one)
}

fn static_index(all: Segments, node_size: usize) -> StaticAABB2DIndex<f64> {
    let mut builder = StaticAABB2DIndexBuilder::new_with_node_size(all.len(), node_size);
    all.iter().map(bounds).for_each(|[a, b, c, d]| _ = builder.add(a, b, c, d));
    builder.build().expect(ALL_ADDED)
}

/// Queries go in the index's own order, so that each finds in the cache what the last one loaded.
fn static_within(all: Segments, node_size: usize) -> Pairs {
    let (index, mut pairs, mut stack) = (static_index(all, node_size), Vec::new(), Vec::new());
    for (aabb, &one) in index.item_boxes().iter().zip(index.item_indices()) {
        let mut visit = |other: usize| {
            if one < other && meet(ends(&all[one]), ends(&all[other])) {
                pairs.push([one as u32, other as u32]);
            }
        };
        index.visit_query_with_stack(
            aabb.min_x, aabb.min_y, aabb.max_x, aabb.max_y, &mut visit, &mut stack,
        );
    }
    pairs
}

fn static_between(
    queries: Segments,
    indexed: Segments,
    node_size: usize,
    pair: impl Fn(u32, u32) -> [u32; 2],
) -> Pairs {
    let (index, mut pairs, mut stack) = (static_index(indexed, node_size), Vec::new(), Vec::new());
    for (query, id) in queries.iter().zip(0..) {
        let mut visit = |hit: usize| {
            if meet(ends(query), ends(&indexed[hit])) {
                pairs.push(pair(id, hit as u32));
            }
        };
        let [a, b, c, d] = bounds(query);
        index.visit_query_with_stack(a, b, c, d, &mut visit, &mut stack);
    }
    pairs
}

fn packed_builder(all: Segments, node_size: usize) -> Index2DBuilder {
    let mut builder = Index2DBuilder::new(all.len()).node_size(node_size);
    all.iter().map(bounds).for_each(|[a, b, c, d]| builder.add(Box2D::new(a, b, c, d)));
    builder
}

/// A visitor of two ids that keeps them if their segments meet.
fn keep_meeting(
    [first, second]: [Segments; 2],
    pairs: &mut Pairs,
) -> impl FnMut(usize, usize) -> ControlFlow<()> {
    move |one, other| {
        if meet(ends(&first[one]), ends(&second[other])) {
            pairs.push([one as u32, other as u32]);
        }
        ControlFlow::Continue(())
    }
}

fn packed_within(all: Segments, node_size: usize, form: Form) -> Pairs {
    let (builder, mut pairs) = (packed_builder(all, node_size), Vec::new());
    let keep = keep_meeting([all, all], &mut pairs);
    _ = match form {
        Form::Scalar => builder.finish().expect(ALL_ADDED).pairs_each(keep),
        Form::Simd => builder.finish_simd().expect(ALL_ADDED).pairs_each(keep),
    };
    pairs
}

fn packed_between(first: Segments, second: Segments, node_size: usize, form: Form) -> Pairs {
    let (builders, mut pairs) =
        ([first, second].map(|all| packed_builder(all, node_size)), Vec::new());
    let keep = keep_meeting([first, second], &mut pairs);
    _ = match form {
        Form::Scalar => {
            let [one, other] = builders.map(|builder| builder.finish().expect(ALL_ADDED));
            one.join_each(&other, keep)
        }
        Form::Simd => {
            let [one, other] = builders.map(|builder| builder.finish_simd().expect(ALL_ADDED));
            one.join_each(&other, keep)
        }
    };
    pairs
}

/// Indexes only the second layer, which is the smaller.
fn packed_queries(first: Segments, second: Segments, node_size: usize, form: Form) -> Pairs {
    let (builder, mut pairs) = (packed_builder(second, node_size), Vec::new());
    let (mut keep, mut workspace) =
        (keep_meeting([first, second], &mut pairs), SearchWorkspace::new());
    let mut keep_all =
        |query: usize, hits: &[usize]| hits.iter().for_each(|&hit| _ = keep(query, hit));
    let queries = first.iter().map(bounds).map(|[a, b, c, d]| Box2D::new(a, b, c, d)).enumerate();
    match form {
        Form::Scalar => {
            let index = builder.finish().expect(ALL_ADDED);
            queries.for_each(|(id, query)| keep_all(id, index.search_with(query, &mut workspace)));
        }
        Form::Simd => {
            let index = builder.finish_simd().expect(ALL_ADDED);
            queries.for_each(|(id, query)| keep_all(id, index.search_with(query, &mut workspace)));
        }
    }
    drop(keep);
    pairs
}

type RstarLine = GeomWithData<Line<Xy>, u32>;

fn rstar_index(all: Segments) -> RTree<RstarLine> {
    let line = |([from, to], id): ([Xy; 2], u32)| GeomWithData::new(Line::new(from, to), id);
    RTree::bulk_load(all.iter().map(ends).zip(0..).map(line).collect())
}

#[inline]
fn rstar_meet(one: &RstarLine, other: &RstarLine) -> bool {
    meet([one.geom().from, one.geom().to], [other.geom().from, other.geom().to])
}

fn rstar_within(all: Segments) -> Pairs {
    let (tree, mut pairs) = (rstar_index(all), Vec::new());
    for one in &tree {
        _ = tree.locate_in_envelope_intersecting_int(one.envelope(), |other| {
            if one.data < other.data && rstar_meet(one, other) {
                pairs.push([one.data, other.data]);
            }
            ControlFlow::<()>::Continue(())
        });
    }
    pairs
}

fn rstar_between(first: Segments, second: Segments) -> Pairs {
    let (first, second) = (rstar_index(first), rstar_index(second));
    let candidates = first.intersection_candidates_with_other_tree(&second);
    let meeting = candidates.filter(|(one, other)| rstar_meet(one, other));
    meeting.map(|(one, other)| [one.data, other.data]).collect()
}

#[derive(Clone)]
struct GeoLine(geo::Line, u32);

impl Cross for GeoLine {
    type Scalar = f64;

    #[inline]
    fn line(&self) -> geo::Line {
        self.0
    }
}

fn geo_within(all: Segments) -> Pairs {
    let line = |([from, to], id): ([Xy; 2], u32)| GeoLine(geo::Line::new(from, to), id);
    let found: Intersections<GeoLine> = all.iter().map(ends).zip(0..).map(line).collect();
    found.map(|(one, other, _)| [one.1, other.1]).collect()
}
