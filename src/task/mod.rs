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
mod block;
pub(crate) mod body;
mod boxed;
mod branch;
mod chained;
mod child;
mod clean_up;
mod closed;
mod closure;
mod computation;
mod concurrent;
mod framed;
mod halting;
mod handled;
mod has_task;
mod joint;
mod layer;
#[allow(unsafe_code)]
pub(crate) mod loan;
pub(crate) mod lock;
mod map_concurrent;
mod methods;
mod monad;
pub(crate) mod operation;
mod parts;
mod place;
mod progress;
mod queue;
mod rare;
mod ready;
mod recovery;
mod running;
mod sequel;
pub(crate) mod server;
mod shared_call;
mod standing;
mod step;
mod stepless;
mod strand;
mod stream;
mod timeout;
mod timer;
mod timer_of_child;
mod turn;
mod virtual_time;
mod with_grade;

pub use awaitable::{AsyncEff, Awaitable};
pub use boxed::{BoxAsync, LocalBoxAsync};
#[cfg(feature = "tokio")]
pub use child::Tokio;
pub use child::{Child, Deferred, Runtime, Spawn, defer, scope, spawn};
pub use clean_up::{bracket, finally};
pub use computation::{Async, Task};
pub use concurrent::{join, race};
pub use map_concurrent::map_concurrent;
pub use recovery::{recover, retry};
pub use stream::stream;
pub use timeout::TimedOut;
#[cfg(feature = "tokio")]
pub use timer::TokioTimer;
pub use timer::{Timer, TimerHandler};
pub use virtual_time::VirtualTime;

pub(crate) mod private {
    pub use super::awaitable::GivesLater;
    pub use super::block::{block_of, plain_block};
    pub use super::body::{declare_async, infer_async};
    pub use super::closure::has_closures;
    pub use super::has_task::into_async;
    pub use super::layer::{Sent, TaskOf};
    pub use super::loan::call::{Call, Server, View};
    pub use super::loan::converted::{IntoAsync, as_async};
    pub use super::operation::{async_operation, hold, type_of};
    pub use super::queue::Sharing;
    pub use super::server::{Hosted, Ordinary};
    pub use super::shared_call::{SharedCall, call_default, shared_operation};
    pub use super::step::{is_as_deep, perform_async, perform_in_body, task_of};
    pub use super::stepless::declare_stepless;
}
