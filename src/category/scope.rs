//! The scope macros. The body around one finds it by name, and rewrites what is inside.

/// Exposes concealable effects within a block of an effectful body: `expose!([Hlt], { .. })`.
///
/// A `.perform()` inside then counts those effects, unless some scope around it conceals them.
///
/// ```
/// use graded::category::{Hlt, halt_unless};
/// use graded::{conceal, expose, prelude::*};
///
/// let check = || halt_unless(true, "unreachable");
/// assert_effects!(eff!({ check().perform() }), []);
/// assert_effects!(eff!({ expose!([Hlt], check().perform()) }), [Hlt]);
/// assert_effects!(eff!({ expose!([Hlt], conceal!([Hlt], check().perform())) }), []);
/// ```
#[macro_export]
macro_rules! expose {
    (@scope [$($set:ty),*] { $($first:tt)* } $body:expr $(,)?) => {{
        $($first)*
        $($crate::__private::concealable::<$set>();)*
        $body
    }};
    (@$($other:tt)*) => {
        ::core::compile_error!("a scope takes a list of effects and a block: `expose!([Hlt], { .. })`")
    };
    ($($other:tt)*) => {
        ::core::compile_error!("`expose!` and `conceal!` work only inside `#[effectful]` functions and `eff!` blocks")
    };
}

/// Conceals concealable effects within a block of an effectful body: `conceal!([Hlt], { .. })`.
///
/// No scope inside can expose them again. A callback that is performed inside must lack them.
///
/// ```
/// # use graded::{category::*, conceal, prelude::*};
/// let quiet = eff!({ conceal!([Hlt], halt_unless(true, "never").perform()) });
/// assert_effects!(quiet, []);
/// ```
#[macro_export]
macro_rules! conceal {
    ($($arguments:tt)*) => { $crate::expose!($($arguments)*) };
}
