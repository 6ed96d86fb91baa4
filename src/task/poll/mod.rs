//! One poll of a task: what goes in with it, and what a body knows of the steps that it reaches.
//!
//! # Cancellation
//!
//! Each poll brings a [`Wish`](turn::Wish), and a task's state follows from the wishes that it has had and the answers it gave.
//!
//! | State | On `Run` | On `Cancel` | On `Discard` |
//! | --- | --- | --- | --- |
//! | *New*: not yet polled | starts, and is *Running* | runs none of its work, and is *Over* | the same |
//! | *Running*: pending, with no clean-up | goes on | is *Over* | is *Over* |
//! | *Guarded*: pending, and has set `has_clean_up` | goes on | starts its clean-ups, and is *Ending* | skips them, and is *Over* |
//! | *Ending*: cancelled, or a part has aborted | polls only its clean-ups | the same | skips them, and is *Over* |
//! | *Over*: has returned `Ready` | must not be polled | must not be polled | returns `cancelled()` again |
//!
//! Any `Run` may move a task between *Running* and *Guarded*, to *Ending* by an abort, or to *Over*. An *Ending* task is *Over* once its
//! clean-ups have run. It then gives the last abort that it met, or else `Abort::CANCELLED`.
//!
//! For a body, `State::is_ending` is *Ending*. A part of a poll may lie between an abort and its body, which [`halting`] deals with.
//!
//! # What a combinator must do
//!
//! 1. Poll each part with [`Turn::part`](turn::Turn::part), so that it gets the same handlers and a `Discard` reaches it.
//! 2. When it returns `Pending`, set `has_clean_up` if any live part did, or if it has a clean-up of its own.
//! 3. Never drop a part that is *Guarded* or *Ending*. Poll it with `Cancel` until it is `Ready`, and return
//!    [`cleaning`](turn::cleaning) meanwhile. Cancel all parts in the same poll, since one may hold a lock that another's clean-up needs.
//! 4. On `Discard`, pass it to each live part and return `Ready` in that poll. The previous poll may have panicked.
//! 5. Keep an abort in an [`Ending`](turn::Ending) until all parts are *Over*. That takes its value out of the trap, which a clean-up may use.
//! 6. Drop the user's values inside [`dropping`](halting::dropping), since their destructors may call closures that perform.
//!
//! A `Strand` around each part does most of this. It also gives the part a region, and says when it is stuck behind a lock.

pub(super) mod halting;
pub(super) mod offer;
pub(super) mod parts;
pub(super) mod place;
pub(super) mod probe;
pub(super) mod progress;
pub(super) mod rare;
pub(super) mod standing;
pub(super) mod sync;
pub(super) mod turn;
