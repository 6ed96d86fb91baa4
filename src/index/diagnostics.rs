//! The two bounds that reject programs: an effect that is not declared, and one that is not handled.

use crate::set::key::Choose;
use core::marker::PhantomData;
use typenum::{B0, B1};

/// No effect is missing, or none is left.
pub enum Nothing {}

/// The effect `X` is missing.
pub struct Lacking<X>(PhantomData<X>);

/// [`Nothing`] or [`Lacking`].
pub trait Verdict {
    /// The missing effect, or else `Later`.
    type Or<Later>;
    /// The same verdict, about `X`.
    type Blame<X>: Verdict;
    /// `B1` for [`Nothing`].
    type Allowed: Choose;
}

impl Verdict for Nothing {
    type Or<Later> = Later;
    type Blame<X> = Self;
    type Allowed = B1;
}

impl<Y> Verdict for Lacking<Y> {
    type Or<Later> = Y;
    type Blame<X> = Lacking<X>;
    type Allowed = B0;
}

/// `Self` is the first effect that a body lacks, or [`Nothing`]. Only the latter passes, so the error names the effect.
///
/// It fails in one of two stages. An effect of the user's fails [`BuiltInDeclared`], which has the general
/// message. A built-in one passes that, and fails [`SpelledDeclared`] with a message of its own. With one
/// stage, rustc would list every built-in effect under the general message.
pub trait Declared {}

impl<X> Declared for X where (): BuiltInDeclared<X, Same: SpelledDeclared> {}

/// The first stage of [`Declared`]. With `X` as `Self`, rustc would quote its declaration.
#[diagnostic::on_unimplemented(
    message = "effect `{X}` is not declared",
    label = "this performs `{X}`",
    note = "add `{X}` to the declared effects, or handle it here"
)]
pub trait BuiltInDeclared<X> {
    /// `X`. As a projection, it keeps the second stage from running when the first fails.
    type Same;
}

/// The second stage of [`Declared`].
pub trait SpelledDeclared {}

/// The first stage of `Handled`, which has the same two as [`Declared`]. With `X` as `Self`, rustc would quote its declaration.
#[diagnostic::on_unimplemented(
    message = "effect `{X}` is not handled",
    label = "this still has the effect `{X}`",
    note = "add `.handle({X}, handler)`, or `.allow` for a category; in an async body, give an adapter `async {{ work.perform() }}`"
)]
pub trait BuiltInHandled<X> {
    /// `X`.
    type Same;
}

/// The second stage of `Handled`.
pub trait SpelledHandled {}

/// Gives a trait of known sets the error for an effect variable that stands where one should.
macro_rules! expects_known_effects {
    ($item:item) => {
        #[diagnostic::on_unimplemented(
            message = "the effect variable `{Self}` is not declared",
            label = "this has the effects `{Self}`",
            note = "declare it as `#[effectful(..{Self})]`; to handle part of a stored computation, wrap it as `eff!({{ m.perform() }})` first",
            note = "a parameter of the impl whose name is longer than a letter is declared as `..impl {Self}`"
        )]
        $item
    };
}
pub(crate) use expects_known_effects;

/// Lets types through the first stages.
macro_rules! built_in {
    ($($name:ident $(<$label:ident>)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($label)?> $crate::index::diagnostics::BuiltInDeclared<$name<$($label)?>> for () {
            type Same = $name<$($label)?>;
        }

        #[diagnostic::do_not_recommend]
        impl<$($label)?> $crate::index::diagnostics::BuiltInHandled<$name<$($label)?>> for () {
            type Same = $name<$($label)?>;
        }
    )*};
}
pub(crate) use built_in;

built_in!(Nothing);
impl SpelledDeclared for Nothing {}
