//! Deep immutability.

/// Nothing reachable from a value of this type can change while it is shared: Hemlock's `\&t`.
///
/// Derive it. Cells, locks, atomics, `&mut` and closures do not have it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not deeply immutable",
    label = "this may change while it is shared",
    note = "a message or a global holds no cell, lock or `&mut`; for a type of your own, add `#[derive(Immutable)]`"
)]
pub trait Immutable {
    /// Where the derive checks the fields.
    #[doc(hidden)]
    fn check_fields() {}
}

/// Compiles if `T` is immutable.
#[inline(always)]
pub const fn immutable<T: Immutable + ?Sized>() {}

macro_rules! immutable {
    ($([$($generics:tt)*] $ty:ty),* $(,)?) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Immutable for $ty {}
    )*};
    ($($ty:ty),* $(,)?) => { immutable!($([] $ty),*); };
}

immutable!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, bool, char, str, ());
immutable!(
    core::time::Duration,
    core::cmp::Ordering,
    core::convert::Infallible,
    core::net::IpAddr,
    core::net::SocketAddr
);

immutable! {
    [T: ?Sized] core::marker::PhantomData<T>,
    [T: Immutable + ?Sized] &T,
    [T: Immutable] [T],
    [T: Immutable, const N: usize] [T; N],
    [T: Immutable] Option<T>,
    [T: Immutable, E: Immutable] Result<T, E>,
    [T: Immutable] core::ops::Range<T>,
    [T: Immutable] core::ops::RangeInclusive<T>,
    [T: Immutable] super::Global<T>,
    [A: Immutable] (A,),
    [A: Immutable, B: Immutable] (A, B),
    [A: Immutable, B: Immutable, C: Immutable] (A, B, C),
    [A: Immutable, B: Immutable, C: Immutable, D: Immutable] (A, B, C, D),
    [A: Immutable, B: Immutable, C: Immutable, D: Immutable, E: Immutable] (A, B, C, D, E),
    [A: Immutable, B: Immutable, C: Immutable, D: Immutable, E: Immutable, F: Immutable] (A, B, C, D, E, F),
}

#[cfg(feature = "alloc")]
immutable! {
    [] alloc::string::String,
    [T: Immutable + ?Sized] alloc::boxed::Box<T>,
    [T: Immutable + ?Sized] alloc::rc::Rc<T>,
    [T: Immutable] alloc::vec::Vec<T>,
    [T: Immutable] alloc::collections::VecDeque<T>,
    [T: Immutable] alloc::collections::BTreeSet<T>,
    [K: Immutable, V: Immutable] alloc::collections::BTreeMap<K, V>,
}

#[cfg(feature = "std")]
immutable! {
    [] std::path::Path,
    [] std::path::PathBuf,
    [] std::ffi::OsStr,
    [] std::ffi::OsString,
    [] std::time::SystemTime,
    [] std::time::Instant,
    [T: Immutable + ?Sized] std::sync::Arc<T>,
    [T: Immutable] std::collections::HashSet<T>,
    [K: Immutable, V: Immutable] std::collections::HashMap<K, V>,
}
