//! Chooses what goes into a unit: the hot procedure, and the procedures that it has been calling.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use schwa_runtime::layout::{self, Value, tag};
use schwa_runtime::protocol::{forwarder, lambda};

use super::assumptions::{Assumption, Assumptions};
use crate::hooks;
use crate::interpret::decode::{Code, Decoder};
use crate::ir::{Clause, Expr, GlobalId, GlobalKind, Lambda, Stmt, Var};
use crate::platform::Halt;
use crate::primitives::inline::{APPLY, CONS};

/// In nodes. Neighbours are added, nearest first, until the unit is this large.
const FULL_UNIT: usize = 4000;
/// A neighbour that has never been called is worth having only if it is likely to be inlined.
const SMALL_NEIGHBOUR: usize = 30;
const BUSY_CALLS: Value = 64;
/// A larger procedure would take longer to compile than it is likely to run.
const MAX_PROCEDURE: usize = 40_000;

pub struct Gathered {
    /// `(lambda (unit procedure) ...)`, which gives the compiled form of a closure of the hot code.
    pub code: Expr,
    /// The size of that code alone.
    pub own_size: usize,
    pub assumptions: Assumptions,
    /// The variables that the code uses and that nothing has defined.
    pub unbound: Vec<GlobalId>,
}

/// How much a unit takes in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Neighbours,
    /// Only those that have been called often.
    BusyNeighbours,
    /// The procedure alone, with nothing assumed.
    Nothing,
}

/// Where the gatherer has come upon a procedure.
enum Found {
    /// In a free variable of one that it has taken.
    Local(Var),
    Global(GlobalId),
}

struct Gatherer<'d, 'a, 'h> {
    decoder: &'d mut Decoder<'a, 'h>,
    reach: Reach,
    /// The table index that marks a procedure as interpreted.
    forwarder: u32,
    /// Statements that take the free variables out of the closures.
    loads: Vec<Stmt>,
    /// The variable for each identity of a free variable.
    free: FxHashMap<Value, Var>,
    copies: Vec<(Var, Lambda)>,
    /// The copy of each procedure's node, and the copy to call in place of a free variable.
    copy_of_code: FxHashMap<Value, Var>,
    copy_of_local: FxHashMap<Var, Var>,
    waiting: VecDeque<(Found, Value)>,
    seen_globals: FxHashSet<GlobalId>,
    assumptions: Assumptions,
    unbound: Vec<GlobalId>,
}

pub fn gather(
    decoder: &mut Decoder,
    procedure: Value,
    reach: Reach,
) -> Result<Option<Gathered>, Halt> {
    let closure = decoder.tables.temporary("procedure");
    let free = decoder.element(closure, forwarder::FREE as usize);
    let mut gatherer = Gatherer {
        reach,
        forwarder: decoder.heap.table_index(procedure),
        decoder,
        loads: Vec::new(),
        free: FxHashMap::default(),
        copies: Vec::new(),
        copy_of_code: FxHashMap::default(),
        copy_of_local: FxHashMap::default(),
        waiting: VecDeque::new(),
        seen_globals: FxHashSet::default(),
        assumptions: Assumptions::default(),
        unbound: Vec::new(),
    };
    if gatherer
        .take(procedure, Some(free), MAX_PROCEDURE)?
        .is_none()
    {
        return Ok(None);
    }
    let own_size = gatherer.decoder.size;
    if reach == Reach::Nothing {
        gatherer.waiting.clear();
        gatherer.assumptions = Assumptions::default();
    }
    while let Some((found, neighbour)) = gatherer.waiting.pop_front() {
        gatherer.consider(found, neighbour)?;
    }
    Ok(Some(gatherer.finish(closure, own_size)))
}

impl Gatherer<'_, '_, '_> {
    fn consider(&mut self, found: Found, procedure: Value) -> Result<(), Halt> {
        let node = self.decoder.heap.slot(procedure, forwarder::CODE);
        let code = Code::of(self.decoder.heap, node);
        // Another closure of a `lambda` with free variables is another procedure.
        let is_closed = self
            .decoder
            .heap
            .elements(code.field(lambda::CAPTURES))
            .is_empty();
        let free = match found {
            Found::Global(_) if !is_closed => return Ok(()),
            Found::Global(_) => None,
            Found::Local(closure) => Some(self.decoder.element(closure, forwarder::FREE as usize)),
        };
        let room = FULL_UNIT.saturating_sub(self.decoder.size);
        let copy = match self.copy_of_code.get(&node) {
            Some(&copy) => Some(copy),
            None if room == 0 => None,
            None if self.reach == Reach::BusyNeighbours
                && code.field(lambda::CALLS) < BUSY_CALLS =>
            {
                None
            }
            None if code.field(lambda::CALLS) == 0 => {
                self.take(procedure, free, SMALL_NEIGHBOUR)?
            }
            None => self.take(procedure, free, room)?,
        };
        match (found, copy) {
            (Found::Local(closure), Some(copy)) => _ = self.copy_of_local.insert(closure, copy),
            (Found::Global(global), Some(copy)) => {
                self.assumptions.add(global, Assumption::Procedure(copy))
            }
            (_, None) => {}
        }
        Ok(())
    }

    /// Adds a copy of the procedure unless it is larger than `limit`. `free` gives its closure's vector.
    fn take(
        &mut self,
        procedure: Value,
        free: Option<Expr>,
        limit: usize,
    ) -> Result<Option<Var>, Halt> {
        let node = self.decoder.heap.slot(procedure, forwarder::CODE);
        let code = Code::of(self.decoder.heap, node);
        let identities = self.decoder.heap.elements(code.field(lambda::IDENTITIES));
        let mut variables = Vec::new();
        for identity in &identities {
            variables.push(
                self.free
                    .get(identity)
                    .copied()
                    .unwrap_or_else(|| self.decoder.tables.temporary("x")),
            );
        }

        let size = self.decoder.size;
        let literals = self.decoder.literals.len();
        let lambda = self.decoder.lambda(&code, variables.clone())?;
        if self.decoder.size - size > limit {
            self.decoder.size = size;
            self.decoder.literals.truncate(literals);
            return Ok(None);
        }

        if let Some(free) = free {
            self.load_free_variables(procedure, free, &identities, &variables);
        }
        let mut globals = Vec::new();
        lambda.collect_globals(&mut globals);
        for global in globals {
            self.look_up(global)?;
        }
        let copy = self.decoder.tables.temporary("copy");
        self.copy_of_code.insert(node, copy);
        self.copies.push((copy, lambda));
        Ok(Some(copy))
    }

    fn load_free_variables(
        &mut self,
        procedure: Value,
        free: Expr,
        identities: &[Value],
        variables: &[Var],
    ) {
        let vector = self.decoder.tables.temporary("free");
        self.loads.push(Stmt::Bind(vector, free));
        let values = self.decoder.heap.slot(procedure, forwarder::FREE);
        for (index, (&identity, &var)) in identities.iter().zip(variables).enumerate() {
            if self.free.insert(identity, var).is_some() {
                continue;
            }
            self.loads
                .push(Stmt::Bind(var, self.decoder.element(vector, index)));
            // The variable holds a closure of this same node in every closure of the procedure.
            if !layout::is_fixnum(identity) {
                self.waiting.push_back((
                    Found::Local(var),
                    self.decoder.heap.slot(values, index as u32),
                ));
            }
        }
    }

    fn look_up(&mut self, global: GlobalId) -> Result<(), Halt> {
        if !self.seen_globals.insert(global) {
            return Ok(());
        }
        if matches!(
            self.decoder.tables.global(global).kind,
            GlobalKind::Unbound(_)
        ) {
            self.unbound.push(global);
        }
        let Some(value) = self.decoder.live.value_to_assume(self.decoder.heap, global) else {
            return Ok(());
        };
        if let Some(standard) = self
            .decoder
            .live
            .standard_procedure(self.decoder.tables, value)
        {
            self.assumptions.add(global, Assumption::Standard(standard));
        } else if layout::tag_of(value) == tag::PROCEDURE {
            if self.decoder.heap.table_index(value) == self.forwarder {
                self.waiting.push_back((Found::Global(global), value));
            }
        } else if let Some(constant) = self.decoder.immediate(value)? {
            self.assumptions.add(global, Assumption::Constant(constant));
        }
        Ok(())
    }

    fn finish(mut self, closure: Var, own_size: usize) -> Gathered {
        for clause in self
            .copies
            .iter_mut()
            .flat_map(|(_, lambda)| &mut lambda.clauses)
        {
            // Only a call may go to a copy: as a value, a procedure keeps its identity.
            clause.body.rewrite(&mut |expr| {
                if let Expr::Call(operator, ..) = expr
                    && let Expr::Local(var) = &mut **operator
                {
                    *var = *self.copy_of_local.get(var).unwrap_or(var);
                }
            });
        }
        let entrance = self.entrance();
        self.loads.push(Stmt::Fix(self.copies));
        let body = Expr::block(self.loads, Expr::Lambda(Box::new(entrance)));
        let clauses = vec![Clause {
            params: vec![self.decoder.unit, closure],
            rest: None,
            body,
        }];
        let maker = Lambda {
            name: None,
            place: hooks::nowhere(self.decoder.tables),
            clauses,
        };
        Gathered {
            code: Expr::Lambda(Box::new(maker)),
            own_size,
            assumptions: self.assumptions,
            unbound: self.unbound,
        }
    }

    /// The way in from outside, which alone needs a test at its start.
    fn entrance(&mut self) -> Lambda {
        let tables = &mut *self.decoder.tables;
        let nowhere = hooks::nowhere(tables);
        let (copy, hot) = &self.copies[0];
        let mut clauses = Vec::new();
        for clause in &hot.clauses {
            let params: Vec<_> = clause
                .params
                .iter()
                .map(|_| tables.temporary("x"))
                .collect();
            let rest = clause.rest.map(|_| tables.temporary("rest"));
            let args = params.iter().copied().map(Expr::Local);
            let body = match rest {
                None => Expr::Call(Box::new(Expr::Local(*copy)), args.collect(), nowhere),
                Some(rest) => {
                    let list = args.rfold(Expr::Local(rest), |list, arg| {
                        Expr::Prim(&CONS, vec![arg, list], nowhere)
                    });
                    Expr::Prim(&APPLY, vec![Expr::Local(*copy), list], nowhere)
                }
            };
            clauses.push(Clause { params, rest, body });
        }
        Lambda {
            name: hot.name,
            place: hot.place,
            clauses,
        }
    }
}
