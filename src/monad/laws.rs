//! The three laws, as a check for any instance.

/// Asserts the three graded-monad laws for one choice of inputs.
///
/// The two sides of each law must have the same index, which is checked at compile time, and be
/// observed as equal, which is checked at run time. The arguments are evaluated anew for each use,
/// so they need not be `Clone`. Call it in a loop over generated inputs for a property test.
///
/// - `value` is accepted by `f`, and so is the value of `m`; `g` accepts the value of `f`.
/// - `observe` turns a computation into something with `PartialEq` and `Debug`.
///
/// ```
/// use graded::prelude::*;
///
/// label!(Count: u64);
///
/// graded::assert_laws! {
///     monad: graded::Effectful,
///     value: 3,
///     m: get(Count),
///     f: |n: u64| modify(Count, move |count| { *count += n; *count }),
///     g: |n: u64| put(Count, n * 2),
///     observe: |m| m.with_state(Count, 1).run(),
/// }
/// ```
///
/// # Panics
///
/// With the name of the first law that fails.
#[macro_export]
macro_rules! assert_laws {
    (
        monad: $monad:ty,
        value: $value:expr,
        m: $m:expr,
        f: $f:expr,
        g: $g:expr,
        observe: |$observed:ident| $observation:expr $(,)?
    ) => {{
        use $crate::monad::{GradedMonad, bind};
        $crate::assert_laws!(@law "left identity", $observed, $observation,
            bind(<$monad as GradedMonad>::pure($value), $f),
            $crate::monad::Then::resume($f, $value));
        $crate::assert_laws!(@law "right identity", $observed, $observation,
            bind($m, <$monad as GradedMonad>::pure),
            $m);
        $crate::assert_laws!(@law "associativity", $observed, $observation,
            bind(bind($m, $f), $g),
            bind($m, move |value| bind($crate::monad::Then::resume($f, value), $g)));
    }};
    (@law $name:literal, $observed:ident, $observation:expr, $left:expr, $right:expr) => {{
        let (left, right) = ($left, $right);
        $crate::__private::same_index(&left, &right);
        let left = { let $observed = left; $observation };
        let right = { let $observed = right; $observation };
        ::core::assert_eq!(left, right, "the law of {} does not hold", $name);
    }};
}
