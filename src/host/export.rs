//! An export of a module, typed once, since the compiler calls one for each object that it makes.

use wasmtime::{AsContextMut, Func, TypedFunc};

pub enum Export {
    Plain(TypedFunc<(), ()>),
    Giving(TypedFunc<(), u32>),
    Taking(TypedFunc<u32, ()>),
    TakingAndGiving(TypedFunc<u32, u32>),
}

impl Export {
    pub fn new(store: impl AsContextMut, function: Func) -> wasmtime::Result<Export> {
        let signature = function.ty(&store);
        Ok(
            match (signature.params().len(), signature.results().len()) {
                (0, 0) => Export::Plain(function.typed(store)?),
                (0, _) => Export::Giving(function.typed(store)?),
                (_, 0) => Export::Taking(function.typed(store)?),
                _ => Export::TakingAndGiving(function.typed(store)?),
            },
        )
    }

    /// One without a result gives 0.
    pub fn call(&self, store: impl AsContextMut, argument: u32) -> wasmtime::Result<u32> {
        match self {
            Export::Plain(function) => function.call(store, ()).map(|()| 0),
            Export::Giving(function) => function.call(store, ()),
            Export::Taking(function) => function.call(store, argument).map(|()| 0),
            Export::TakingAndGiving(function) => function.call(store, argument),
        }
    }
}
