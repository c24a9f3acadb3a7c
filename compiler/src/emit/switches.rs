//! Emits a jump on a value: by table where the cases are dense, else by binary search.

use super::code::{Label, Odds};
use super::function::Writer;
use crate::flow::Operand;

const MAX_COMPARED: usize = 3;
const TABLE_ENTRIES_PER_CASE: i128 = 8;

impl Writer<'_, '_, '_> {
    /// `args` is the value and then the constants; `labels` has one for each and then the default.
    pub fn switch(&mut self, args: &[Operand], labels: &[Label]) {
        let mut cases: Vec<_> = args[1..]
            .iter()
            .zip(labels)
            .filter_map(|(&arg, &label)| Some((self.constant(arg)?, label)))
            .collect();
        cases.sort_by_key(|&(value, _)| value);
        cases.dedup_by_key(|&mut (value, _)| value);
        self.search(args[0], &cases, labels[args.len() - 1]);
    }

    fn search(&mut self, value: Operand, cases: &[(i64, Label)], default: Label) {
        let low = cases[0].0;
        let high = cases[cases.len() - 1].0;
        if cases.len() <= MAX_COMPARED {
            for &(constant, label) in cases {
                self.push(value).i64_const(constant).i64_eq();
                self.code.br_if(label, Odds::Unknown);
            }
            self.code.br(default);
        } else if i128::from(high) - i128::from(low) < TABLE_ENTRIES_PER_CASE * cases.len() as i128
            && high - low < 60_000
        {
            let mut table = vec![default; (high - low) as usize + 1];
            cases
                .iter()
                .for_each(|&(constant, label)| table[(constant - low) as usize] = label);
            let offset = self.storage.value;
            self.push(value)
                .i64_const(low)
                .i64_sub()
                .local_tee(offset)
                .i64_const(high - low)
                .i64_gt_u();
            self.code.br_if(default, Odds::Unknown);
            self.code.get(offset).i32_wrap_i64();
            self.code.br_table(&table);
        } else {
            let (lower, upper) = cases.split_at(cases.len() / 2);
            self.push(value).i64_const(upper[0].0).i64_lt_s();
            self.code.begin_if(Odds::Unknown);
            self.search(value, lower, default);
            self.code.end();
            self.search(value, upper, default);
        }
    }
}
