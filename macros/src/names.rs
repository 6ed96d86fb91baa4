//! The paths and identifiers that expansions use.

use crate::root::GRADED;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

/// The module of everything that expansions need and users do not.
pub fn private() -> TokenStream {
    quote!(#GRADED::__private)
}

/// As [`private`], for an expression whose errors belong at `span`.
pub fn private_at(span: Span) -> TokenStream {
    {
        let graded = GRADED.at(span);
        quote_spanned!(span=> #graded::__private)
    }
}

/// The call `function(subject, more)` of a private function, with the same span as `subject`.
///
/// Rustc reports a failed bound at the argument, and again at the call unless the two coincide.
pub fn call(function: &str, generics: &TokenStream, subject: &TokenStream, more: &TokenStream) -> TokenStream {
    let mut spans = subject.clone().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let (private, function) = (private_at(first), Ident::new(function, first));
    let arguments = quote_spanned!(spans.last().unwrap_or(first)=> (#subject, #more));
    quote_spanned!(first=> #private::#function #generics #arguments)
}

/// A span that points at `user` and still counts as generated, so lints pass over it.
pub fn generated_at(user: Span) -> Span {
    Span::mixed_site().located_at(user)
}

/// A local variable that the user's code can neither see nor shadow.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The evidence of the body being run.
pub fn env() -> Ident {
    local("__env")
}

/// The label that an aborting body breaks to.
pub fn abort_label(at: Span) -> Lifetime {
    Lifetime::new("'effectful_body", generated_at(at))
}

/// The label that a `return` in a body breaks to.
pub fn return_label() -> Lifetime {
    Lifetime::new("'__return", Span::mixed_site())
}

/// The hole for the `index`th `.perform()` of an `eff!` block.
pub fn hole(index: usize) -> Ident {
    local(&format!("__hole{index}"))
}

/// The typenum type for a small number.
pub fn number(value: usize) -> TokenStream {
    let name = Ident::new(&format!("U{value}"), Span::call_site());
    quote!(#GRADED::typenum::#name)
}

/// How many effect variables the library has positions for.
pub const MAX_VARIABLES: usize = 12;

/// The type for the position of an effect variable.
pub fn position(index: usize) -> TokenStream {
    let name = Ident::new(&format!("V{index}"), Span::call_site());
    quote!(#GRADED::__private::#name)
}
