//! A table with a typed index, whose latest entries can be taken back.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use cranelift_entity::EntityRef;

#[derive(Clone, Debug)]
pub struct Pool<K, V>(Vec<V>, PhantomData<K>);

impl<K, V> Default for Pool<K, V> {
    fn default() -> Self {
        Pool(Vec::new(), PhantomData)
    }
}

impl<K: EntityRef, V> Pool<K, V> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, value: V) -> K {
        self.0.push(value);
        K::new(self.0.len() - 1)
    }

    pub fn drain_from(&mut self, first: usize) -> impl Iterator<Item = (K, V)> {
        (first..).map(K::new).zip(self.0.drain(first..))
    }
}

impl<K: EntityRef, V> Index<K> for Pool<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.0[key.index()]
    }
}

impl<K: EntityRef, V> IndexMut<K> for Pool<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.0[key.index()]
    }
}
