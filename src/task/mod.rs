//! Async computations: the same effects and handlers around futures. It needs the `async` feature.
//!
//! `#[effectful(..)] async fn` and `eff!(async { .. })` return an [`Async`]. Once its effects are
//! handled it is an ordinary future, for any executor, and it is `Send` if all that it holds is.
//!
//! ```
//! use graded::prelude::*;
//!
//! label!(Hits: u32);
//!
//! #[effect]
//! trait Greeter {
//!     async fn greet(name: &str) -> String;
//! }
//!
//! #[effectful(Greeter, State<Hits>)]
//! async fn visit(name: String) -> String {
//!     tokio::task::yield_now().await;
//!     modify(Hits, |hits| *hits += 1).perform();
//!     Greeter::greet(&name).perform()
//! }
//!
//! struct Polite;
//!
//! #[handler]
//! impl GreeterHandler for Polite {
//!     async fn greet(&mut self, name: &str) -> String {
//!         format!("good day, {name}")
//!     }
//! }
//!
//! # tokio::runtime::Runtime::new()?.block_on(async {
//! let task = tokio::spawn(visit("Ada".into()).handle(Greeter, Polite).with_state(Hits, 0));
//! assert_eq!(task.await?, ("good day, Ada".to_string(), 1));
//! # std::io::Result::Ok(()) })?;
//! # std::io::Result::Ok(())
//! ```
//!
//! [`spawn`] starts a child with the handlers around it, and [`defer`] a clean-up that runs however its guard is dropped.
//!
//! A call passes no evidence: an operation looks its handler up, and all the work of one task takes turns. So state needs no
//! lock, and every handler serves both kinds of computation.

mod awaitable;
mod body;
mod boxed;
mod child;
mod combinators;
mod computation;
mod handlers;
mod has_task;
#[allow(unsafe_code)]
pub(crate) mod loan;
mod methods;
mod notation;
mod poll;
mod time;

pub use awaitable::{AsyncEff, Awaitable};
pub use boxed::{BoxAsync, LocalBoxAsync};
#[cfg(feature = "tokio")]
pub use child::Tokio;
pub use child::{Child, Deferred, Runtime, Spawn, defer, scope, spawn};
pub use combinators::clean_up::{bracket, finally};
pub use combinators::concurrent::{join, race};
pub use combinators::map_concurrent::map_concurrent;
pub use combinators::recovery::{recover, retry};
pub use combinators::stream::stream;
pub use computation::{Async, Task};
pub use time::timeout::TimedOut;
#[cfg(feature = "tokio")]
pub use time::timer::TokioTimer;
pub use time::timer::{Timer, TimerHandler};
pub use time::virtual_time::VirtualTime;

pub(crate) mod private {
    pub use super::awaitable::GivesLater;
    pub use super::body::block::{branch_of, in_block, plain_block};
    pub use super::body::by_hand::{declare_async, perform_async, task_of};
    pub use super::body::declare::{Separate, declare_body, infer_async, new_body};
    pub use super::body::entry::{halted, must_leave};
    pub use super::body::listing::{Inline, TaskOf};
    pub use super::body::route::{Inlined, Unnamed, routed};
    pub use super::body::stepless::declare_stepless;
    pub use super::handlers::closed::call_default;
    pub use super::handlers::operation::{hold, type_of};
    pub use super::has_task::into_async;
    pub use super::loan::call::{Arguments, Call, SharedServer, Waiting, WaitingShared, methods};
    pub use super::loan::converted::{IntoAsync, as_async};
    pub use super::loan::operations::{boxed_call, by_mut, by_ref, shared_operation};
    pub use super::poll::place::Waits;
    pub use crate::computation::link::Methods;
    pub use crate::effects::futures::Hosting;
}
