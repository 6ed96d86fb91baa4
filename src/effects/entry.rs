//! The entries of an attribute's effect list.
//!
//! An entry that is not an effect would fail in the signature, in every step of the body and in every
//! caller. So the likely mistakes, a bare label and missing or needless dots, are given a meaning
//! that raises no error, and [`Declarable`] reports them once.

use super::label::Label;
use crate::eff::evidence::{Effect, EffectSet, Uncategorised};
use crate::eff::kind;
use crate::eff::list::{Joined, List, Spliced};
use crate::eff::scope::Unconcealable;
use crate::eff::verdict::{SpelledDeclared, SpelledHandled, built_in};
use crate::set::Member;
use core::marker::PhantomData;

/// Stands for the bare label `L`. It allows every effect on `L`, and needs no declaration or handler.
pub struct Bare<L>(PhantomData<L>);

#[diagnostic::do_not_recommend]
impl<L: Label> Member for Bare<L> {
    type Key = kind::BareKey<L::Key>;
}

crate::__marker!([L: Label] Bare<L>, Uncategorised, Unconcealable);

built_in!(Bare<L>);
impl<L> SpelledDeclared for Bare<L> {}
impl<L> SpelledHandled for Bare<L> {}

/// An entry that is written correctly.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an effect",
    label = "expected an effect",
    note = "a label needs a verb: `State<..>`, `Get<..>`, `Put<..>`, `Ask<..>`, `Tell<..>` or `Raise<..>`",
    note = "a set of effects is spliced with two dots, as in `..Group`, and nothing else is"
)]
pub trait IsEffect {}

#[diagnostic::do_not_recommend]
impl<X: Effect> IsEffect for X {}

#[diagnostic::do_not_recommend]
impl<G: EffectSet> IsEffect for Spliced<G> {}

/// A list whose entries are all written correctly.
pub trait Listable {}

impl<L: Listable, R: Listable> Listable for Joined<L, R> {}

macro_rules! tuples {
    () => {
        impl Listable for () {}
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: IsEffect $(, $rest: IsEffect)*> Listable for ($first, $($rest,)*) {}
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H);

/// A list that a body can declare. With one impl, it keeps rustc from listing every tuple under an error.
pub trait Declarable: List {}

impl<L: List + Listable> Declarable for L {}

/// Compiles if the list `L` is written correctly.
#[inline(always)]
pub const fn declarable<L: Declarable>() {}
