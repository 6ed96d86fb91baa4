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
//! Evidence is lent to a task for one poll at a time, and is never stored across an `.await`. So
//! state needs no lock, and every handler serves both kinds of computation.

mod awaitable;
mod body;
mod boxed;
mod child;
mod combinators;
mod computation;
mod handlers;
mod has_task;
mod layer;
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
    pub use super::body::block::{block_of, plain_block};
    pub use super::body::closure::has_closures;
    pub use super::body::declare::{declare_async, infer_async};
    pub use super::body::step::{is_as_deep, perform_async, perform_in_body, task_of};
    pub use super::body::stepless::declare_stepless;
    pub use super::handlers::operation::{async_operation, hold, type_of};
    pub use super::handlers::queue::Sharing;
    pub use super::handlers::server::{Hosted, Ordinary};
    pub use super::handlers::shared_call::{SharedCall, call_default, shared_operation};
    pub use super::has_task::into_async;
    pub use super::layer::{Sent, TaskOf};
    pub use super::loan::call::{Call, Server, View};
    pub use super::loan::converted::{IntoAsync, as_async};
}
