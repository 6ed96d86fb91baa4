//! Declares the built-in effects.

/// Declares effects whose evidence is a [`Storage`].
macro_rules! stored_effects {
    ($(
        $(#[$doc:meta])*
        $name:ident<$param:ident $(: $bound:ident)?> holds $value:ty, key $key:ty, category $category:ty, fallback $fallback:ty
            $(, aborts $aborts:literal)?;
    )*) => {$(
        $(#[$doc])*
        pub struct $name<$param>(core::marker::PhantomData<fn() -> $param>);

        #[diagnostic::do_not_recommend]
        impl<$param $(: $bound)?> $crate::set::Member for $name<$param> {
            type Key = $key;
        }

        #[diagnostic::do_not_recommend]
        impl<$param $(: $bound)?> $crate::Effect for $name<$param> {
            type Evidence<'h> = &'h $crate::effects::storage::Storage<'h, $value> where Self: 'h;
            type Category = $category;
            type Fallback = $fallback;
            type Exposure = $crate::index::exposure::Unconcealable;

            const VOUCH: Option<$crate::index::seal::Vouch<Self>> = $crate::index::seal::vouched($crate::index::seal::Permit::OWN);

            #[inline(always)]
            fn shorten<'s, 'h: 's>(evidence: Self::Evidence<'h>) -> Self::Evidence<'s>
            where
                Self: 'h,
            {
                evidence
            }

            $(
                const MAY_ABORT: bool = $aborts;

                #[inline(always)]
                fn visit(
                    env: $crate::index::effect::Env<'_, $crate::set::One<Self>>,
                    visit: &mut $crate::index::visit::Visit<'_>,
                ) -> $crate::index::visit::Visited {
                    env.only().visit(visit)
                }
            )?

            #[cfg(feature = "continuations")]
            fn forward(
                relay: $crate::index::effect::Relay<'_, $crate::set::One<Self>>,
                body: &mut dyn FnMut($crate::index::effect::Env<'_, $crate::set::One<Self>>),
            ) {
                body($crate::index::effect::Env::one(&$crate::effects::storage::Storage::Indirect(&$crate::effects::relayed::RelayedStorage::new(relay))));
            }
        }

        impl<$param $(: $bound)?> $crate::effects::storage::Stored for $name<$param> {
            type Value = $value;

            #[inline(always)]
            fn place<'h>(evidence: Self::Evidence<'h>) -> &'h $crate::effects::storage::Storage<'h, $value>
            where
                Self: 'h,
            {
                evidence
            }

            #[inline(always)]
            fn evidence<'h>(place: &'h $crate::effects::storage::Storage<'h, $value>) -> Self::Evidence<'h>
            where
                Self: 'h,
            {
                place
            }
        }
    )*};
}
pub(crate) use stored_effects;
