//! What direct-style bodies expand to.
//!
//! A body is a closure over its evidence. Each `.perform()` is a call into [`super::step`], followed
//! by a `break` to a label around the body. A `return` or a `?` is a `break` too.
//!
//! A macro might hide a `return`, which needs a block of its own to return from. That is an `async` block, which is
//! polled once by [`once`]: a `return` there gives the user's value, and the abort leaves through the block's only
//! `.await`. That point comes after the body's locals are dropped, so they stay ordinary stack variables.

use super::base::{Computation, Performs, finished};
use super::holes::{HoleTree, Holes};
use crate::index::abort::{Abort, Outcome};
use crate::index::declarable::Declarable;
use crate::index::effect::{EffectSet, Env, List};
use crate::index::exposure::Outermost;
use crate::index::list::ListEnv;
use crate::index::seal::{Permit, Seal};
use core::cell::Cell;
use core::marker::PhantomData;
use core::pin::pin;
use core::task::{Context, Poll, Waker};

/// A body with the effect list `E` and output `A`. `C` is its list of concealed effects, if it has one.
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub struct Block<E, A, F, C = Undisclosed>(pub(crate) F, pub(crate) PhantomData<fn() -> (E, A, C)>);

impl<E, A, F: Clone, C> Clone for Block<E, A, F, C> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

#[diagnostic::do_not_recommend]
impl<E: List, A, F: Code<E, A>, C> Computation for Block<E, A, F, C> {
    type Effects = E::Set;
    type Output = A;
    type Listed = E;
    const SEAL: Seal = Seal;
    const IS_SHARED_OPERATION: bool = F::IS_SHARED_OPERATION;

    #[inline(always)]
    fn run_in(self, env: Env<'_, E::Set>) -> Outcome<A> {
        self.0.call(env)
    }
}

#[diagnostic::do_not_recommend]
impl<E: List, A, F: Code<E, A>> Performs<E> for Block<E, A, F> {}

/// Stands for the concealed effects of an ordinary body.
pub enum Undisclosed {}

/// Stands for the concealed effects of an explicit body.
pub struct Disclosed<C>(PhantomData<C>);

/// Makes a computation of a closure over evidence.
#[inline(always)]
pub fn block<E: EffectSet, A, F: FnOnce(Env<'_, E>) -> Outcome<A>>(body: F) -> Block<E::Listed, A, Primitive<F>> {
    Block(Primitive(body), PhantomData)
}

/// Makes a computation whose index is the union of the holes that `body` fills.
#[inline(always)]
pub fn infer<H, E, A, F>(_: Permit, body: F) -> Block<E, A, Filling<H, F>>
where
    H: Holes<Effects: EffectSet<Listed = E>>,
    E: List,
    F: FnOnce(ListEnv<'_, E>, HoleTree<H>) -> Outcome<A>,
{
    Block(Filling(body, PhantomData), PhantomData)
}

/// A body that takes the holes `H` as well as its evidence.
pub struct Filling<H, F>(F, PhantomData<fn() -> H>);

impl<H, F: Clone> Clone for Filling<H, F> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

/// The code of a [`Block`].
pub trait Code<E: List, A> {
    /// As [`Computation::IS_SHARED_OPERATION`].
    const IS_SHARED_OPERATION: bool = false;

    /// Runs it.
    fn call(self, env: Env<'_, E::Set>) -> Outcome<A>;
}

impl<E: List, A, F: FnOnce(ListEnv<'_, E>) -> Outcome<A>> Code<E, A> for F {
    #[inline(always)]
    fn call(self, env: Env<'_, E::Set>) -> Outcome<A> {
        if const { !E::Set::MAY_ABORT && size_of::<A>() == size_of::<[usize; 2]>() } {
            Ok(in_registers(self, ListEnv::new(&env)))
        } else {
            self(ListEnv::new(&env))
        }
    }
}

/// Runs a body that cannot abort. A value of two words comes back in registers, which its [`Outcome`] would not.
#[inline]
fn in_registers<E: List, A>(body: impl FnOnce(ListEnv<'_, E>) -> Outcome<A>, env: ListEnv<'_, E>) -> A {
    finished(body(env))
}

/// Code that uses its evidence itself, and not through `.perform()`.
#[derive(Clone)]
pub struct Primitive<F, const IS_SHARED_OPERATION: bool = false>(pub(crate) F);

impl<E: List, A, F: FnOnce(Env<'_, E::Set>) -> Outcome<A>, const SHARED: bool> Code<E, A> for Primitive<F, SHARED> {
    const IS_SHARED_OPERATION: bool = SHARED;

    #[inline(always)]
    fn call(self, env: Env<'_, E::Set>) -> Outcome<A> {
        (self.0)(env)
    }
}

impl<E: List, A, H: Holes, F: FnOnce(ListEnv<'_, E>, HoleTree<H>) -> Outcome<A>> Code<E, A> for Filling<H, F> {
    #[inline(always)]
    fn call(self, env: Env<'_, E::Set>) -> Outcome<A> {
        (self.0)(ListEnv::new(&env), HoleTree(H::NEW))
    }
}

/// As `block`, for a declared list of effects.
#[inline(always)]
pub fn declare<E: Declarable, A, F: FnOnce(ListEnv<'_, E>) -> Outcome<A>>(_: Permit, body: F) -> Block<E, A, F> {
    Block(body, PhantomData)
}

/// Each method of a handler calls this, and `cargo graded` knows it by that. It also reads the names and the generic
/// arguments of the functions that make bodies and steps.
#[inline(always)]
pub fn handler_method() {}

/// The scope of a step that is inside no `expose!` or `conceal!`.
pub const OUTERMOST: PhantomData<Outermost> = PhantomData;

/// Where a body inside an `async` block leaves its abort.
#[derive(Default)]
pub struct Exit(Cell<Option<Abort>>);

impl Exit {
    /// Records `abort`. The result never completes.
    #[inline(always)]
    pub fn leave<A>(&self, abort: Abort) -> core::future::Pending<A> {
        self.0.set(Some(abort));
        core::future::pending()
    }
}

/// Runs a body inside an `async` block to its end.
#[inline(always)]
pub fn once<F: Future>(body: F, exit: &Exit) -> Outcome<F::Output> {
    match pin!(body).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => Ok(value),
        Poll::Pending => Err(exit.0.get().unwrap_or_else(|| stray_await())),
    }
}

#[cold]
fn stray_await() -> ! {
    panic!("a macro used `.await` in an ordinary effectful body: make the function `async`")
}
