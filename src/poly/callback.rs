//! The `Fn` traits with a named result, so that a bound can constrain a result that borrows.

macro_rules! callbacks {
    ($($function:ident $mutable:ident $once:ident($($input:ident),*);)*) => {$(
        callbacks!(@one $function Fn($($input),*));
        callbacks!(@one $mutable FnMut($($input),*));
        callbacks!(@one $once FnOnce($($input),*));
    )*};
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
