//! Handlers around async work: their frames, their calls and their locks.

pub(super) mod closed;
pub(super) mod framed;
pub(super) mod handled;
pub(super) mod joint;
pub(super) mod lock;
pub(super) mod operation;
pub(super) mod queue;
pub(super) mod server;
pub(super) mod shared_call;
