//! What most programs need: `use graded::prelude::*;`.

#[cfg(feature = "alloc")]
#[doc(no_inline)]
pub use crate::BoxEff;
#[doc(no_inline)]
pub use crate::effects::{Ask, Get, Put, Raise, State, Tell, ask, asks, get, inspect, modify, put, raise, tell};
#[doc(no_inline)]
pub use crate::effects::{Handle as _, HandleAsk as _, HandleRaise as _, HandleState as _, HandleTell as _};
#[doc(no_inline)]
pub use crate::set::Union;
#[doc(no_inline)]
pub use crate::{
    Computation, Eff, Effects, Lacks, ReadOnly, assert_effects, do_, eff, effect, effectful, handler, label, pure,
};
