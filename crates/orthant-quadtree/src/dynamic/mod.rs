//! The tree whose points come, move and go.

mod arena;
mod edit;
mod ids;
mod inbox;
mod invariants;
mod iter;
mod pile;
mod rebuild;
mod region;
#[cfg(feature = "serde")]
mod saved;
mod shortcuts;
#[cfg(test)]
mod tests;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, IndexMut};

use orthant_geom::{Cause, Error, Item, Point, Scalar};

use crate::QuadtreeBuilder;
use crate::builder::Settings;
use crate::tree::{Place, Tree, vec_bytes};
use arena::Arena;
use edit::Frame;
use ids::{IdTable, Location};
pub use iter::{QuadtreeIter, QuadtreeIterMut};
use region::Region;
use shortcuts::Shortcuts;

/// A quadtree that holds a value for each point, and changes a point at a time.
///
/// It needs no bounds: the root grows to take any point, and cells merge again as points leave. A
/// change takes time in proportion to the depth of the tree, amortised.
///
/// ```
/// use orthant_geom::Circle;
/// use orthant_quadtree::Quadtree;
///
/// let mut fleet = Quadtree::new();
/// let ferry = fleet.insert([1.0, 2.0], "ferry")?;
/// fleet.relocate(ferry, [30.0, 40.0])?;
///
/// let near_port: Vec<_> = fleet.range(&Circle::new([30.0, 41.0], 5.0)).collect();
/// assert_eq!(near_port, [ferry]);
/// assert_eq!(fleet.remove(ferry), Some("ferry"));
/// assert_eq!(fleet.get(ferry), None);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
///
/// # Ids
///
/// Until something is removed, ids are 0, 1, 2 and so on. They keep counting upwards after that,
/// perhaps with gaps. An id is not issued again until the counter has gone round all of `u32`, at
/// least a billion inserts after it was first issued; until then a removed id simply finds nothing.
/// The id of a point that lived through so many inserts may come back soon after its removal.
#[derive(Clone)]
pub struct Quadtree<V, T = f64> {
    pub(crate) tree: Tree<T>,
    /// One for each node of the tree.
    frames: Vec<Frame>,
    spare_nodes: Vec<u32>,
    shortcuts: Shortcuts,
    arena: Arena,
    ids: IdTable<V>,
    /// The points that were inserted or moved since the aspect was last judged.
    arrivals_since_review: usize,
}

impl<V, T: Scalar> Quadtree<V, T> {
    /// An empty tree.
    pub fn new() -> Self {
        Self::with_settings(Settings::dynamic_defaults())
    }

    /// Starts a tree with settings other than the defaults.
    pub fn builder() -> QuadtreeBuilder<Self> {
        QuadtreeBuilder::new(Settings::dynamic_defaults())
    }

    fn with_settings(settings: Settings) -> Self {
        Self {
            tree: Tree::empty(settings),
            frames: vec![Frame::new(Region::EVERYTHING, Place::ROOT)],
            spare_nodes: Vec::new(),
            shortcuts: Shortcuts::new(),
            arena: Arena::default(),
            ids: IdTable::new(),
            arrivals_since_review: 0,
        }
    }

    /// Adds a point with its value, and returns its id.
    ///
    /// # Errors
    ///
    /// The point is NaN, infinite or beyond [`Scalar::MAX_COORDINATE`]; or the tree is full, at some
    /// hundreds of millions of points. The tree is unchanged, and the value is dropped: to keep it,
    /// [`validate`](Point::validate) the point first.
    #[inline]
    pub fn insert(&mut self, point: impl Into<[T; 2]>, value: V) -> Result<u32, Error> {
        let point = self.admit(Point::new(point), Item::NewPoint)?;
        let id = self.ids.add(value);
        self.attach(id, point);
        Ok(id)
    }

    /// Moves a point. It keeps its id and its value.
    ///
    /// # Errors
    ///
    /// Those of [`insert`](Self::insert), and an id that is not in the tree. The tree is unchanged.
    pub fn relocate(&mut self, id: u32, point: impl Into<[T; 2]>) -> Result<(), Error> {
        let (location, _) = self.ids.get(id).ok_or(Error::new(Item::Id(id), Cause::UnknownId))?;
        let point = self.admit(Point::new(point), Item::Id(id))?;
        if self.tree.node(location.leaf.node()).boxes.holds(location.leaf.quadrant(), point) {
            self.tree.points.set(location.position(&self.tree), (id, point));
        } else {
            self.detach(location);
            self.attach(id, point);
        }
        Ok(())
    }

    /// Moves every point to where `destination` says, given its id, point and value.
    ///
    /// ```
    /// let mut rain = orthant_quadtree::Quadtree::new();
    /// let drop = rain.insert([1.0, 9.0], 2.5)?;
    /// rain.relocate_all(|_, at, &speed| [at.x(), at.y() - speed])?;
    /// assert_eq!(rain.position(drop), Some([1.0, 6.5].into()));
    ///
    /// assert!(rain.relocate_all(|_, _, _| [0.0, f64::NAN]).is_err());
    /// assert_eq!(rain.position(drop), Some([1.0, 6.5].into()));
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`insert`](Self::insert). No point has then moved, unless the tree became full on the
    /// way.
    pub fn relocate_all<P: Into<[T; 2]>>(
        &mut self,
        mut destination: impl FnMut(u32, Point<T, 2>, &V) -> P,
    ) -> Result<(), Error> {
        let plan = |(id, point, value)| {
            self.admit(Point::new(destination(id, point, value)), Item::Id(id)).map(|to| (id, to))
        };
        let moves = self.iter().map(plan).collect::<Result<Vec<_>, Error>>()?;
        moves.into_iter().try_for_each(|(id, to)| self.relocate(id, to))
    }

    /// Removes a point and returns its value, or `None` if the id is not in the tree.
    #[inline]
    pub fn remove(&mut self, id: u32) -> Option<V> {
        let (location, value) = self.ids.remove(id)?;
        self.detach(location);
        Some(value)
    }

    /// Removes the points for which `keep` says no. It is given each id, point and value.
    pub fn retain(&mut self, mut keep: impl FnMut(u32, Point<T, 2>, &mut V) -> bool) {
        let unwanted = |(id, point, value)| (!keep(id, point, value)).then_some(id);
        let ids: Vec<u32> = self.iter_mut().filter_map(unwanted).collect();
        ids.into_iter().for_each(|id| drop(self.remove(id)));
    }

    /// Removes every point and frees their memory. Their ids stay dead.
    pub fn clear(&mut self) {
        let mut emptied = Self::with_settings(self.tree.settings);
        emptied.ids = self.ids.successor();
        *self = emptied;
    }

    /// Whether the id is in the tree.
    #[inline]
    pub fn contains(&self, id: u32) -> bool {
        self.ids.get(id).is_some()
    }

    /// A point's value.
    #[inline]
    pub fn get(&self, id: u32) -> Option<&V> {
        self.ids.get(id).map(|(_, value)| value)
    }

    /// A point's value, to change.
    #[inline]
    pub fn get_mut(&mut self, id: u32) -> Option<&mut V> {
        self.ids.get_mut(id)
    }

    /// Where a point is.
    #[inline]
    pub fn position(&self, id: u32) -> Option<Point<T, 2>> {
        self.ids.get(id).map(|(location, _)| point_at(&self.tree, location))
    }

    /// The heap memory that the tree holds, apart from any that its values own. Removing points
    /// keeps the memory for later ones, until [`shrink_to_fit`](Self::shrink_to_fit).
    pub fn heap_bytes(&self) -> usize {
        let bookkeeping =
            vec_bytes(&self.frames) + vec_bytes(&self.spare_nodes) + self.shortcuts.heap_bytes();
        self.tree.heap_bytes() + bookkeeping + self.arena.heap_bytes() + self.ids.heap_bytes()
    }

    #[inline]
    fn admit(&self, point: Point<T, 2>, item: Item) -> Result<Point<T, 2>, Error> {
        if !Arena::has_room(&self.tree.points, self.tree.len) {
            return Err(Error::new(item, Cause::TooMany { limit: self.tree.len }));
        }
        point.validate().map_err(|cause| Error::new(item, cause))
    }
}

#[inline]
fn point_at<T: Scalar>(tree: &Tree<T>, location: Location) -> Point<T, 2> {
    tree.points.get(location.position(tree)).1
}

impl<V, T: Scalar> QuadtreeBuilder<Quadtree<V, T>> {
    /// An empty tree.
    ///
    /// # Errors
    ///
    /// A bucket size of 0.
    pub fn build(self) -> Result<Quadtree<V, T>, Error> {
        self.checked().map(Quadtree::with_settings)
    }
}

impl<V, T: Scalar> Default for Quadtree<V, T> {
    fn default() -> Self {
        Self::new()
    }
}

/// # Panics
///
/// If the id is not in the tree.
impl<V, T: Scalar> Index<u32> for Quadtree<V, T> {
    type Output = V;

    #[inline]
    fn index(&self, id: u32) -> &V {
        self.get(id).expect("the id is not in the tree")
    }
}

impl<V, T: Scalar> IndexMut<u32> for Quadtree<V, T> {
    #[inline]
    fn index_mut(&mut self, id: u32) -> &mut V {
        self.get_mut(id).expect("the id is not in the tree")
    }
}

impl<V: fmt::Debug, T: Scalar> fmt::Debug for Quadtree<V, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter().map(|(id, point, value)| (id, (point, value)))).finish()
    }
}
