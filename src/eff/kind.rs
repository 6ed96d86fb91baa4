//! The first digit of an effect's key. Keys of one kind have one length, so any two can be compared.

use crate::set::key::digit::{D0, D1, D2, D3, D4, D5, D6, D7, D8, D9, D10};

/// A label that was listed as if it were an effect.
pub type Bare<Key = ()> = D0<Key>;
/// `Ask<L>`.
pub type Ask<Key = ()> = D1<Key>;
/// Effects from `#[effect]` and `category!`.
pub type Declared<Key = ()> = D2<Key>;
/// `Finish<T>`.
pub type Finish<Key = ()> = D3<Key>;
/// `Load<L>` and `Store<L>`.
pub type Cell<Key = ()> = D4<Key>;
/// `Protected<X>`.
pub type Protected<Key = ()> = D5<Key>;
/// `Raise<L>`.
pub type Raise<Key = ()> = D6<Key>;
/// `Get<L>`, `Put<L>` and `State<L>`.
pub type State<Key = ()> = D7<Key>;
/// `Tell<L>`.
pub type Tell<Key = ()> = D8<Key>;
/// The category of effects that have none.
pub type Uncategorised<Key = ()> = D9<Key>;
/// Effect variables. They sort last, so a search that reaches one has passed every known effect.
pub type Variable<Key = ()> = D10<Key>;
