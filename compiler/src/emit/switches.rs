//! Emits a jump on a value: by table where the cases are dense, else by binary search.

use super::code::{Label, Odds, half_word};
use super::function::Writer;
use crate::flow::{FunctionId, Operand};

const MAX_COMPARED: usize = 3;
/// A jump by table costs as much as three comparisons.
const MIN_IN_TABLE: usize = 8;
const TABLE_ENTRIES_PER_CASE: i128 = 8;

impl Writer<'_, '_, '_> {
    /// `args` is the value and then the constants; `labels` has one for each and then the default.
    pub fn switch(&mut self, args: &[Operand], labels: &[Label]) {
        let cases = args[1..]
            .iter()
            .zip(labels)
            .filter_map(|(&arg, &label)| Some((self.constant(arg)?, label)))
            .collect();
        self.push(args[0]);
        self.jump_on(cases, labels[args.len() - 1]);
    }

    /// `labels` has one for each table function and then the default.
    pub fn dispatch_on_code(&mut self, closure: Operand, entries: &[FunctionId], labels: &[Label]) {
        let case = |(&entry, &label)| (self.unit.table_index_of(entry).into(), label);
        let cases = entries.iter().zip(labels).map(case).collect();
        self.push_low(closure).i64_load32_u(half_word(0));
        self.jump_on(cases, labels[entries.len()]);
    }

    /// Pops the value.
    fn jump_on(&mut self, mut cases: Vec<(i64, Label)>, default: Label) {
        cases.sort_by_key(|&(value, _)| value);
        cases.dedup_by_key(|&mut (value, _)| value);
        self.code.set(self.storage.second_value);
        self.search(self.storage.second_value, &cases, default);
    }

    fn search(&mut self, value: u32, cases: &[(i64, Label)], default: Label) {
        let low = cases[0].0;
        let high = cases[cases.len() - 1].0;
        if cases.len() <= MAX_COMPARED {
            for &(constant, label) in cases {
                self.code.get(value).i64_const(constant).i64_eq();
                self.code.br_if(label, Odds::Unknown);
            }
            self.code.br(default);
        } else if cases.len() >= MIN_IN_TABLE
            && i128::from(high) - i128::from(low) < TABLE_ENTRIES_PER_CASE * cases.len() as i128
            && high - low < 60_000
        {
            let mut table = vec![default; (high - low) as usize + 1];
            cases
                .iter()
                .for_each(|&(constant, label)| table[(constant - low) as usize] = label);
            let offset = self.storage.value;
            self.code
                .get(value)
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
            self.code.get(value).i64_const(upper[0].0).i64_lt_s();
            self.code.begin_if(Odds::Unknown);
            self.search(value, lower, default);
            self.code.end();
            self.search(value, upper, default);
        }
    }
}
