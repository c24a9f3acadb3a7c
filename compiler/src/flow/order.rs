//! Keeps a function's blocks tidy and in the order that Wasm's structured control needs.

use super::{BlockId, Function, Kind};

impl Function {
    /// Bypasses empty blocks, joins straight lines, and puts the blocks back in order.
    pub fn tidy(&mut self) {
        for id in 0..self.blocks.len() {
            for index in 0..self.blocks[id].successors.len() {
                self.blocks[id].successors[index] =
                    self.skip_jumps(self.blocks[id].successors[index]);
            }
            let block = &mut self.blocks[id];
            if let [first, second] = block.successors[..]
                && first == second
                && matches!(block.exit().kind, Kind::Branch(_))
                && !block.exit().is_fallible()
                && let Some(exit) = block.instrs.last_mut()
            {
                *exit = exit.beside(Kind::Jump);
                block.successors.pop();
            }
        }
        let reachable = self.reverse_postorder();
        let mut entries = vec![0; self.blocks.len()];
        reachable
            .iter()
            .flat_map(|&id| &self.blocks[id].successors)
            .for_each(|&successor| entries[successor] += 1);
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
        self.reorder();
    }

    fn skip_jumps(&self, mut id: BlockId) -> BlockId {
        // The bound ends the search in a loop that does nothing.
        for _ in 0..16 {
            match &self.blocks[id].instrs[..] {
                [only] if only.kind == Kind::Jump => id = self.blocks[id].successors[0],
                _ => break,
            }
        }
        id
    }

    fn reverse_postorder(&self) -> Vec<BlockId> {
        let mut seen = vec![false; self.blocks.len()];
        let (mut order, mut path) = (Vec::new(), vec![(0, 0)]);
        seen[0] = true;
        while let Some((id, visited)) = path.pop() {
            // Going through the successors backwards puts the first one next in the result.
            match self.blocks[id].successors.iter().nth_back(visited) {
                Some(&successor) => {
                    path.push((id, visited + 1));
                    if !std::mem::replace(&mut seen[successor], true) {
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
        let predecessors = self.predecessors();
        let count = self.blocks.len();
        let is_head = |id: BlockId| predecessors[id].iter().any(|&source| source >= id);
        // Inner loops come later in this order, so they are found first.
        let mut enclosing: Vec<Option<BlockId>> = vec![None; count];
        for head in (0..count).rev().filter(|&id| is_head(id)) {
            let mut pending: Vec<_> = predecessors[head]
                .iter()
                .copied()
                .filter(|&source| source >= head)
                .collect();
            while let Some(mut id) = pending.pop() {
                while let Some(outer) = enclosing[id] {
                    id = outer;
                }
                if id != head {
                    assert!(id > head, "a loop has a second way in");
                    enclosing[id] = Some(head);
                    pending.extend(&predecessors[id]);
                }
            }
        }
        let mut members = vec![Vec::new(); count];
        let mut sizes = vec![1; count];
        let mut pending = Vec::new();
        for id in (0..count).rev() {
            match enclosing[id] {
                Some(head) => {
                    members[head].push(id);
                    sizes[head] += sizes[id];
                }
                None => pending.push(id),
            }
        }
        let mut order = Vec::with_capacity(count);
        while let Some(id) = pending.pop() {
            self.blocks[id].loop_end = is_head(id).then_some(order.len() + sizes[id]);
            order.push(id);
            pending.extend(&members[id]);
        }
        self.permute(&order);
    }

    fn permute(&mut self, order: &[BlockId]) {
        let mut position = vec![0; self.blocks.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(new, &old)| position[old] = new);
        self.blocks = order
            .iter()
            .map(|&old| std::mem::take(&mut self.blocks[old]))
            .collect();
        for block in &mut self.blocks {
            block
                .successors
                .iter_mut()
                .for_each(|successor| *successor = position[*successor]);
        }
    }
}
