//! The reads and the writes of a set of effects on variables (section 6 of the paper).

use super::reader::Ask;
use super::state::{Get, Put, State};
use super::writer::Tell;
use crate::set::{HCons, HNil};

/// The reads in `E`: its `Get` and `Ask`, and a `Get` for each `State`.
///
/// ```
/// use graded::effects::{Reads, Writes};
/// use graded::prelude::*;
/// use static_assertions::assert_type_eq_all;
///
/// label!(A: u8);
/// label!(B: u8);
/// type Both = Effects![State<A>, Put<B>];
///
/// assert_type_eq_all!(Reads<Both>, Effects![Get<A>]);
/// assert_type_eq_all!(Writes<Both>, Effects![Put<A>, Put<B>]);
/// ```
pub type Reads<E> = <E as Accesses>::Read;

/// The writes in `E`: its `Put` and `Tell`, and a `Put` for each `State`.
pub type Writes<E> = <E as Accesses>::Written;

/// A set of effects on variables. It is the operator behind [`Reads`] and [`Writes`].
#[diagnostic::on_unimplemented(message = "`{Self}` has an effect that is not a read or a write of a variable")]
#[doc(hidden)]
pub trait Accesses {
    /// Its reads.
    type Read;
    /// Its writes.
    type Written;
}

impl Accesses for HNil {
    type Read = Self;
    type Written = Self;
}

macro_rules! accesses {
    ($($effect:ident => $read:ty, $written:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<L, T: Accesses> Accesses for HCons<$effect<L>, T> {
            type Read = $read;
            type Written = $written;
        }
    )*};
}

accesses! {
    Get => HCons<Get<L>, T::Read>, T::Written;
    Ask => HCons<Ask<L>, T::Read>, T::Written;
    Put => T::Read, HCons<Put<L>, T::Written>;
    Tell => T::Read, HCons<Tell<L>, T::Written>;
    State => HCons<Get<L>, T::Read>, HCons<Put<L>, T::Written>;
}
