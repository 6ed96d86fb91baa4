//! Requests that go through evidence to whatever is behind it: traps, and the locks of async handlers.

use super::abort::Abort;
use core::ops::ControlFlow;

/// A request to each handler that some evidence leads to, directly or through another handler's methods.
pub enum Visit<'v> {
    /// To the trap of `abort`: keep its value on the stack while `clean_up` runs. If that returns `true`,
    /// throw the value again and update `abort`.
    Shelter {
        /// The abort that is waiting.
        abort: &'v mut Abort,
        /// Says whether the abort is to go on.
        clean_up: &'v mut dyn FnMut() -> bool,
    },
    /// To the trap of an abort: set its value aside, for the holder of this claim.
    #[cfg(feature = "std")]
    Park(Abort, &'v Claim),
    /// To the trap that has a value for this claim: throw it again, and store the abort.
    #[cfg(feature = "std")]
    Unpark(&'v Claim, &'v mut Abort),
    /// To all on the way: add yourself.
    #[cfg(feature = "async")]
    Trace(&'v mut Trail),
    /// To each handler that can be busy between polls: add your lock to `survey`.
    Locks {
        /// Whether the computation is one `&self` operation, and its own handler comes next.
        is_shared_operation: bool,
        /// What has been found so far.
        survey: &'v mut dyn core::any::Any,
    },
}

/// What some evidence leads to.
#[cfg(feature = "async")]
#[derive(Default)]
pub struct Trail {
    /// How many handlers with async methods.
    pub(crate) async_handlers: u32,
    /// Whether the way leaves a continuation.
    pub(crate) is_relayed: bool,
}

/// `Break` once a [`Visit`] has found what it is for.
pub type Visited = ControlFlow<()>;

/// Evidence, for code that need not know its effects.
#[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only parked aborts and tasks use it"))]
pub trait Visits {
    /// Passes `visit` to what the evidence leads to.
    fn visit(&self, visit: &mut Visit<'_>) -> Visited;
}

/// The right to a parked value. Dropping it gives the value up.
#[cfg(feature = "std")]
#[derive(Default)]
pub struct Claim(pub(crate) alloc::sync::Arc<()>);
