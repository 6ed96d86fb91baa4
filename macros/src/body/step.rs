//! What one `.perform()` becomes.

use super::Index;
use super::rewrite::Rewriter;
use crate::{names, set};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Error;

impl Rewriter<'_> {
    /// Runs `receiver`, and leaves the body if it aborts.
    ///
    /// It leaves by a labelled `break`, which cannot cross a closure or an `async` block. So no macro
    /// can move a step out of its body, which the async and continuation modules rely on.
    pub(super) fn step(&mut self, receiver: &TokenStream, at: Span) -> TokenTree {
        let span = names::generated_at(at);
        let (scope, none) = (self.rule(), TokenStream::new());
        let mut computation = receiver.clone();
        if self.body.is_async {
            computation = names::call("into_async", &none, &computation, &none);
        }
        if let Some(variables) = &self.surroundings.variables {
            computation = names::call("open", &quote!(::<#variables, _, _, _>), &computation, &none);
        }
        if let Some(concealed) = &self.surroundings.explicit {
            computation = names::call("admit", &quote!(::<#concealed, _, _>), &computation, &scope);
        }
        if matches!(self.body.index, Index::Inferred) {
            let hole = names::hole(self.performs);
            computation = names::call("note", &none, &computation, &quote!(#hole, #scope));
        }
        self.performs += 1;
        let env = names::env();
        let outcome = if self.body.is_async {
            // Rustc checks the bound at the argument and again at `await`. With one span for both, it reports once.
            let private = names::private_at(at);
            quote_spanned!(at=> #private::perform_async(::core::convert::identity(#computation), &#env, #scope).await)
        } else {
            names::call("perform", &none, &computation, &quote!(&#env, #scope))
        };
        let (value, label) = (names::local("__value"), names::abort_label(at));
        let arms = quote_spanned! {span=>
            match #outcome {
                ::core::result::Result::Ok(#value) => #value,
                ::core::result::Result::Err(#value) => break #label #value,
            }
        };
        parenthesised(arms, span)
    }

    /// Whether `.boxed()` must be accounted for here, rather than concealed as usual.
    pub(super) fn tracks_allocation(&self) -> bool {
        !self.body.is_async && (self.surroundings.explicit.is_some() || !self.surroundings.exposed.is_empty())
    }

    /// `receiver.boxed()`, as a step that performs `Alloc`.
    pub(super) fn boxing(&mut self, receiver: &TokenStream, at: Span) -> TokenTree {
        let function = if self.surroundings.explicit.is_some() { "boxing_explicit" } else { "boxing" };
        self.step(&names::call(function, &TokenStream::new(), receiver, &TokenStream::new()), at)
    }

    /// An expression that reports `error`, and still uses `receiver` so that no warning follows.
    pub(super) fn failed(receiver: &TokenStream, error: &Error) -> TokenTree {
        let error = error.to_compile_error();
        parenthesised(quote!({ let _ = #receiver; #error }), Span::mixed_site())
    }

    /// A value whose type is the rule for the scopes around this point.
    fn rule(&self) -> TokenStream {
        let private = names::private();
        let (exposed, concealed) = (&self.surroundings.exposed, &self.surroundings.concealed);
        if exposed.is_empty() && concealed.is_empty() {
            return quote!(#private::OUTERMOST);
        }
        let (exposed, concealed) = (set::union(exposed), set::union(concealed));
        quote!(::core::marker::PhantomData::<#private::Scope<#exposed, #concealed>>)
    }
}

fn parenthesised(expression: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(Delimiter::Parenthesis, expression);
    group.set_span(span);
    group.into()
}
