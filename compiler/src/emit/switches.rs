//! Emits a jump on a value: by table where the cases are many and dense, else by binary search.

use super::code::{Code, Label, Odds, half_word};
use super::function::Writer;
use crate::flow::{FunctionId, Operand};

const MAX_COMPARED: usize = 3;
/// A jump by table costs as much as three comparisons.
const MIN_IN_TABLE: usize = 8;
const TABLE_ENTRIES_PER_CASE: i128 = 8;

/// The scratch local for an `i64` to jump on.
#[derive(Clone, Copy)]
pub enum Key {
    Word(u32),
    /// It and the cases fit in 32 bits, so a table's own check of its bounds is enough.
    Small(u32),
}

impl Writer<'_, '_, '_> {
    /// `args` is the value and then the constants; `labels` has one for each and then the default.
    pub fn switch(&mut self, args: &[Operand], labels: &[Label]) {
        let cases = args[1..]
            .iter()
            .zip(labels)
            .filter_map(|(&arg, &label)| Some((self.constant(arg)?, label)))
            .collect();
        self.push(args[0]);
        self.code.jump_on(
            Key::Word(self.storage.second_value),
            cases,
            labels[args.len() - 1],
        );
    }

    /// `labels` has one for each table function and then the default.
    pub fn switch_on_code(&mut self, closure: Operand, entries: &[FunctionId], labels: &[Label]) {
        let case = |(&entry, &label)| (self.unit.table_index_of(entry).into(), label);
        let cases = entries.iter().zip(labels).map(case).collect();
        self.push_low(closure).i64_load32_u(half_word(0));
        self.code.jump_on(
            Key::Small(self.storage.second_value),
            cases,
            labels[entries.len()],
        );
    }
}

impl Code {
    /// Pops the `i64` to jump on.
    pub fn jump_on(&mut self, key: Key, mut cases: Vec<(i64, Label)>, default: Label) {
        cases.sort_by_key(|&(value, _)| value);
        cases.dedup_by_key(|&mut (value, _)| value);
        let (Key::Word(local) | Key::Small(local)) = key;
        self.set(local);
        self.search(key, &cases, default);
    }

    fn search(&mut self, key: Key, cases: &[(i64, Label)], default: Label) {
        let (Key::Word(value) | Key::Small(value)) = key;
        if cases.len() <= MAX_COMPARED {
            for &(constant, label) in cases {
                self.get(value).i64_const(constant).i64_eq();
                self.br_if(label, Odds::Unknown);
            }
            return self.br(default);
        }
        let low = cases[0].0;
        let span = i128::from(cases[cases.len() - 1].0) - i128::from(low);
        let is_dense = span < (TABLE_ENTRIES_PER_CASE * cases.len() as i128).min(60_000);
        if cases.len() >= MIN_IN_TABLE && is_dense {
            let mut table = vec![default; span as usize + 1];
            for &(constant, label) in cases {
                table[(constant - low) as usize] = label;
            }
            self.get(value).i64_const(low).i64_sub();
            if matches!(key, Key::Word(_)) {
                self.op().local_tee(value).i64_const(span as i64).i64_gt_u();
                self.br_if(default, Odds::Unknown);
                self.get(value);
            } else {
                table.push(default);
            }
            self.op().i32_wrap_i64();
            self.br_table(&table);
        } else {
            let (lower, upper) = cases.split_at(cases.len() / 2);
            self.get(value).i64_const(upper[0].0).i64_lt_s();
            self.begin_if(Odds::Unknown);
            self.search(key, lower, default);
            self.end();
            self.search(key, upper, default);
        }
    }
}
