//! The paths and identifiers that expansions use.

use crate::root::GRADED;
use crate::tokens::{append_segment, group, listed};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lifetime;

/// Interpolates as the module of everything that expansions need and users do not.
pub struct Private(Span);

impl ToTokens for Private {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        GRADED.append_to(tokens, self.0);
        append_segment(tokens, "__private", self.0);
    }
}

/// The path of that module.
pub fn private() -> Private {
    Private(Span::call_site())
}

/// As [`private`], for an expression whose errors belong at `span`.
pub fn private_at(span: Span) -> Private {
    Private(span)
}

/// Writes calls of private functions.
pub struct Calls {
    /// The module's path, and the `::` after it.
    path: Vec<TokenTree>,
    no_generics: Vec<TokenTree>,
}

impl Calls {
    pub fn new() -> Self {
        let private = private();
        Self { path: listed(quote!(#private::)), no_generics: listed(quote!(::<>)) }
    }

    /// `function generics(before subject)`, with the same span as `subject`.
    ///
    /// Rustc reports a failed bound at the argument, and again at the call unless the two coincide. It adds a label for
    /// the function's path unless that coincides too.
    pub fn call(
        &self,
        function: &str,
        generics: &[TokenTree],
        before: &[TokenTree],
        subject: Vec<TokenTree>,
    ) -> Vec<TokenTree> {
        self.call_at(ends(&subject), function, generics, before.iter().cloned().chain(subject).collect())
    }

    /// As [`call`](Self::call), for the function that an editor should explain at the user's `word`.
    pub fn call_for(
        &self,
        word: Span,
        function: &str,
        before: &[TokenTree],
        subject: Vec<TokenTree>,
    ) -> Vec<TokenTree> {
        let mut call = self.call(function, &[], before, subject);
        call[self.path.len()].set_span(word);
        call
    }

    /// `function generics(arguments)`, as an expression that goes from one span to the other.
    pub fn call_at(
        &self,
        (first, last): (Span, Span),
        function: &str,
        generics: &[TokenTree],
        arguments: TokenStream,
    ) -> Vec<TokenTree> {
        let mut call = self.path.clone();
        call[..2].iter_mut().for_each(|colon| colon.set_span(first));
        call.push(Ident::new(function, Span::call_site()).into());
        // The path ends in a `>`, so that no word needs the user's span.
        call.extend_from_slice(if generics.is_empty() { &self.no_generics } else { generics });
        call.last_mut().into_iter().for_each(|end| end.set_span(last));
        call.push(group(Delimiter::Parenthesis, arguments, last).into());
        call
    }
}

/// The spans of the first and the last of `tokens`.
pub fn ends(tokens: &[TokenTree]) -> (Span, Span) {
    let first = tokens.first().map_or_else(Span::call_site, TokenTree::span);
    (first, tokens.last().map_or(first, TokenTree::span))
}

/// The argument that lets an expansion have evidence.
pub fn permit() -> TokenStream {
    let private = private();
    if cfg!(feature = "continuations") { quote!(unsafe { #private::permit() }) } else { quote!(#private::permit()) }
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

/// The link for the steps that the nearest async body or block awaits directly.
pub fn near() -> Ident {
    local("__near")
}

/// The evidence for the steps in an ordinary body's closures.
pub fn nested() -> Ident {
    local("__nested")
}

/// A marker for the list of the body being run.
pub fn list() -> Ident {
    local("__list")
}

/// The holes for the steps that macros hide in an `eff!` block.
pub fn hidden_holes() -> Ident {
    local("__hidden")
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

/// How many effect variables the library has positions for.
pub const MAX_VARIABLES: usize = 12;

/// The type for the position of an effect variable.
pub fn position(index: usize) -> TokenStream {
    let name = Ident::new(&format!("V{index}"), Span::call_site());
    let private = private();
    quote!(#private::#name)
}
