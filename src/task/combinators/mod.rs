//! Async computations that are made of others.
//!
//! `finally`, `bracket`, `retry` and `recover` have twins in `crate::combinators`. Those give ordinary computations,
//! which can `.run()` and need no `std`, and one function cannot give both kinds. The clean-ups here also wait across polls.

pub(super) mod branch;
pub(super) mod chained;
pub(super) mod clean_up;
pub(super) mod concurrent;
pub(super) mod map_concurrent;
pub(super) mod recovery;
pub(super) mod strand;
pub(super) mod stream;
