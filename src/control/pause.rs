//! Pausing a computation at an effect's operations.

use super::fiber::{Fiber, Resumable, Step};
use crate::computation::base::{Computation, Eff};
use crate::computation::body::block;
use crate::index::effect::Env;
use crate::index::removal::{Retain, Without};

/// The size of a paused computation's stack, unless another is asked for. Pages are used only when touched.
pub const DEFAULT_STACK_SIZE: usize = 1 << 20;

/// The index of `M` without the effect `X`.
type Outside<M, X> = <<M as Computation>::Effects as Without<X>>::Rest;

/// Gives a handler the continuation of each operation. Matching on the [`Step`] is OCaml's
/// `match .. with x -> .. | effect Op k -> ..`, and recursion makes the handler deep.
///
/// ```
/// use graded::control::{PauseOn, Step};
/// use graded::prelude::*;
///
/// #[effect(resumable)]
/// trait Note {
///     fn note(word: char);
/// }
///
/// /// Resumes first and adds its letter afterwards, so the notes come out reversed.
/// #[effectful]
/// fn reversed(step: Step<'_, Note, Effects![], ()>) -> String {
///     match step {
///         Step::Done(()) => String::new(),
///         Step::Paused(NoteCall::Note(letter, k)) => format!("{}{letter}", reversed(k.resume(()).perform()).perform()),
///     }
/// }
///
/// let notes = eff!({ for letter in "abc".chars() { Note::note(letter).perform() } });
/// assert_eq!(notes.pause_on(Note).bind(reversed).run(), "cba");
/// ```
pub trait PauseOn: Computation {
    /// Runs on a stack of its own until the first operation of `effect`, or the end.
    ///
    /// ```
    /// # use graded::{control::*, prelude::*};
    /// let Step::Paused(YieldCall::Value(n, _rest)) = Yield::value(7).pause_on(Yield).run() else { panic!() };
    /// assert_eq!(n, 7);
    /// ```
    ///
    /// # Panics
    ///
    /// When it is performed, if the system refuses the stack.
    fn pause_on<'k, X: Resumable>(
        self,
        effect: X,
    ) -> impl Eff<Outside<Self, X>, Step<'k, X, Outside<Self, X>, Self::Output>>
    where
        Self: 'k,
        Self::Effects: Without<X>,
    {
        self.pause_on_stack(effect, DEFAULT_STACK_SIZE)
    }

    /// As [`pause_on`](Self::pause_on), on a stack of `bytes`, or of 256 KiB if that is more.
    ///
    /// The handlers outside run on that stack too. Overflowing it kills the process, as on a thread.
    ///
    /// ```
    /// # use graded::{control::*, prelude::*};
    /// assert!(matches!(Yield::value(7).pause_on_stack(Yield, 8 << 20).run(), Step::Paused(YieldCall::Value(7, _))));
    /// ```
    ///
    /// # Panics
    ///
    /// When it is performed, if the system refuses the stack.
    fn pause_on_stack<'k, X: Resumable>(
        self,
        _effect: X,
        bytes: usize,
    ) -> impl Eff<Outside<Self, X>, Step<'k, X, Outside<Self, X>, Self::Output>>
    where
        Self: 'k,
        Self::Effects: Without<X>,
    {
        block(move |env| {
            let fiber = Fiber::new(bytes, move |pauser, outside: Env<'_, Outside<Self, X>>| {
                self.run_in(Self::Effects::restore(&Env::one(X::evidence(pauser)), outside.shorten()))
            });
            fiber.resume(env, None)
        })
    }
}

impl<M: Computation> PauseOn for M {}
