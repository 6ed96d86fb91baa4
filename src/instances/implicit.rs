//! Implicit parameters (section 8 of the paper): some bound where a function is made, and the rest
//! where it is called. [`merge`] gives that to the reader effect; [`Product`] is the comonadic view.
//!
//! ```
//! use graded::instances::implicit::merge;
//! use graded::prelude::*;
//!
//! label!(X: i32);
//! label!(Y: i32);
//!
//! let sum = |z: i32| eff!(move { ask(X).perform() + ask(Y).perform() + z });
//! let with_x = merge::<Effects![Ask<X>], _>(sum).provide(X, 42).run();
//!
//! let call = with_x.call(1);
//! assert_effects!(call, [Ask<Y>]);
//! assert_eq!(call.provide(Y, 100).run(), 143);
//! ```

use crate::computation::base::Eff;
use crate::computation::body::block;
use crate::computation::frame::{Handler, leave_unchanged};
use crate::computation::install::{Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::effects::cell::ValueCell;
use crate::effects::reader::Ask;
use crate::effects::storage::Storage;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::index::label::Label;
use crate::monad::comonad::{Extend, GradedComonad, Subcoeffect, Zip};
use crate::record::{Halves, Joins, Pick, Record};
use crate::set::{HCons, HNil, Union};

/// Reads the parameters `Lexical` now, and gives a function that keeps those values for every call.
///
/// ```
/// # use graded::{instances::implicit::merge, prelude::*};
/// label!(Rate: u32);
///
/// let price = merge::<Effects![Ask<Rate>], _>(|n: u32| asks(Rate, move |rate| n * rate)).provide(Rate, 3).run();
/// assert_eq!(price.call(2).run(), 6);
/// ```
pub fn merge<Lexical: Parameters, F>(function: F) -> impl Eff<Lexical, Merged<Lexical, F>> {
    block(move |env| Ok(Merged { captured: Lexical::capture(env), function }))
}

/// The function `F`, with its values for the parameters `Lexical`.
pub struct Merged<Lexical: Parameters, F> {
    captured: Lexical::Values,
    function: F,
}

impl<Lexical: Parameters, F> Merged<Lexical, F> {
    /// Calls it. The result asks only for the parameters that were not captured.
    pub fn call<'a, A, M>(&'a self, argument: A) -> Installed<M, Captured<'a, Lexical>>
    where
        F: Fn(A) -> M,
        M: Install<Captured<'a, Lexical>>,
    {
        (self.function)(argument).install(Captured(&self.captured))
    }
}

/// A set of `Ask` effects whose values can be cloned.
// A record gives its values up for one run. These are kept, and lent to every call.
#[diagnostic::on_unimplemented(message = "only `Ask<..>` effects with `Clone` values can be captured, not `{Self}`")]
#[doc(hidden)]
pub trait Parameters: EffectSet {
    /// Their values.
    #[doc(hidden)]
    type Values;

    /// Clones the values out of the evidence.
    #[doc(hidden)]
    fn capture(env: Env<'_, Self>) -> Self::Values;

    /// Calls `body` with evidence for the values.
    #[doc(hidden)]
    fn lend<R>(values: &Self::Values, body: impl FnOnce(Env<'_, Self>) -> R) -> R;

    #[doc(hidden)]
    #[cfg(feature = "async")]
    fn link<'h>(values: &'h Self::Values, linker: &mut impl Linker<'h>)
    where
        Self: 'h;
}

#[diagnostic::do_not_recommend]
impl Parameters for HNil {
    type Values = ();

    fn capture(_: Env<'_, Self>) {}

    fn lend<R>((): &(), body: impl FnOnce(Env<'_, Self>) -> R) -> R {
        body(Env::EMPTY)
    }

    #[cfg(feature = "async")]
    fn link<'h>((): &'h (), _: &mut impl Linker<'h>)
    where
        Self: 'h,
    {
    }
}

#[diagnostic::do_not_recommend]
impl<L: Label<Value: Clone>, T: Parameters> Parameters for HCons<Ask<L>, T> {
    type Values = (ValueCell<L::Value>, T::Values);

    fn capture(env: Env<'_, Self>) -> Self::Values {
        (ValueCell::new(env.0.head.read(Clone::clone)), T::capture(Env(env.0.tail)))
    }

    fn lend<R>((head, tail): &Self::Values, body: impl FnOnce(Env<'_, Self>) -> R) -> R {
        T::lend(tail, |tail| body(tail.prepend(Env::one(&Storage::Cell(head)))))
    }

    #[cfg(feature = "async")]
    fn link<'h>((head, tail): &'h Self::Values, linker: &mut impl Linker<'h>)
    where
        Self: 'h,
    {
        crate::effects::storage::link_place::<Ask<L>>(Storage::Cell(head), linker);
        T::link(tail, linker);
    }
}

mod captured {
    /// The handler that answers with captured values.
    pub struct Captured<'a, Lexical: super::Parameters>(pub(super) &'a Lexical::Values);
}
use captured::Captured;

impl<Lexical: Parameters> Handler for Captured<'_, Lexical> {
    type Handles = Lexical;
    type Needs = HNil;

    fn serve<R>(&self, _: Env<'_, HNil>, body: impl FnOnce(Env<'_, Lexical>) -> Outcome<R>) -> Outcome<R> {
        Lexical::lend(self.0, body)
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, _: K::Chain, linker: &mut K) {
        Lexical::link(self.0, linker);
    }
}

leave_unchanged!([Lexical: Parameters] Captured<'_, Lexical>;);

/// The comonad of [`Product`].
///
/// ```
/// # use graded::{Fields, instances::implicit::*, label, monad::comonad::*, record};
/// label!(X: i32);
///
/// let input = Product { value: 1, context: record![X = 2] };
/// let add = |input: Product<Fields![X], i32>| input.value + input.context.get(X);
/// assert_eq!(Products::extract(<Products as Extend<Fields![], _>>::extend(input, add)), 3);
/// ```
pub enum Products {}

/// A value with the implicit parameters `S`, a set of [`Fields!`](crate::Fields).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Product<S, A> {
    /// The value.
    pub value: A,
    /// The parameters.
    pub context: Record<S>,
}

impl GradedComonad for Products {
    type Unit = HNil;
    type Of<S, A> = Product<S, A>;

    fn extract<A>(input: Product<HNil, A>) -> A {
        input.value
    }
}

impl<S: Halves<T>, T> Extend<S, T> for Products {
    type Sum = Union<S, T>;

    fn extend<A, B>(input: Product<Self::Sum, A>, f: impl FnOnce(Product<T, A>) -> B) -> Product<S, B> {
        let (context, needed) = input.context.split();
        Product { value: f(Product { value: input.value, context: needed }), context }
    }
}

/// Where both contexts have a parameter, the left one, the declaration site's, wins.
impl<S: Joins<T>, T> Zip<S, T> for Products {
    type Merged = Union<S, T>;

    fn zip<A, B>(left: Product<S, A>, right: Product<T, B>) -> Product<Self::Merged, (A, B)> {
        Product { value: (left.value, right.value), context: left.context.union(right.context) }
    }
}

impl<S, T: Pick<S>> Subcoeffect<S, T> for Products {
    fn sub<A>(input: Product<S, A>) -> Product<T, A> {
        Product { value: input.value, context: input.context.subset() }
    }
}
