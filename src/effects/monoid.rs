//! What `tell` can add to.

/// What an accumulator can hold: numbers add, strings and collections append, tuples go by field.
///
/// `combine` must be associative, with `empty` as its identity. Unlike frunk's monoid, it works in
/// place and needs no `Clone`.
///
/// ```
/// # use graded::{effects::Monoid, prelude::*};
/// struct Highest(u32);
///
/// impl Monoid for Highest {
///     fn empty() -> Self {
///         Self(0)
///     }
///
///     fn combine(&mut self, later: Self) {
///         self.0 = self.0.max(later.0);
///     }
/// }
///
/// label!(Peak: Highest);
/// assert_eq!(tell(Peak, Highest(7)).then(tell(Peak, Highest(3))).listen(Peak).run().1.0, 7);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be accumulated by `Tell`",
    note = "implement `graded::effects::Monoid` for it, or collect the values in a `Vec`"
)]
pub trait Monoid {
    /// The value before anything is told.
    fn empty() -> Self;
    /// Adds `later` after `self`.
    fn combine(&mut self, later: Self);
}

macro_rules! adding {
    ($($number:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Monoid for $number {
            #[inline(always)]
            fn empty() -> Self {
                Self::default()
            }

            #[inline(always)]
            fn combine(&mut self, later: Self) {
                *self += later;
            }
        }
    )*};
}

adding!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, core::time::Duration);

macro_rules! by_field {
    ($(($($field:ident $index:tt),*);)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($field: Monoid),*> Monoid for ($($field,)*) {
            fn empty() -> Self {
                ($($field::empty(),)*)
            }

            fn combine(&mut self, later: Self) {
                $(self.$index.combine(later.$index);)*
            }
        }
    )*};
}

by_field! {
    (A 0, B 1);
    (A 0, B 1, C 2);
}

#[cfg(feature = "alloc")]
mod collections {
    use super::Monoid;
    use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
    use alloc::{string::String, vec::Vec};

    #[diagnostic::do_not_recommend]
    impl Monoid for String {
        fn empty() -> Self {
            Self::new()
        }

        fn combine(&mut self, later: Self) {
            self.push_str(&later);
        }
    }

    /// In a map, a later value replaces an earlier one with the same key.
    macro_rules! extending {
        ($([$($generics:tt)*] $collection:ty;)*) => {$(
            #[diagnostic::do_not_recommend]
            impl<$($generics)*> Monoid for $collection {
                fn empty() -> Self {
                    Self::default()
                }

                fn combine(&mut self, later: Self) {
                    self.extend(later);
                }
            }
        )*};
    }

    extending! {
        [T] Vec<T>;
        [T] VecDeque<T>;
        [T] LinkedList<T>;
        [T: Ord] BinaryHeap<T>;
        [T: Ord] BTreeSet<T>;
        [K: Ord, V] BTreeMap<K, V>;
    }

    #[cfg(feature = "std")]
    extending! {
        [T: Eq + core::hash::Hash, S: core::hash::BuildHasher + Default] std::collections::HashSet<T, S>;
        [K: Eq + core::hash::Hash, V, S: core::hash::BuildHasher + Default] std::collections::HashMap<K, V, S>;
    }
}
