//! Keeps a function's blocks tidy and in the order that Wasm's structured control needs.

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};

use super::{BlockId, Function, Kind};

/// Ends the search for a jump's real target in a loop that does nothing.
const MAX_SKIPPED_JUMPS: usize = 16;

impl Function {
    /// Bypasses empty blocks, joins straight lines, and puts the blocks back in order.
    pub fn tidy(&mut self) {
        for id in self.blocks.keys() {
            self.bypass_jumps(id);
        }
        self.join_straight_lines();
        self.reorder();
    }

    fn bypass_jumps(&mut self, id: BlockId) {
        for index in 0..self.blocks[id].successors.len() {
            self.blocks[id].successors[index] = self.skip_jumps(self.blocks[id].successors[index]);
        }
        let block = &mut self.blocks[id];
        if let [first, second] = block.successors[..]
            && first == second
            && matches!(block.exit().kind, Kind::Branch(_))
            && !block.exit().is_fallible()
        {
            *block.exit_mut() = block.exit().beside(Kind::Jump);
            block.successors.pop();
        }
    }

    fn skip_jumps(&self, mut id: BlockId) -> BlockId {
        for _ in 0..MAX_SKIPPED_JUMPS {
            match &self.blocks[id].instrs[..] {
                [only] if only.kind == Kind::Jump => id = self.blocks[id].successors[0],
                _ => break,
            }
        }
        id
    }

    fn join_straight_lines(&mut self) {
        let reachable = self.reverse_postorder();
        let mut entries: SecondaryMap<BlockId, u32> = SecondaryMap::new();
        for &successor in reachable.iter().flat_map(|&id| &self.blocks[id].successors) {
            entries[successor] += 1;
        }
        for id in reachable {
            while let [next] = self.blocks[id].successors[..]
                && next != id
                && entries[next] == 1
                && self.blocks[id].exit().kind == Kind::Jump
            {
                let next = std::mem::take(&mut self.blocks[next]);
                let block = &mut self.blocks[id];
                block.instrs.pop();
                block.instrs.extend(next.instrs);
                block.successors = next.successors;
            }
        }
    }

    fn reverse_postorder(&self) -> Vec<BlockId> {
        let mut seen = EntitySet::with_capacity(self.blocks.len());
        let mut order = Vec::new();
        let mut path = vec![(BlockId::ENTRY, 0)];
        seen.insert(BlockId::ENTRY);
        while let Some((id, visited)) = path.pop() {
            // Going through the successors backwards puts the first one next in the result.
            match self.blocks[id].successors.iter().nth_back(visited) {
                Some(&successor) => {
                    path.push((id, visited + 1));
                    if seen.insert(successor) {
                        path.push((successor, 0));
                    }
                }
                None => order.push(id),
            }
        }
        order.reverse();
        order
    }

    /// Drops unreachable blocks, finds the loops and makes each contiguous. Every cycle must have
    /// one way in.
    pub fn reorder(&mut self) {
        self.permute(&self.reverse_postorder());
        let loops = Loops::of(self);

        let mut members: SecondaryMap<BlockId, Vec<BlockId>> = SecondaryMap::new();
        let mut sizes = SecondaryMap::with_default(1);
        let mut pending = Vec::new();
        for id in self.blocks.keys().rev() {
            match loops.enclosing[id] {
                Some(head) => {
                    members[head].push(id);
                    sizes[head] += sizes[id];
                }
                None => pending.push(id),
            }
        }

        let mut order = Vec::with_capacity(self.blocks.len());
        while let Some(id) = pending.pop() {
            let end = BlockId::new(order.len() + sizes[id]);
            self.blocks[id].loop_end = loops.heads.contains(id).then_some(end);
            order.push(id);
            pending.append(&mut members[id]);
        }
        self.permute(&order);
    }

    fn permute(&mut self, order: &[BlockId]) {
        let mut renamed = SecondaryMap::with_capacity(self.blocks.len());
        for (position, &old) in order.iter().enumerate() {
            renamed[old] = BlockId::new(position);
        }
        self.blocks = order
            .iter()
            .map(|&old| std::mem::take(&mut self.blocks[old]))
            .collect();
        for successor in self
            .blocks
            .values_mut()
            .flat_map(|block| &mut block.successors)
        {
            *successor = renamed[*successor];
        }
    }
}

#[derive(Default)]
struct Loops {
    heads: EntitySet<BlockId>,
    /// The head of the innermost loop around each block, a head's own loop aside.
    enclosing: SecondaryMap<BlockId, Option<BlockId>>,
}

impl Loops {
    /// The blocks must be in reverse postorder.
    fn of(function: &Function) -> Loops {
        let predecessors = function.predecessors();
        let mut loops = Loops::default();
        // Inner loops come later in this order, so they are found first.
        for head in function.blocks.keys().rev() {
            let back_edges = predecessors[head].iter().filter(|&&source| source >= head);
            let mut pending: Vec<_> = back_edges.copied().collect();
            if !pending.is_empty() {
                loops.heads.insert(head);
            }
            while let Some(mut id) = pending.pop() {
                while let Some(outer) = loops.enclosing[id] {
                    id = outer;
                }
                if id != head {
                    assert!(id > head, "a loop has a second way in");
                    loops.enclosing[id] = Some(head);
                    pending.extend(&predecessors[id]);
                }
            }
        }
        loops
    }
}
