//! Async computations that are made of others.

pub(super) mod branch;
pub(super) mod chained;
pub(super) mod clean_up;
pub(super) mod concurrent;
pub(super) mod map_concurrent;
pub(super) mod recovery;
pub(super) mod strand;
pub(super) mod stream;
