//! The procedural macros of `graded`, which re-exports and documents them. Depend on that crate.
//!
//! Each entry point hands its tokens to a module that parses, validates and expands them, and
//! reports a mistake as a `compile_error!` on the offending tokens.

#![forbid(unsafe_code)]

mod body;
mod category;
mod do_block;
mod eff;
mod effect;
mod effectful;
mod fragments;
#[cfg(test)]
mod fuzz;
mod handler;
mod immutable;
mod key;
mod keyed;
mod label;
mod lifetimes;
mod names;
mod phantom;
mod root;
mod set;
mod tokens;
mod types;
mod written;

use proc_macro::TokenStream;

fn run(expand: impl FnOnce() -> syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    root::locate();
    expand().unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Exported as `graded::Effects`.
#[proc_macro]
#[allow(non_snake_case, reason = "it stands for a type")]
pub fn Effects(input: TokenStream) -> TokenStream {
    run(|| set::expand(input.into()))
}

/// Exported as `graded::label`.
#[proc_macro]
pub fn label(input: TokenStream) -> TokenStream {
    run(|| label::expand(input.into()))
}

/// Exported as `graded::category`.
#[proc_macro]
pub fn category(input: TokenStream) -> TokenStream {
    run(|| category::expand(input.into()))
}

/// Exported as `graded::do_`.
#[proc_macro]
pub fn do_(input: TokenStream) -> TokenStream {
    run(|| do_block::expand(input.into()))
}

/// Exported as `graded::eff`.
#[proc_macro]
pub fn eff(input: TokenStream) -> TokenStream {
    run(|| eff::expand(input.into()))
}

/// Exported as `graded::effectful`.
#[proc_macro_attribute]
pub fn effectful(arguments: TokenStream, item: TokenStream) -> TokenStream {
    run(|| effectful::expand(arguments.into(), item.into()))
}

/// Exported as `graded::effect`.
#[proc_macro_attribute]
pub fn effect(arguments: TokenStream, item: TokenStream) -> TokenStream {
    run(|| effect::expand(arguments.into(), item.into()))
}

/// Exported as `graded::handler`.
#[proc_macro_attribute]
pub fn handler(arguments: TokenStream, item: TokenStream) -> TokenStream {
    run(|| handler::expand(arguments.into(), item.into()))
}

/// Exported as `graded::message::Immutable`.
#[proc_macro_derive(Immutable)]
pub fn immutable(item: TokenStream) -> TokenStream {
    run(|| immutable::expand(item.into()))
}

/// Exported as `graded::Keyed`.
#[proc_macro_derive(Keyed)]
pub fn keyed(item: TokenStream) -> TokenStream {
    run(|| keyed::expand(item.into()))
}

/// Used by `graded` itself.
#[proc_macro]
pub fn key_of(input: TokenStream) -> TokenStream {
    run(|| keyed::name(input.into()))
}
