//! The first digit of an effect's key. Keys of one kind have one length, so any two can be compared.

use crate::set::key::Digit;
use typenum::{U0, U1, U2, U3, U4, U5, U6, U7, U8, U9, U10};

/// A label that was listed as if it were an effect.
pub type Bare<Key = ()> = Digit<U0, Key>;
/// `Ask<L>`.
pub type Ask<Key = ()> = Digit<U1, Key>;
/// Effects from `#[effect]` and `category!`.
pub type Declared<Key = ()> = Digit<U2, Key>;
/// `Finish<T>`.
pub type Finish<Key = ()> = Digit<U3, Key>;
/// `Load<L>` and `Store<L>`.
pub type Cell<Key = ()> = Digit<U4, Key>;
/// `Protected<X>`.
pub type Protected<Key = ()> = Digit<U5, Key>;
/// `Raise<L>`.
pub type Raise<Key = ()> = Digit<U6, Key>;
/// `Get<L>`, `Put<L>` and `State<L>`.
pub type State<Key = ()> = Digit<U7, Key>;
/// `Tell<L>`.
pub type Tell<Key = ()> = Digit<U8, Key>;
/// The category of effects that have none.
pub type Uncategorised<Key = ()> = Digit<U9, Key>;
/// Effect variables. They sort last, so a search that reaches one has passed every known effect.
pub type Variable<Key = ()> = Digit<U10, Key>;
