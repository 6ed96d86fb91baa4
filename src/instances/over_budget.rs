//! What counts as a cost, and the error for one that is over its budget.
//!
//! Rustc prints a typenum number in binary, and a constant in decimal. So each number is converted to decimal digits,
//! each of them a constant, and a message for that many digits prints them side by side. A cost of five digits
//! or more gets a message without numbers.

use typenum::{B0, B1, Bit, UInt, UTerm};

/// A typenum number without leading zeros. Typenum takes a longer number for a larger one, so they could hide a cost.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a cost", note = "write a typenum number, such as `U3`")]
pub trait Number {}

#[diagnostic::do_not_recommend]
impl Number for UTerm {}

#[diagnostic::do_not_recommend]
impl Number for UInt<UTerm, B1> {}

#[diagnostic::do_not_recommend]
impl<U, B, Last: Bit> Number for UInt<UInt<U, B>, Last> where UInt<U, B>: Number {}

/// `Self` says whether `N` is within `Budget`.
pub trait BudgetAllows<N, Budget> {}

#[diagnostic::do_not_recommend]
impl<N, Budget> BudgetAllows<N, Budget> for B1 {}

impl<N: Decimal<Digits: Exceeds<Budget::Digits>>, Budget: Decimal> BudgetAllows<N, Budget> for B0 {}

pub struct Digit<const N: u8>;

/// A number as digits: 12 is `(((), Digit<1>), Digit<2>)`.
pub trait Decimal {
    type Digits;
}

impl Decimal for UTerm {
    type Digits = ((), Digit<0>);
}

impl<U: Decimal<Digits: Doubled<B>>, B> Decimal for UInt<U, B> {
    type Digits = <U::Digits as Doubled<B>>::Digits;
}

/// Twice the digits `Self`, plus the bit `Carry`.
pub trait Doubled<Carry> {
    type Digits;
}

impl Doubled<B0> for () {
    type Digits = ();
}

impl Doubled<B1> for () {
    type Digits = ((), Digit<1>);
}

macro_rules! doubled {
    ($carry:ident: $($digit:literal)*) => {$(
        impl<Rest: Doubled<$carry>> Doubled<B0> for (Rest, Digit<$digit>) {
            type Digits = (Rest::Digits, Digit<{ ($digit + $digit) % 10 }>);
        }

        impl<Rest: Doubled<$carry>> Doubled<B1> for (Rest, Digit<$digit>) {
            type Digits = (Rest::Digits, Digit<{ ($digit + $digit) % 10 + 1 }>);
        }
    )*};
}

doubled!(B0: 0 1 2 3 4);
doubled!(B1: 5 6 7 8 9);

/// Never holds. Its impls only choose the message.
pub trait Exceeds<Budget> {}

/// Has no impls.
#[diagnostic::on_unimplemented(message = "this computation costs more than its budget", label = "over budget")]
pub trait Affords {}

impl<Rest, A, B, C, D, E, Budget> Exceeds<Budget> for (((((Rest, A), B), C), D), E) where Rest: Affords {}

macro_rules! messages {
    (@digits $done:ty;) => { $done };
    (@digits $done:ty; $next:ident $($rest:ident)*) => { messages!(@digits ($done, Digit<$next>); $($rest)*) };
    ($($name:ident [$($cost:ident)*] [$($budget:ident)*] $message:literal)*) => {$(
        /// Has no impls.
        #[diagnostic::on_unimplemented(message = $message, label = "over budget", note = "raise the budget or remove steps")]
        pub trait $name<$(const $cost: u8,)* $(const $budget: u8),*> {}

        impl<$(const $cost: u8,)* $(const $budget: u8),*> Exceeds<messages!(@digits (); $($budget)*)>
            for messages!(@digits (); $($cost)*)
        where
            (): $name<$($cost,)* $($budget),*>,
        {
        }
    )*};
}

messages! {
    Affords11 [A] [W] "this computation costs {A}, and its budget is {W}"
    Affords21 [A B] [W] "this computation costs {A}{B}, and its budget is {W}"
    Affords22 [A B] [W X] "this computation costs {A}{B}, and its budget is {W}{X}"
    Affords31 [A B C] [W] "this computation costs {A}{B}{C}, and its budget is {W}"
    Affords32 [A B C] [W X] "this computation costs {A}{B}{C}, and its budget is {W}{X}"
    Affords33 [A B C] [W X Y] "this computation costs {A}{B}{C}, and its budget is {W}{X}{Y}"
    Affords41 [A B C D] [W] "this computation costs {A}{B}{C}{D}, and its budget is {W}"
    Affords42 [A B C D] [W X] "this computation costs {A}{B}{C}{D}, and its budget is {W}{X}"
    Affords43 [A B C D] [W X Y] "this computation costs {A}{B}{C}{D}, and its budget is {W}{X}{Y}"
    Affords44 [A B C D] [W X Y Z] "this computation costs {A}{B}{C}{D}, and its budget is {W}{X}{Y}{Z}"
}
