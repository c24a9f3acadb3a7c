//! A hash table keyed on objects' addresses, which hold still during one runtime call.

use crate::heap::Scratch;

#[derive(Default)]
pub struct AddressMap {
    /// Address and value; a power of two of them, or none.
    entries: Scratch<[u32; 2]>,
    used: usize,
}

impl AddressMap {
    /// The value for this address, which starts as 0.
    pub fn entry(&mut self, address: u32) -> &mut u32 {
        if 2 * self.used >= self.entries.len() {
            self.grow();
        }
        let index = self.place(address);
        let [key, value] = &mut self.entries[index];
        self.used += usize::from(*key == 0);
        *key = address;
        value
    }

    /// The same without making an entry.
    #[inline(always)]
    pub fn get(&self, address: u32) -> u32 {
        if self.is_empty() {
            0
        } else {
            self.entries[self.place(address)][1]
        }
    }

    /// The entry that has this address, or the empty one where it belongs.
    #[inline(always)]
    fn place(&self, address: u32) -> usize {
        let mask = self.entries.len() - 1;
        let mut index = (address.wrapping_mul(0x9E37_79B1) >> mask.leading_zeros()) as usize;
        while self.entries[index][0] != address && self.entries[index][0] != 0 {
            index = (index + 1) & mask;
        }
        index
    }

    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    #[cold]
    fn grow(&mut self) {
        let old = core::mem::take(self).entries;
        self.entries.extend_with((2 * old.len()).max(64), [0; 2]);
        for &[address, value] in old.iter() {
            if address != 0 {
                *self.entry(address) = value;
            }
        }
    }
}
