//! The one budget for all that the optimizer copies.
//!
//! The program's code earns it, library code included, and every copy is paid from it, whichever
//! pass makes the copy and however deep in other copies or procedures. Each node is walked a fixed
//! number of times, so the optimizer's output, time and memory are at most a constant times its
//! input. Amounts are in the units of `Expr::size`.

/// Lets a short program inline all that it wants to.
const ALLOWANCE: usize = 1500;
/// How much may be copied for each unit of input.
const RATE: usize = 1;

pub struct Budget {
    left: usize,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget { left: ALLOWANCE }
    }
}

impl Budget {
    pub fn earn(&mut self, input_size: usize) {
        self.left += RATE * input_size;
    }

    /// Pays for a copy, or tells that it cannot be afforded.
    pub fn spend(&mut self, size: usize) -> bool {
        let affordable = size <= self.left;
        if affordable {
            self.left -= size;
        }
        affordable
    }
}
