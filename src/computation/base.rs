//! The trait that every computation implements, and the adapters that its methods return.

use super::frame::{Frame, Leave, Widen};
use crate::index::abort::Outcome;
use crate::index::combine::{Both, Combine, Handled, Unionable};
use crate::index::effect::{EffectSet, Env, List};
use crate::index::seal::Seal;
use crate::index::subset::Subset;
use crate::monad::sequence::Then;
use crate::set::Union;
#[cfg(feature = "alloc")]
use {alloc::boxed::Box, core::marker::PhantomData};

/// A description of work that has the effects [`Effects`](Self::Effects) and gives an
/// [`Output`](Self::Output).
///
/// Like a future it is lazy: nothing happens until it is [performed](Self::perform) in an effectful
/// body, or [run](Self::run) once every effect has a handler. Signatures name it as [`Eff`].
///
/// Make one with [`#[effectful]`](macro@crate::effectful), [`eff!`](crate::eff!),
/// [`do_!`](crate::do_) or the methods below. It cannot be implemented by hand.
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an ordinary computation",
    label = "expected a computation",
    note = "a step with a grade, such as `tick(1)`, goes in a `do_!` block; wrap a plain value in `pure(..)`; if this is a handler's method, put `#[handler]` on its impl",
    note = "an async computation can be performed only in an `#[effectful(..)] async fn` or `eff!(async {{ .. }})`, and there in no ordinary closure"
)]
pub trait Computation: Sized {
    /// The index: the set of effects that it may perform.
    type Effects: EffectSet;
    /// What it returns.
    type Output;

    /// The index as it was written, which rustc checks faster.
    #[doc(hidden)]
    type Listed: List<Set = Self::Effects>;

    #[doc(hidden)]
    const SEAL: Seal;

    /// Whether this is just one operation of a user's effect, and takes `&self`.
    #[doc(hidden)]
    const IS_SHARED_OPERATION: bool = false;

    /// Runs with the given handlers.
    #[doc(hidden)]
    fn run_in(self, env: Env<'_, Self::Effects>) -> Outcome<Self::Output>;

    /// Runs `self`, then the computation that `next` makes from its output. The index is the union.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Count: u64);
    /// let step = get(Count).bind(|n| put(Count, n + 1));
    /// assert_effects!(step, [State<Count>]);
    /// assert_eq!(step.with_state(Count, 1).run(), ((), 2));
    /// ```
    #[inline(always)]
    fn bind<N, K>(self, next: K) -> Composed<Bound<Self, K>, Union<Self::Effects, N::Effects>, N::Output>
    where
        N: Computation,
        K: FnOnce(Self::Output) -> N,
        Self::Effects: Combine<N::Effects>,
    {
        bound(self, next)
    }

    /// Runs `self`, drops its output, and runs `next`.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Count: u64);
    /// assert_eq!(put(Count, 2).then(get(Count)).with_state(Count, 0).run(), (2, 2));
    /// ```
    #[inline(always)]
    fn then<N>(self, next: N) -> Composed<Bound<Self, Always<N>>, Union<Self::Effects, N::Effects>, N::Output>
    where
        N: Computation,
        Self::Effects: Combine<N::Effects>,
    {
        bound(self, Always(next))
    }

    /// Applies a plain function to the output.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// assert_eq!(pure(20).map(|n| n + 1).run(), 21);
    /// ```
    #[inline(always)]
    fn map<B, F: FnOnce(Self::Output) -> B>(self, f: F) -> Composed<Mapped<Self, F>, Self::Effects, B> {
        mapped(self, f)
    }

    /// Subeffecting: the same computation at the larger index `E`.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Count: u64);
    /// fn peek() -> impl Eff<Effects![State<Count>], u64> {
    ///     get(Count).sub::<Effects![State<Count>]>()
    /// }
    /// assert_eq!(peek().with_state(Count, 4).run(), (4, 4));
    /// ```
    #[inline(always)]
    fn sub<E: EffectSet>(self) -> Composed<Framed<Self, Widen<E>>, E, Self::Output>
    where
        Self::Effects: Subset<E>,
    {
        framed(self, Widen::default())
    }

    /// Moves the computation to the heap, which gives it a type that can be named.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// let either: BoxEff<'_, Effects![], u8> = if 1 > 2 { pure(0).boxed() } else { pure(1).map(|n| n + 1).boxed() };
    /// assert_eq!(either.run(), 2);
    /// ```
    #[cfg(feature = "alloc")]
    fn boxed<'a>(self) -> BoxEff<'a, Self::Effects, Self::Output>
    where
        Self: 'a,
    {
        BoxEff::new(self)
    }

    /// Runs the computation. It compiles only when every effect has been handled.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Port: u16);
    /// assert_eq!(ask(Port).provide(Port, 80).run(), 80);
    /// ```
    #[inline(always)]
    #[rustfmt::skip] // Errors quote the signature.
    fn run(self) -> Self::Output where Self::Effects: Handled {
        finished(self.run_in(Self::Effects::empty()))
    }

    /// Runs the computation as one step of an effectful body, and gives its output.
    ///
    /// `#[effectful]`, `#[handler]` and `eff!` rewrite this call. Anywhere else it does not compile.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Port: u16);
    /// assert_eq!(eff!({ ask(Port).perform() + 1 }).provide(Port, 80).run(), 81);
    /// ```
    fn perform(&self) -> Self::Output
    where
        Self::Output: InEffectfulBody,
    {
        Self::Output::impossible()
    }
}

/// The value of a computation that had no handler to abort to.
#[inline(always)]
pub(crate) fn finished<A>(outcome: Outcome<A>) -> A {
    match outcome {
        Ok(value) => value,
        Err(_) => panic!("an abort outlived its handler: a continuation was resumed elsewhere during a clean-up"),
    }
}

/// Implemented by nothing: the macros remove every `.perform()` that is allowed.
#[diagnostic::on_unimplemented(
    message = "`.perform()` is allowed only in an effectful body",
    label = "this is in a plain function, or in the text of a macro",
    note = "mark the function `#[effectful(..)]`; in a macro, write `graded::perform!(..)`",
    note = "outside any effectful body, add handlers and call `.run()`"
)]
pub trait InEffectfulBody {
    /// Stands for the missing evidence.
    fn impossible() -> !;
}

/// A [`Computation`] with index `E` and output `A`, written `impl Eff<E, A>`.
///
/// ```
/// # use graded::prelude::*;
/// label!(Port: u16);
///
/// fn next_port() -> impl Eff<Effects![Ask<Port>], u16> {
///     asks(Port, |port| port + 1)
/// }
///
/// assert_eq!(next_port().provide(Port, 80).run(), 81);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation with the expected effects and output",
    note = "wrap a plain value in `pure(..)`; widen a smaller index with `.sub::<Effects![..]>()`; for async work, see `graded::task`"
)]
pub trait Eff<E, A>: Computation<Effects = E, Output = A> {}

impl<M: Computation> Eff<M::Effects, M::Output> for M {}

/// What an [`#[effectful]`](macro@crate::effectful) function returns: `impl Performs<(X, Y), Output = A>` is an
/// `impl Eff<Effects![X, Y], A>`.
///
/// It keeps the effects as they were listed, which spares rustc sorting them at every call. In your own
/// signatures, write [`Eff`].
#[diagnostic::on_unimplemented(
    message = "this does not list the effects `{L}`, as the trait's default body does",
    label = "expected `#[effectful(..)]` with those effects",
    note = "a function with a default body and no `self` is overridden with the same names, in any order"
)]
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub trait Performs<L: List>: Computation<Listed = L, Effects = L::Set> {}

/// A computation made of the parts `P`, with index `E` and output `A`.
///
/// The index is a parameter and the step a function pointer, so the impl of [`Computation`] has no
/// bounds on the parts. If it had, rustc would prove the whole chain again at every link, in
/// exponential time. The optimiser sees the pointer as a constant.
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub struct Composed<P, E: EffectSet, A> {
    pub(crate) parts: P,
    step: fn(P, Env<'_, E>) -> Outcome<A>,
}

impl<P, E: EffectSet, A> Composed<P, E, A> {
    #[inline(always)]
    pub(crate) fn new(parts: P, step: fn(P, Env<'_, E>) -> Outcome<A>) -> Self {
        Self { parts, step }
    }
}

impl<P: Clone, E: EffectSet, A> Clone for Composed<P, E, A> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::new(self.parts.clone(), self.step)
    }
}

#[diagnostic::do_not_recommend]
impl<P, E: EffectSet, A> Computation for Composed<P, E, A> {
    type Effects = E;
    type Output = A;
    type Listed = E::Listed;
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn run_in(self, env: Env<'_, E>) -> Outcome<A> {
        (self.step)(self.parts, env)
    }
}

/// The parts of a bind: `M`, and the continuation `K`.
///
/// What `K` returns is already part of its type. Naming it again would double the type at each bind.
#[derive(Clone)]
pub struct Bound<M, K>(M, K);

#[inline(always)]
pub(crate) fn bound<M, N, K>(first: M, rest: K) -> Composed<Bound<M, K>, Both<M::Effects, N::Effects>, N::Output>
where
    M: Computation<Effects: Unionable<N::Effects>>,
    N: Computation,
    K: Then<M::Output, Next = N>,
{
    Composed::new(
        Bound(first, rest),
        #[inline(always)]
        |Bound(first, rest), env| {
            let (left, right) = <M::Effects as Unionable<N::Effects>>::halves(env);
            let next = rest.resume(first.run_in(left)?);
            next.run_in(right)
        },
    )
}

/// The continuation that ignores its argument.
#[derive(Clone, Copy)]
pub struct Always<N>(pub(crate) N);

impl<A, N> Then<A> for Always<N> {
    type Next = N;

    #[inline(always)]
    fn resume(self, _: A) -> N {
        self.0
    }
}

/// The parts of a map.
#[derive(Clone)]
pub struct Mapped<M, F>(M, F);

#[inline(always)]
pub(crate) fn mapped<M, B, F>(computation: M, f: F) -> Composed<Mapped<M, F>, M::Effects, B>
where
    M: Computation,
    F: FnOnce(M::Output) -> B,
{
    Composed::new(
        Mapped(computation, f),
        #[inline(always)]
        |Mapped(computation, f), env| computation.run_in(env).map(f),
    )
}

/// The parts of a computation in a frame.
#[derive(Clone)]
pub struct Framed<M, F>(pub(crate) M, F);

#[inline(always)]
pub(crate) fn framed<M, F>(computation: M, frame: F) -> Composed<Framed<M, F>, F::Effects, F::Output>
where
    M: Computation,
    F: Frame<M::Effects> + Leave<M::Output>,
{
    // A closure would become a pointer to a shim, which LLVM may leave out of line.
    #[inline(always)]
    fn step<M, F>(Framed(computation, frame): Framed<M, F>, env: Env<'_, F::Effects>) -> Outcome<F::Output>
    where
        M: Computation,
        F: Frame<M::Effects> + Leave<M::Output>,
    {
        let outcome = frame.enter(
            env,
            #[inline(always)]
            move |env| computation.run_in(env),
        );
        frame.leave(outcome)
    }
    Composed::new(Framed(computation, frame), step)
}

/// A computation on the heap, for fields, collections and `dyn` traits. [`Computation::boxed`] makes one.
///
/// ```
/// # use graded::prelude::*;
/// label!(Count: u64);
/// type Counting = Effects![State<Count>];
///
/// let steps: Vec<BoxEff<'_, Counting, ()>> = vec![
///     put(Count, 20).sub::<Counting>().boxed(),
///     modify(Count, |n| *n += 1).boxed(),
/// ];
/// let all = eff!({ for step in steps { step.perform() } });
/// assert_eq!(all.with_state(Count, 0).run(), ((), 21));
/// ```
///
/// The last parameter is only for [`borrowing`](crate::combinators::borrowing). Leave it out.
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
#[cfg(feature = "alloc")]
pub struct BoxEff<'a, E, A, Locals: 'a = &'static ()>(Box<dyn Erased<E, A> + 'a>, PhantomData<Locals>);

/// The bound on `E` sits on the method, so a type that holds a [`BoxEff`] needs none.
#[cfg(feature = "alloc")]
trait Erased<E, A> {
    fn run_boxed(self: Box<Self>, env: Env<'_, E>) -> Outcome<A>
    where
        E: EffectSet;
}

#[cfg(feature = "alloc")]
impl<E: EffectSet, A, M: Computation<Effects = E, Output = A>> Erased<E, A> for M {
    fn run_boxed(self: Box<Self>, env: Env<'_, E>) -> Outcome<A> {
        (*self).run_in(env)
    }
}

#[cfg(feature = "alloc")]
impl<'a, E: EffectSet, A> BoxEff<'a, E, A> {
    pub(crate) fn new(computation: impl Computation<Effects = E, Output = A> + 'a) -> Self {
        Self(Box::new(computation), PhantomData)
    }
}

#[diagnostic::do_not_recommend]
#[cfg(feature = "alloc")]
impl<E: EffectSet, A, Locals> Computation for BoxEff<'_, E, A, Locals> {
    type Effects = E;
    type Output = A;
    type Listed = E::Listed;
    const SEAL: Seal = Seal;

    #[inline]
    fn run_in(self, env: Env<'_, E>) -> Outcome<A> {
        self.0.run_boxed(env)
    }
}
