//! Values as Rust sees them, and their conversion.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use schwa_compiler::session::Halt;
use schwa_compiler::session::heap::{Heap, View};
use schwa_runtime::layout::{self, tag, tagged};

/// Data past either limit, which includes all circular data, is not copied.
const MAX_DEPTH: u32 = 100;
const MAX_SIZE: usize = 4_000_000;

/// A Scheme value. Data is copied as it crosses, in either direction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The result of a procedure that is called for its effect.
    Void,
    /// `#t` or `#f`.
    Boolean(bool),
    /// An exact integer.
    Integer(i64),
    /// An inexact real.
    Real(f64),
    /// A character.
    Char(char),
    /// A string.
    String(String),
    /// A symbol, by its name.
    Symbol(String),
    /// A proper list. Several values from one call also come back as one.
    List(Vec<Value>),
    /// A vector.
    Vector(Vec<Value>),
    /// A bytevector.
    Bytevector(Vec<u8>),
    /// Anything else: a procedure, a record, a dotted pair, another kind of number, or data that
    /// is circular, over 100 deep or over four million elements in all.
    Handle(Handle),
}

macro_rules! conversions {
    ($($type:ty => $variant:ident),*) => {
        $(impl From<$type> for Value {
            fn from(value: $type) -> Value {
                Value::$variant(value.into())
            }
        })*
    };
}

conversions!(bool => Boolean, i32 => Integer, i64 => Integer, f64 => Real, char => Char, &str => String,
             String => String, Vec<Value> => List);

/// Keeps an object alive in its instance, which gets the very same object back. Only a handle and
/// its clones are equal.
#[derive(Clone)]
pub struct Handle(Rc<Held>);

struct Held {
    number: u32,
    owner: Handles,
}

impl Drop for Held {
    fn drop(&mut self) {
        self.owner.dropped.borrow_mut().push(self.number);
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Handle) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "#{}", self.0.number)
    }
}

/// Converts the values of one instance.
#[derive(Clone, Default)]
pub(super) struct Handles {
    /// To release at the next conversion.
    dropped: Rc<RefCell<Vec<u32>>>,
}

impl Handles {
    /// Copies a value into the heap.
    pub fn lower(&self, heap: &mut Heap, value: &Value) -> Result<layout::Value, Halt> {
        self.release_dropped(heap)?;
        Ok(match value {
            Value::Void => layout::VOID,
            &Value::Boolean(truth) => layout::boolean(truth),
            &Value::Integer(number) if layout::is_fixnum(number) => number,
            &Value::Integer(number) => heap.bignum(number < 0, &[number.unsigned_abs()])?,
            &Value::Real(number) => layout::flonum(number),
            &Value::Char(character) => tagged(tag::CHAR, character.into()),
            Value::String(text) => heap.string(text)?,
            Value::Symbol(name) => heap.symbol(name, true)?,
            Value::List(items) => items.iter().rev().try_fold(layout::NULL, |rest, item| {
                let first = self.lower(heap, item)?;
                heap.cons(first, rest)
            })?,
            Value::Vector(items) => {
                let items = items
                    .iter()
                    .map(|item| self.lower(heap, item))
                    .collect::<Result<Vec<_>, _>>()?;
                heap.vector(&items)?
            }
            Value::Bytevector(bytes) => heap.bytevector(bytes)?,
            Value::Handle(Handle(held)) if Rc::ptr_eq(&held.owner.dropped, &self.dropped) => {
                heap.fetch(held.number)?
            }
            Value::Handle(_) => {
                return Err(Halt("the handle belongs to another instance".to_owned()));
            }
        })
    }

    /// Copies a value out of the heap.
    pub fn lift(&self, heap: &mut Heap, value: layout::Value) -> Result<Value, Halt> {
        self.release_dropped(heap)?;
        let mut lifter = Lifter {
            handles: self,
            heap,
            budget: MAX_SIZE,
        };
        match lifter.copy(value, MAX_DEPTH)? {
            Some(copy) => Ok(copy),
            // A handle to multiple values could come back as one argument, so each is lifted alone.
            None if layout::tag_of(value) == tag::VALUES => {
                let values = heap
                    .elements(value)
                    .into_iter()
                    .map(|value| self.lift(heap, value));
                values.collect::<Result<_, _>>().map(Value::List)
            }
            None => self.hold(heap, value),
        }
    }

    fn hold(&self, heap: &mut Heap, value: layout::Value) -> Result<Value, Halt> {
        Ok(Value::Handle(Handle(Rc::new(Held {
            number: heap.hold(value)?,
            owner: self.clone(),
        }))))
    }

    fn release_dropped(&self, heap: &mut Heap) -> Result<(), Halt> {
        self.dropped
            .take()
            .into_iter()
            .try_for_each(|number| heap.release(number))
    }
}

struct Lifter<'a, 'b> {
    handles: &'a Handles,
    heap: &'a mut Heap<'b>,
    budget: usize,
}

impl Lifter<'_, '_> {
    /// `None` if the value is past a limit.
    fn copy(&mut self, value: layout::Value, depth: u32) -> Result<Option<Value>, Halt> {
        Ok(Some(match self.heap.view(value) {
            View::Void => Value::Void,
            View::Boolean(truth) => Value::Boolean(truth),
            View::Fixnum(number) => Value::Integer(number),
            View::Bignum { negative, limbs }
                if let Some(number) = small_integer(negative, &limbs) =>
            {
                Value::Integer(number)
            }
            View::Flonum(number) => Value::Real(number),
            View::Char(character) => Value::Char(character),
            View::String(text) => Value::String(text),
            View::Symbol => Value::Symbol(self.heap.symbol_name(value)?),
            View::Bytevector(bytes) => Value::Bytevector(bytes),
            View::Null | View::Pair(..) => match self.elements(value) {
                Some(items) => return Ok(self.copy_all(items, depth)?.map(Value::List)),
                None => self.handles.hold(self.heap, value)?,
            },
            View::Vector(items) => return Ok(self.copy_all(items, depth)?.map(Value::Vector)),
            View::Values(items) if items.is_empty() => Value::Void,
            View::Values(items) => return Ok(self.copy_all(items, depth)?.map(Value::List)),
            _ => self.handles.hold(self.heap, value)?,
        }))
    }

    fn copy_all(
        &mut self,
        items: Vec<layout::Value>,
        depth: u32,
    ) -> Result<Option<Vec<Value>>, Halt> {
        let Some(budget) = self.budget.checked_sub(items.len()) else {
            return Ok(None);
        };
        let Some(depth) = depth.checked_sub(1) else {
            return Ok(None);
        };
        self.budget = budget;
        items
            .into_iter()
            .map(|item| self.copy(item, depth).transpose())
            .collect::<Option<Result<_, _>>>()
            .transpose()
    }

    /// `None` unless the list is proper. Brent's method finds a cycle.
    fn elements(&mut self, mut list: layout::Value) -> Option<Vec<layout::Value>> {
        let mut items = Vec::new();
        let mut mark = list;
        while let View::Pair(first, rest) = self.heap.view(list) {
            items.push(first);
            list = Some(rest).filter(|&rest| rest != mark)?;
            if items.len().is_power_of_two() {
                mark = list;
            }
        }
        (list == layout::NULL).then_some(items)
    }
}

fn small_integer(negative: bool, limbs: &[u64]) -> Option<i64> {
    let &[magnitude] = limbs else { return None };
    if negative {
        0i64.checked_sub_unsigned(magnitude)
    } else {
        magnitude.try_into().ok()
    }
}
