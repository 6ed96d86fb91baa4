//! The first digit of an effect's key. Keys of one kind have one shape, so any two can be compared.

use crate::set::key::Digit;
use typenum::{U0, U1, U2, U3, U4, U5, U6, U7, U8, U9, U10};

/// A label that was listed as if it were an effect.
pub type Bare = Digit<U0>;
/// `Ask<L>`.
pub type Ask = Digit<U1>;
/// Effects from `#[effect]` and `category!`.
pub type Declared = Digit<U2>;
/// `Finish<T>`.
pub type Finish = Digit<U3>;
/// `Load<L>` and `Store<L>`.
pub type Cell = Digit<U4>;
/// `Protected<X>`.
pub type Protected = Digit<U5>;
/// `Raise<L>`.
pub type Raise = Digit<U6>;
/// `Get<L>`, `Put<L>` and `State<L>`.
pub type State = Digit<U7>;
/// `Tell<L>`.
pub type Tell = Digit<U8>;
/// The category of effects that have none.
pub type Uncategorised = Digit<U9>;
/// Effect variables. They sort last, so a search that reaches one has passed every known effect.
pub type Variable = Digit<U10>;

/// The rest of the key, for a kind with one member.
pub type Sole = Digit<U0>;
