//! The caller's segments, and the checks at the door.

use alloc::vec::Vec;

use orthant_geom::{Cause, Error, Item, Scalar, Segment};

use crate::edge::Edge;

/// An endpoint packs its segment's id beside two flags.
const MAX_SEGMENTS: usize = 1 << 30;

/// The segments of one search: a single layer, or two that are searched against each other.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a, T> {
    Within(&'a [Segment<T, 2>]),
    Between([&'a [Segment<T, 2>]; 2]),
}

impl<'a, T: Scalar> Input<'a, T> {
    pub fn layers(&self) -> &[&'a [Segment<T, 2>]] {
        match self {
            Self::Within(layer) => core::slice::from_ref(layer),
            Self::Between(layers) => layers,
        }
    }

    pub fn len(&self) -> usize {
        self.layers().iter().map(|layer| layer.len()).sum()
    }

    /// The position in [`edges`](Self::edges) at which a second layer starts.
    pub fn boundary(&self) -> Option<u32> {
        match self {
            Self::Within(_) => None,
            Self::Between([first, _]) => Some(first.len() as u32),
        }
    }

    pub fn check_len(&self) -> Result<(), Error> {
        check_count(self.len())
    }

    /// The error that names the first bad segment, if there is one.
    pub fn check_coordinates(&self) -> Result<(), Error> {
        for (layer, segments) in self.layers().iter().enumerate() {
            for (index, segment) in segments.iter().enumerate() {
                let item = match self {
                    Self::Within(_) => Item::Segment(index),
                    Self::Between(_) => Item::LayerSegment { layer, index },
                };
                let checked = segment.start().validate().and(segment.end().validate());
                checked.map_err(|cause| Error::new(item, cause))?;
            }
        }
        Ok(())
    }

    /// Every layer's segments, end to end.
    pub fn edges(&self) -> Result<Vec<Edge>, Error> {
        self.check_len()?;
        let (mut edges, mut all_supported) = (Vec::with_capacity(self.len()), true);
        for layer in self.layers() {
            edges.extend(layer.iter().map(|segment| {
                all_supported &= is_supported(segment);
                Edge::new(segment)
            }));
        }
        if !all_supported {
            self.check_coordinates()?;
        }
        Ok(edges)
    }
}

pub(crate) fn check_count(segments: usize) -> Result<(), Error> {
    match segments {
        ..=MAX_SEGMENTS => Ok(()),
        _ => Err(Error::new(Item::Input, Cause::TooMany { limit: MAX_SEGMENTS })),
    }
}

/// Whether [`Input::check_coordinates`] would pass a segment, without a branch.
#[inline]
pub(crate) fn is_supported<T: Scalar>(segment: &Segment<T, 2>) -> bool {
    let fits = |[x, y]: [T; 2]| (x.abs() <= T::MAX_COORDINATE) & (y.abs() <= T::MAX_COORDINATE);
    fits(segment.start().coords()) & fits(segment.end().coords())
}
