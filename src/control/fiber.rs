//! A computation on a stack of its own. This is the only unsafe code of the `continuations` feature.
//!
//! `corosensei` switches the stacks. This module adds lifetimes that the type system cannot follow across
//! a switch. Each fact below names what enforces it, and `tests/behaviour/safety.rs` tries to break it.
//!
//! 1. **A fiber reads only live evidence.** Each switch replaces the pointer to the resumer's evidence, and
//!    a fiber that is being dropped gets none, so that a read panics. A fiber does not pause while it uses that
//!    evidence, since its own operations never lead through it. An outer fiber may, and the resumer then pauses too.
//! 2. **A paused fiber's stack does not move or change.** A `Continuation` owns its fiber, and resuming or
//!    dropping consumes it. References to the borrowed arguments borrow from it. Only the operation that waits for an
//!    `R` makes a `Ticket` for one, so a reply has the type that the fiber reads.
//! 3. **`'k` outlives the fiber.** It is a parameter of `Fiber`, which has a destructor, so the borrow checker
//!    keeps whatever the computation borrows alive until the stack has run to its end.
//! 4. **A pause suspends only bodies and this crate's frames.** Other code, such as `thread::scope`, could be in
//!    between only if it were handed evidence:
//!    - No other crate can implement a trait that receives evidence. They have a `Seal`, or need a `Vouch`.
//!    - Safe code cannot ask for evidence, which takes a `Permit`.
//!    - A body's own step holds a `break` to the body's label, which rustc does not let cross a closure. A
//!      user's macro sees only an opaque name for the step, so it cannot leave the `break` out.
//!    - Every other step, and every poll of an async body, raises a [`Fence`](crate::computation::fence::Fence).
//!      A pause looks for its fiber in the list of those that no fence hides.
//! 5. **That list holds only fibers that are running on this thread.** A fiber joins it when it is switched to, and
//!    leaves when it pauses or ends. The fibers inside a paused one leave and come back with it, so nothing in them
//!    depends on where it is resumed. A fence is never suspended, so it gives back the list that it took.
//!
//! # A fiber that is leaked
//!
//! `with_stack_unchecked` asks that what a forgotten coroutine borrows stays valid for ever, because any frame may be
//! on its stack. Fact 3 cannot give that: safe code may leak a `Fiber`, and then end `'k`. The borrows are harmless
//! unless something uses them after that, and these are all the ways:
//!
//! - *The fiber runs again.* Only the `Fiber` switches to it, and no code can reach that once `'k` has ended.
//!   `corosensei` keeps no list of its coroutines.
//! - *A suspended frame has lent them to something that goes on,* and counts on returning before they end, as
//!   `thread::scope` and scoped thread-locals do. Such a frame calls back into its user, so by fact 4 it is not on the
//!   stack. This crate's own are the list of fact 5 and the list of async polls, whose entries each raise a fence.
//! - *A local of a suspended body has lent them,* and counts on its destructor. Safe code can leak any local by moving
//!   it, or by putting it in an `async` block that it leaks, so no sound type or macro counts on that.
//! - *A pinned local is still pointed to.* `Pin` asks that its memory is not reused until it has been dropped. The
//!   stack is unmapped only by the coroutine's destructor, after the fiber has run to its end.
//!
//! So a leaked fiber is as harmless as a leaked future.

use super::lent::{Lend, Views};
use crate::computation::base::Eff;
use crate::computation::body::block;
use crate::computation::fence::{UNFENCED, Unfenced};
use crate::effects::serving::Service;
use crate::index::abort::{Abort, Outcome};
use crate::index::effect::{Effect, EffectSet, Env, Relay};
use crate::index::seal::Permit;
use alloc::boxed::Box;
use core::cell::Cell;
use core::marker::PhantomData;
use core::ptr::NonNull;
use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};

/// An effect declared with `#[effect(resumable)]`.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is not resumable",
    note = "declare it with `#[effect(resumable)]`, or translate it to such an effect with an ordinary handler"
)]
pub trait Resumable: Effect {
    /// The enum of its paused operations. `#[effect(resumable)] trait X` names it `XCall`.
    type Call<'k, E, A>;

    /// As `Call`, with tickets for continuations, so that an operation can make one without knowing `E` or `A`.
    #[doc(hidden)]
    type Pending;

    /// Completes an operation with the fiber that paused in it.
    #[doc(hidden)]
    fn attach<'k, E, A>(pending: Self::Pending, fiber: Fiber<'k, Self, E, A>) -> Self::Call<'k, E, A>;

    /// Evidence whose operations pause.
    #[doc(hidden)]
    fn evidence<'h>(pauser: &'h Pauser<Self>) -> Self::Evidence<'h>
    where
        Self: 'h;
}

/// How far a computation got before it returned an `A` or performed the effect `X`.
///
/// `E` is the rest of its index, and `'k` covers what it borrows.
#[must_use = "dropping a paused step drops the rest of its computation"]
pub enum Step<'k, X: Resumable, E, A> {
    /// It returned.
    Done(A),
    /// It is waiting in an operation.
    Paused(X::Call<'k, E, A>),
}

/// The least stack that a fiber gets. Printing a panic with its backtrace takes a good part of it.
const MIN_STACK_SIZE: usize = 256 << 10;

/// A permit.
///
/// # Safety
///
/// The evidence that it obtains must be used only as fact 4 describes.
#[inline(always)]
pub const unsafe fn permit() -> Permit {
    Permit::OWN
}

/// A pointer to the resumer's `Env<'_, E>`, or none if the fiber is being dropped.
type Evidence = Option<NonNull<()>>;

/// A pointer to a `Cell<Option<T>>`, whose value the other side of a switch takes at once.
type Handed = NonNull<()>;

/// What a switch takes in: the evidence, and the reply unless the fiber is new or must end.
type Input = (Evidence, Option<Handed>);

/// Invariant in all its parameters, and neither `Send` nor `Sync`.
type Fixed<'k, X, E, A> = PhantomData<*mut (&'k (), X, E, A)>;

/// A computation that pauses on `X`, performs `E` and returns an `A`.
pub struct Fiber<'k, X, E, A>(Box<Coroutine<Input, Handed, Outcome<A>>>, Fixed<'k, X, E, A>);

impl<'k, X: Resumable, E: EffectSet, A> Fiber<'k, X, E, A> {
    pub(super) fn new(stack_size: usize, body: impl FnOnce(&Pauser<X>, Env<'_, E>) -> Outcome<A> + 'k) -> Self {
        // An unoptimised build copies the computation and its output into several frames.
        let copies = 32 * (size_of_val(&body) + size_of::<A>());
        let stack =
            DefaultStack::new(stack_size.max(MIN_STACK_SIZE).saturating_add(copies).min(isize::MAX.unsigned_abs()))
                .unwrap_or_else(|error| panic!("cannot allocate a stack of {stack_size} bytes: {error}"));
        // `corosensei` takes a closure of at most 1,024 bytes.
        let body = Box::new(body);
        let start = move |yielder: &Yielder<Input, Handed>, (evidence, _): Input| {
            let pauser = Pauser {
                yielder: yielder.into(),
                evidence: Cell::new(evidence),
                place: Unfenced { outer: Cell::new(None) },
                ending: Cell::new(None),
                pending: Cell::new(None),
                fixed: PhantomData,
            };
            pauser.place.outer.set(UNFENCED.replace(Some(NonNull::from(&pauser.place))));
            let _until_the_end = Listed(&pauser.place);
            let current = |visit: &mut dyn FnMut(Env<'_, E>)| {
                let evidence = pauser.evidence.get().expect("a continuation that is being dropped performs nothing");
                // SAFETY: by fact 1 this points to a live `Env<'_, E>`, and `visit` cannot keep it.
                visit(unsafe { evidence.cast::<Env<'_, E>>().read() });
            };
            let (mut body, mut outcome) = (Some(body), None);
            E::forward(Relay(&current), &mut |env| outcome = body.take().map(|body| body(&pauser, env)));
            let outcome = outcome.expect("forwarding calls its body");
            outcome.map_err(|abort| if abort == Abort::to(&pauser.ending) { Abort::CANCELLED } else { abort })
        };
        // SAFETY: what `start` borrows lives for `'k`. See fact 3, and the argument about a leaked fiber.
        Self(Box::new(unsafe { Coroutine::with_stack_unchecked(stack, start) }), PhantomData)
    }

    /// Runs under the handlers of `env` until the next pause or the end.
    #[inline]
    pub(super) fn resume(mut self, env: Env<'_, E>, reply: Option<Handed>) -> Outcome<Step<'k, X, E, A>> {
        match self.switch((Some(NonNull::from(&env).cast()), reply)) {
            CoroutineResult::Return(outcome) => outcome.map(Step::Done),
            CoroutineResult::Yield(request) => {
                // SAFETY: this fiber's `Pauser<X>` is waiting, and holds the operation.
                let pending = unsafe { request.cast::<Cell<Option<X::Pending>>>().as_ref() }.take();
                Ok(Step::Paused(X::attach(pending.expect("an operation is taken once"), self)))
            }
        }
    }
}

impl<X, E, A> Fiber<'_, X, E, A> {
    #[inline]
    fn switch(&mut self, input: Input) -> CoroutineResult<Handed, Outcome<A>> {
        self.0.resume(input)
    }
}

/// Unwinds by ordinary returns, so it also works under `panic = "abort"`.
impl<X, E, A> Drop for Fiber<'_, X, E, A> {
    #[inline]
    fn drop(&mut self) {
        if self.0.started() && !self.0.done() {
            self.switch((None, None));
        }
    }
}

/// The evidence for `X` inside a fiber. It lives on the fiber's stack.
pub struct Pauser<X: Resumable> {
    yielder: NonNull<Yielder<Input, Handed>>,
    evidence: Cell<Evidence>,
    place: Unfenced,
    /// The abort that is unwinding the fiber, once it has been dropped or cancelled. A cancellation is
    /// addressed to this cell, so that the end of an inner fiber does not take it for its own.
    ending: Cell<Option<Abort>>,
    /// The operation, on its way out. A pointer to the operation's own frame would keep LLVM from making tail calls.
    pending: Cell<Option<X::Pending>>,
    fixed: PhantomData<*mut X>,
}

impl<X: Resumable> Service for Pauser<X> {}

impl<X: Resumable> Pauser<X> {
    /// Hands `operation(ticket)` to the resumer, and returns its reply.
    ///
    /// Operations inline this. A function that is entered before a switch and left after it costs two
    /// mispredicted returns, which is four times the switch itself.
    #[inline(always)]
    pub fn pause<R, B: Lend>(
        &self,
        _: Permit,
        borrowed: B,
        operation: impl FnOnce(Ticket<X, R, B::Lent>) -> X::Pending,
    ) -> Outcome<R> {
        if let Some(abort) = self.ending.get() {
            return Err(abort);
        }
        let innermost = UNFENCED.get();
        let mut place = innermost;
        while !core::ptr::eq(place.map_or(core::ptr::null(), |place| place.as_ptr().cast_const()), &self.place) {
            let Some(inner) = place else { refuse_pause() };
            // SAFETY: by fact 5 each place is on the stack of a fiber that is running.
            place = unsafe { inner.as_ref() }.outer.get();
        }
        let ticket = Ticket { borrowed: borrowed.lend(), fixed: PhantomData };
        // The cell is empty. Saying so keeps a call of a destructor out of the operation.
        core::mem::forget(self.pending.replace(Some(operation(ticket))));
        UNFENCED.set(self.place.outer.get());
        // SAFETY: the yielder lives as long as the fiber, on which this runs.
        let (evidence, reply) = unsafe { self.yielder.as_ref() }.suspend(NonNull::from(&self.pending).cast());
        self.evidence.set(evidence);
        self.place.outer.set(UNFENCED.replace(innermost));
        // SAFETY: the resumer is waiting, with the reply on its stack. By fact 2 that is an `R`.
        reply.and_then(|reply| unsafe { reply.cast::<Cell<Option<R>>>().as_ref() }.take()).ok_or_else(|| {
            let abort = if evidence.is_some() { Abort::to(&self.ending) } else { Abort::DROP };
            self.ending.set(Some(abort));
            abort
        })
    }
}

/// Takes a fiber out of the list when it returns or unwinds.
struct Listed<'a>(&'a Unfenced);

impl Drop for Listed<'_> {
    fn drop(&mut self) {
        UNFENCED.set(self.0.outer.get());
    }
}

#[cold]
fn refuse_pause() -> ! {
    panic!("a continuation cannot pause inside a closure: write a loop, or use `graded::combinators`")
}

/// A [`Continuation`] that lacks its fiber. It exists only between a pause and `Fiber::resume`.
pub struct Ticket<X, R, B> {
    borrowed: B,
    fixed: PhantomData<*mut (X, R)>,
}

impl<X, R, B> Ticket<X, R, B> {
    /// Adds the fiber that paused with this ticket.
    #[inline(always)]
    pub fn attach<'k, E, A>(self, fiber: Fiber<'k, X, E, A>) -> Continuation<'k, X, R, E, A, B> {
        Continuation { fiber, reply: PhantomData, borrowed: self.borrowed }
    }
}

/// The rest of a computation that is waiting for an `R` from an operation of `X`.
///
/// It may be stored, and resumed later under other handlers for `E`. Dropping it drops the
/// computation's locals, once and in order. `B` holds the operation's borrowed arguments.
#[must_use = "dropping a continuation drops the rest of its computation"]
pub struct Continuation<'k, X, R, E, A, B = ()> {
    fiber: Fiber<'k, X, E, A>,
    reply: PhantomData<NonNull<Cell<Option<R>>>>,
    borrowed: B,
}

impl<'k, X: Resumable, R, E: EffectSet, A, B: Views> Continuation<'k, X, R, E, A, B> {
    /// The computation that returns `reply` from the operation, and runs to the next one.
    ///
    /// ```
    /// # use graded::{control::*, prelude::*};
    /// let Step::Paused(YieldCall::Value(n, k)) = Yield::value(1).map(|()| "done").pause_on(Yield).run() else { panic!() };
    /// assert!(n == 1 && matches!(k.resume(()).run(), Step::Done("done")));
    /// ```
    ///
    /// # Panics
    ///
    /// If the computation does, or if it would pause inside a closure.
    #[inline]
    pub fn resume(self, reply: R) -> impl Eff<E, Step<'k, X, E, A>> {
        block(move |env| {
            let reply = Cell::new(Some(reply));
            self.fiber.resume(env, Some(NonNull::from(&reply).cast()))
        })
    }

    /// Ends the computation as an abort would: unlike a plain drop, this performs its clean-ups.
    ///
    /// ```
    /// # use graded::{control::*, prelude::*};
    /// label!(Log: String);
    ///
    /// let work = graded::combinators::finally(Yield::value(1), tell(Log, "closed".into()));
    /// let Step::Paused(YieldCall::Value(_, k)) = work.pause_on(Yield).listen(Log).run().0 else { panic!() };
    /// assert_eq!(k.cancel().listen(Log).run().1, "closed");
    /// ```
    pub fn cancel(self) -> impl Eff<E, ()> {
        block(move |env| match self.fiber.resume(env, None) {
            Err(abort) if abort != Abort::CANCELLED => Err(abort),
            _ => Ok(()),
        })
    }

    /// The operation's `&` and `&mut` arguments, to read: one reference, or a tuple of several.
    pub fn borrowed(&self) -> B::Shared<'_> {
        // SAFETY: by fact 2 the arguments are alive while `self` is borrowed.
        unsafe { self.borrowed.shared() }
    }

    /// As [`borrowed`](Self::borrowed), with the `&mut` arguments to change.
    ///
    /// ```
    /// # use graded::{control::*, prelude::*};
    /// #[effect(resumable)]
    /// trait Input {
    ///     fn fill(line: &mut String);
    /// }
    ///
    /// let mut line = String::new();
    /// if let Step::Paused(InputCall::Fill(mut k)) = Input::fill(&mut line).pause_on(Input).run() {
    ///     k.borrowed_mut().push('y');
    ///     assert_eq!(k.borrowed(), "y");
    ///     k.resume(()).run();
    /// }
    /// assert_eq!(line, "y");
    /// ```
    pub fn borrowed_mut(&mut self) -> B::Unique<'_> {
        // SAFETY: as above, and the paused operation does not touch them.
        unsafe { self.borrowed.unique() }
    }
}
