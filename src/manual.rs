//! The guide. Start with the [`tutorial`].

/// Includes each page, and so runs its snippets as doctests.
///
/// A page links to another by a label, which it defines as a file. The first definition wins, and here that is a module.
macro_rules! pages {
    ($($name:ident: $file:literal,)*) => {
        pages!(@each concat!($("[", $file, ".md]: crate::manual::", stringify!($name), "\n",)*), $($name $file)*);
    };
    (@each $links:expr, $($name:ident $file:literal)*) => {$(
        #[doc = $links]
        #[doc = include_str!(concat!("../docs/", $file, ".md"))]
        pub mod $name {}
    )*};
}

pages! {
    tutorial: "tutorial",
    existing: "existing",
    effects: "effects",
    bodies: "bodies",
    testing: "testing",
    polymorphism: "polymorphism",
    io: "io",
    audit: "audit",
    asynchronous: "async",
    control: "control",
    guarantees: "guarantees",
    grades: "grades",
    hemlock: "hemlock",
    paper: "paper",
    new_monad: "new-monad",
    errors: "errors",
    limits: "limits",
    performance: "performance",
    comparison: "comparison",
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
