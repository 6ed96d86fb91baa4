//! The `Fn` traits with a named result, so that a bound can constrain a result that borrows.

macro_rules! callbacks {
    ($($function:ident $mutable:ident $once:ident($($input:ident),*);)*) => {$(
        callbacks!(@one $function Fn($($input),*));
        callbacks!(@one $mutable FnMut($($input),*));
        callbacks!(@one $once FnOnce($($input),*));
    )*
        /// The same traits for a callback whose computation's output, `O`, borrows from its arguments.
        ///
        /// Rustc proves that only if one bound has both the arguments and the output.
        pub mod lending {$(
            callbacks!(@lending $function($($input),*));
            callbacks!(@lending $mutable($($input),*));
            callbacks!(@lending $once($($input),*));
        )*}
    };
    (@lending $name:ident($($input:ident),*)) => {
        /// A callback whose computation gives an `O`.
        pub trait $name<$($input,)* O>: super::$name<$($input,)* Out: super::Gives<O>> {}

        impl<T: super::$name<$($input,)* Out: super::Gives<O>> + ?Sized, $($input,)* O> $name<$($input,)* O> for T {}
    };
    (@one $name:ident $kind:ident($($input:ident),*)) => {
        /// A callback whose result is `Out`.
        pub trait $name<$($input),*>: $kind($($input),*) -> Self::Out {
            /// What it returns.
            type Out;
        }

        impl<T: $kind($($input),*) -> R + ?Sized, R, $($input),*> $name<$($input),*> for T {
            type Out = R;
        }
    };
}

callbacks! {
    Fn0 FnMut0 FnOnce0();
    Fn1 FnMut1 FnOnce1(A);
    Fn2 FnMut2 FnOnce2(A, B);
    Fn3 FnMut3 FnOnce3(A, B, C);
    Fn4 FnMut4 FnOnce4(A, B, C, D);
    Fn5 FnMut5 FnOnce5(A, B, C, D, E);
    Fn6 FnMut6 FnOnce6(A, B, C, D, E, F);
    Fn7 FnMut7 FnOnce7(A, B, C, D, E, F, G);
    Fn8 FnMut8 FnOnce8(A, B, C, D, E, F, G, H);
}

/// The callback that an expansion has just put in `slot`.
#[inline(always)]
pub fn stored<F>(slot: Option<F>) -> F {
    slot.expect("the callback was just stored")
}

/// A computation whose output is `A`. As a trait's argument, `A` may borrow from a callback's input.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation with the output `{A}`",
    note = "wrap a plain value in `pure(..)`, or a block in `eff!(move {{ .. }})`"
)]
pub trait Gives<A>: crate::Computation<Output = A> {}

#[diagnostic::do_not_recommend]
impl<M: crate::Computation> Gives<M::Output> for M {}
