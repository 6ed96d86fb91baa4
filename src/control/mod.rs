//! Handlers that do more than resume at once.
//!
//! | To | Use | Feature |
//! | --- | --- | --- |
//! | abort with the handler's own answer | [`handle_with`](crate::effects::Handle::handle_with) | |
//! | resume later, in non-tail position, or never | `PauseOn::pause_on` | `continuations` |
//! | turn a computation into an iterator | `Generator` | `continuations` |
//! | turn an async computation into a stream | `task::stream` | `async` |
//! | resume many times | [`search`] | |

#[cfg(feature = "continuations")]
#[allow(unsafe_code)]
pub(crate) mod fiber;
#[cfg(feature = "continuations")]
mod generator;
#[cfg(feature = "continuations")]
#[allow(unsafe_code)]
pub(crate) mod lent;
#[cfg(feature = "continuations")]
mod pause;
pub mod search;
#[cfg(any(feature = "async", feature = "continuations"))]
pub(crate) mod yielding;

#[cfg(any(feature = "async", feature = "continuations"))]
pub use yielding::{Yield, YieldHandler};
#[cfg(feature = "continuations")]
pub use {
    fiber::{Continuation, Resumable, Step},
    generator::Generator,
    lent::{Lent, LentMut},
    pause::{DEFAULT_STACK_SIZE, PauseOn},
    yielding::YieldCall,
};
