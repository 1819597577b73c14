//! Many short lists, end to end.

#[derive(Clone)]
pub(crate) struct Lists<Item> {
    pub items: Vec<Item>,
    /// Where each list ends.
    pub ends: Vec<usize>,
}

impl<Item: Copy + Default> Lists<Item> {
    /// So many lists, by a counting sort of items that each come with the number of their list. A
    /// list keeps its items in the order in which they came.
    #[inline]
    pub fn new(count: usize, entries: impl Iterator<Item = (usize, Item)> + Clone) -> Self {
        let (mut next, mut total) = (vec![0; count], 0);
        entries.clone().for_each(|(list, _)| next[list] += 1);
        for place in &mut next {
            (*place, total) = (total, total + *place);
        }
        let mut items = vec![Item::default(); total];
        for (list, item) in entries {
            let place = &mut next[list];
            items[*place] = item;
            *place += 1;
        }
        Self { items, ends: next }
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[Item] {
        &self.items[list.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[list]]
    }

    pub fn heap_bytes(&self) -> usize {
        self.items.capacity() * size_of::<Item>() + self.ends.capacity() * size_of::<usize>()
    }
}
