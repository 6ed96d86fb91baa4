//! The entries of an attribute's effect list.
//!
//! An entry that is not an effect would fail in the signature, in every step of the body and in every
//! caller. So the two likely mistakes, a bare label and a group without its dots, are given a meaning
//! that raises no error, and [`effect`] reports them once.

use super::label::Label;
use crate::eff::evidence::{Effect, Uncategorised};
use crate::eff::kind;
use crate::eff::scope::Unconcealable;
use crate::eff::verdict::{SpelledDeclared, SpelledHandled, built_in};
use crate::set::{HCons, HNil, Member, One};
use core::marker::PhantomData;

/// The set that the entry `X` stands for.
pub type Only<X> = <X as Entry>::Set;

/// Something that may be written in an effect list.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an effect",
    label = "expected an effect",
    note = "an effect is built in, such as `State<Label>`, or is declared with `#[effect]`"
)]
pub trait Entry {
    /// The set that it stands for.
    type Set;
}

#[diagnostic::do_not_recommend]
impl<X: Member> Entry for X {
    type Set = One<X>;
}

#[diagnostic::do_not_recommend]
impl Entry for HNil {
    type Set = Self;
}

#[diagnostic::do_not_recommend]
impl<H, T> Entry for HCons<H, T> {
    type Set = Self;
}

/// Stands for the bare label `L`. It allows every effect on `L`, and needs no declaration or handler.
pub struct Bare<L>(PhantomData<L>);

#[diagnostic::do_not_recommend]
impl<L: Label> Member for Bare<L> {
    type Key = kind::Bare<L::Key>;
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
    note = "a set of effects is spliced with two dots: `..Group`"
)]
pub trait IsEffect {}

#[diagnostic::do_not_recommend]
impl<X: Effect> IsEffect for X {}

/// Compiles if `X` is an effect.
#[inline(always)]
pub const fn effect<X: IsEffect>() {}
