//! What one `.perform()` becomes.
//!
//! This runs for every step of every body, and users build macros without optimisation. So it works on
//! lists of tokens, and reuses what does not depend on the step: each stream costs a call into rustc.

use super::Index;
use super::rewrite::Rewriter;
use crate::tokens::{group, listed};
use crate::{names, set};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote, quote_spanned};
use syn::Error;

/// The parts that the steps of one body have in common.
pub struct Shared {
    calls: names::Calls,
    /// `env,`
    env: Vec<TokenTree>,
    arms: TokenStream,
}

impl Shared {
    pub fn new() -> Self {
        let env = names::env();
        Self { calls: names::Calls::new(), env: listed(quote!(#env,)), arms: arms(Span::call_site()) }
    }
}

/// The arms that match a step's outcome, without the value at their end.
fn arms(at: Span) -> TokenStream {
    let (value, label) = (names::local("__value"), names::abort_label(at));
    quote_spanned! {names::generated_at(at)=>
        ::core::result::Result::Err(#value) => break #label #value,
        ::core::result::Result::Ok(#value) =>
    }
}

impl Rewriter<'_> {
    /// Runs `computation`, and leaves the body if it aborts.
    ///
    /// In an ordinary body it leaves by a labelled `break`, which cannot cross a closure. Inside a macro call it
    /// is a call of a local macro, which the user's macro cannot take apart.
    pub(super) fn step(&mut self, computation: Vec<TokenTree>, at: Span) -> TokenTree {
        let computation = self.prepared(computation);
        self.performs += 1;
        let Shared { calls, env, arms } = &self.shared;
        let span = names::generated_at(at);
        if self.body.is_async {
            let (private, scope, task) = (names::private_at(at), self.rule(), names::local("__task"));
            let step = quote_spanned! {at=>
                #private::perform_async(#(#env)* #(#scope)* ::core::convert::identity(::core::pin::pin!(#task))).await
            };
            return quote_spanned!(span=> (match #private::task_of(#(#computation)*) { #task => #step }))
                .into_iter()
                .next()
                .unwrap();
        }
        if self.macro_depth > 0 {
            let rule = self.rule();
            return quote_spanned!(span=> (__step!(#(#rule)* #(#computation)*))).into_iter().next().unwrap();
        }
        let outcome = if self.surroundings.is_outermost() {
            calls.call("perform", &[], env, computation)
        } else {
            calls.call("perform_in", &[], &[&env[..], &self.rule()].concat(), computation)
        };
        let mut arms = arms.clone();
        arms.append(Ident::new("__value", span));
        let keyword = Ident::new("match", span).into();
        let arms = group(Delimiter::Brace, arms, span).into();
        group(Delimiter::Parenthesis, [keyword].into_iter().chain(outcome).chain([arms]).collect(), span).into()
    }

    /// The local macro for steps inside macro calls.
    pub(super) fn hidden_step_macro(&self) -> Option<TokenStream> {
        let (private, env, arms, value) = (names::private(), names::env(), &self.shared.arms, names::local("__value"));
        (!self.body.is_async && self.may_return && self.performs > 0).then(|| {
            quote!(macro_rules! __step { ($rule:expr, $step:expr) => { match #private::perform_in(#env, $rule, $step) { #arms #value } }; })
        })
    }

    /// `computation` inside the conversions and checks that this kind of body needs.
    fn prepared(&self, mut computation: Vec<TokenTree>) -> Vec<TokenTree> {
        let calls = &self.shared.calls;
        if self.body.is_async {
            computation = calls.call("into_async", &[], &[], computation);
        }
        if let Some(variables) = &self.surroundings.variables {
            computation = calls.call("open", &listed(quote!(::<#variables, _, _, _>)), &[], computation);
        }
        if let Some(concealed) = &self.surroundings.explicit {
            computation = calls.call("admit", &listed(quote!(::<#concealed, _, _>)), &self.rule(), computation);
        }
        if matches!(self.body.index, Index::Inferred) {
            let (hole, scope) = (names::hole(self.performs), self.rule());
            computation = calls.call("note", &[], &listed(quote!(#hole, #(#scope)*)), computation);
        }
        computation
    }

    /// Whether `.boxed()` must be accounted for here, rather than concealed as usual.
    pub(super) fn tracks_allocation(&self) -> bool {
        !self.body.is_async && (self.surroundings.explicit.is_some() || !self.surroundings.exposed.is_empty())
    }

    /// `receiver.boxed()`, as a step that performs `Alloc`.
    pub(super) fn boxing(&mut self, receiver: Vec<TokenTree>, at: Span) -> TokenTree {
        let function = if self.surroundings.explicit.is_some() { "boxing_explicit" } else { "boxing" };
        self.step(self.shared.calls.call(function, &[], &[], receiver), at)
    }

    /// An expression that reports `error`, and still uses `receiver` so that no warning follows.
    pub(super) fn failed(receiver: &[TokenTree], error: &Error) -> TokenTree {
        let error = error.to_compile_error();
        group(Delimiter::Parenthesis, quote!({ let _ = #(#receiver)*; #error }), Span::mixed_site()).into()
    }

    /// An argument, with its comma, whose type is the rule for the scopes around this point.
    fn rule(&self) -> Vec<TokenTree> {
        let private = names::private();
        if self.surroundings.is_outermost() {
            return listed(quote!(#private::OUTERMOST,));
        }
        let (exposed, concealed) = (set::union(&self.surroundings.exposed), set::union(&self.surroundings.concealed));
        listed(quote!(::core::marker::PhantomData::<#private::Scope<#exposed, #concealed>>,))
    }
}
