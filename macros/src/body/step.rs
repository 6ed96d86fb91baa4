//! What one `.perform()` or `?` becomes.
//!
//! This runs for every step of every body, and users build macros without optimisation. So the common case works on
//! lists of tokens: each stream costs a call into rustc.

use super::description::Index;
use super::rewriter::{Position, Region, Rewriter, Waits};
use crate::names::Calls;
use crate::tokens::{group, listed, with_stream};
use crate::{names, set};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::{Error, Token};

fn parenthesised(expression: TokenStream, at: Span) -> TokenTree {
    group(Delimiter::Parenthesis, expression, names::generated_at(at)).into()
}

/// `outcome`, in a `match` that leaves the body on an abort. It does so by a `break`, which cannot cross a closure.
fn unless_aborted(mut outcome: Vec<TokenTree>, at: Span) -> TokenStream {
    let span = names::generated_at(Span::call_site());
    let (label, value) = (names::abort_label(span), Ident::new("__value", span));
    let leave = quote_spanned!(span=> Err(#value) => break #label ::core::result::Result::Err(#value));
    let arms = quote_spanned!(span=> ::core::result::Result::#leave, #value => #value,);
    outcome.insert(0, Ident::new("match", Span::mixed_site()).into());
    outcome.push(group(Delimiter::Brace, arms, names::generated_at(at)).into());
    outcome.into_iter().collect()
}

/// The code of an async body or block, which owns `link`. `statements` must end in a `return`.
pub(super) fn entered(link: &Ident, statements: &TokenStream) -> TokenStream {
    let (private, label, entered) =
        (names::private(), names::abort_label(Span::call_site()), names::local("__entered"));
    quote! {
        let mut #link = #link;
        #label: {
            let ::core::option::Option::Some(#entered) = #link.enter() else { break #label };
            let #link = &#link;
            #statements
        }
        #private::halted().await
    }
}

/// The value in `outcome`.
///
/// As a call at the user's place, it gets a type error or `unused_must_use` there. And if the value is `!`, the borrow checker sees
/// that nothing follows.
fn returned(outcome: &TokenStream, whole: (Span, Span)) -> TokenStream {
    Calls::new().call_at(whole, "returned", &[], outcome.clone()).into_iter().collect()
}

impl Rewriter<'_> {
    /// Runs `computation`, and leaves the body if it aborts. The spans are those of `perform` and of its parentheses.
    pub(super) fn step(&mut self, computation: Vec<TokenTree>, (at, end): (Span, Span)) -> TokenTree {
        let hole = names::hole(self.steps);
        (self.steps, self.edits) = (self.steps + 1, self.edits + 1);
        parenthesised(self.performed(computation, || quote!(#hole), (at, end)), at)
    }

    /// The code of a step. In an `eff!` block, its effects go into `hole`.
    fn performed(
        &mut self,
        computation: Vec<TokenTree>,
        hole: impl FnOnce() -> TokenStream,
        (at, end): (Span, Span),
    ) -> TokenStream {
        let whole = (names::ends(&computation).0, end);
        let is_awaited = self.body.is_async && self.position.region != Region::Closure;
        let computation = self.prepared(computation, is_awaited, hole);
        let env = names::env();
        let call = |function, before: TokenStream, subject| self.calls.call_for(at, function, &listed(before), subject);
        if is_awaited {
            let (private, rule, step) = (names::private(), self.rule(), names::local("__step"));
            let (link, future) = match self.position.waits {
                Waits::Directly => (names::near(), quote!(#step.direct())),
                waits @ Waits::Unseen => (names::near(), quote!(#step.nested(#waits))),
                waits @ Waits::InBlock => (env, quote!(#step.nested(#waits))),
            };
            let (last, routed) = (names::ends(&computation).1, call("routed", quote!(#link, #rule,), computation));
            let (is_direct, output) = (self.position.waits == Waits::Directly, names::local("__output"));
            let (awaited, value) = (quote_spanned!(last=> #future.await), names::local("__value"));
            let label = names::abort_label(names::generated_at(Span::call_site()));
            let leave = is_direct.then(|| quote!(if #private::must_leave() { break #label }));
            // If the output is `!`, rustc must learn that only at the end, or it calls the rest unreachable.
            let outcome = quote!(match #(#routed)* { #step => {
                let #output = #step.output;
                let #value = if true { #awaited } else { #private::unreached() };
                #leave
                (#value, #output)
            } });
            return returned(&outcome, whole);
        }
        if self.position.region == Region::Closure {
            let (rule, nested) = (self.rule(), if self.body.is_async { env } else { names::nested() });
            let step = call("perform_nested", quote!(#nested, #rule,), computation);
            self.may_unwind = true;
            return step.into_iter().collect();
        }
        if self.position.is_in_macro {
            // The user's macro must not get the evidence without the `break`, so it sees only this name.
            let (rule, list) = (self.rule(), names::list());
            let checked = call("checked", quote!(#list, #rule,), computation);
            return returned(&quote_spanned!(names::generated_at(at)=> __step!(#(#checked)*)), whole);
        }
        let outcome = if self.lands {
            let (nested, rule) = (names::nested(), self.rule());
            call("perform_beside", quote!(#nested, #rule,), computation)
        } else if self.surroundings.is_outermost() {
            call("perform", quote!(#env,), computation)
        } else {
            let rule = self.rule();
            call("perform_in", quote!(#env, #rule,), computation)
        };
        returned(&unless_aborted(outcome, at), whole)
    }

    /// `computation` inside the conversions and checks that this kind of body needs.
    fn prepared(
        &self,
        mut computation: Vec<TokenTree>,
        is_awaited: bool,
        hole: impl FnOnce() -> TokenStream,
    ) -> Vec<TokenTree> {
        let calls = &self.calls;
        if is_awaited {
            computation = calls.call("into_async", &[], &[], computation);
        }
        if let Some(variables) = &self.surroundings.variables {
            computation = calls.call("open", &[], &listed(quote!(#variables,)), computation);
        }
        for conversion in &self.body.groups {
            computation = calls.call("converted", &[], &listed(quote!(#conversion,)), computation);
        }
        if let Some(concealed) = &self.surroundings.explicit {
            let rule = self.rule();
            computation =
                calls.call("admit", &listed(quote!(::<#concealed, _, _>)), &listed(quote!(#rule,)), computation);
        }
        if matches!(self.body.index, Index::Inferred) {
            let (hole, rule) = (hole(), self.rule());
            computation = calls.call("note", &[], &listed(quote!(#hole, #rule,)), computation);
        }
        computation
    }

    /// A step whose value is dropped, as statements. They warn if its function is `#[must_use]`.
    pub(super) fn discarded_step(&mut self, computation: Vec<TokenTree>, (at, end): (Span, Span)) -> TokenStream {
        let mark = names::local("__mark");
        let marked = self.calls.call("marked", &[], &listed(quote!(#mark,)), computation);
        let step = self.step(marked, (at, end));
        let (unused, semicolon) = (self.calls.call_at((at, at), "discarded", &[], quote!(#mark)), Token![;](at));
        quote!(let #mark = 0; #(#unused)* #semicolon #step;)
    }

    /// What goes first in an ordinary body whose macros may hold steps.
    pub(super) fn opaque_step_macro(&self) -> TokenStream {
        let (private, env, nested, list) = (names::private(), names::env(), names::nested(), names::list());
        let call = if self.lands {
            quote!(perform_checked_beside(#nested, $step))
        } else {
            quote!(perform_checked(#env, $step))
        };
        let step = unless_aborted(listed(quote!(#private::#call)), Span::call_site());
        quote! {
            let #list = #private::list_of(&#env);
            macro_rules! __step { ($step:expr) => { #step }; }
        }
    }

    /// `keywords { .. }`, an `async` block whose braces `walk` rewrites, as one that the body can stop.
    pub(super) fn async_block(&mut self, keywords: &[TokenTree], walk: impl FnOnce(&mut Self) -> Group) -> TokenStream {
        let keyword = names::ends(keywords).0;
        let (mut position, steps, macros) = (self.inside(true, (keyword, "async")), self.steps, self.macros);
        let waits = position.waits;
        // Its steps are the block's own, unless a macro may take it apart.
        if position.region == Region::Future && !position.is_in_macro {
            position.waits = Waits::Directly;
        }
        let (mut block, perform) = self.nested(position, walk);
        // A step that a macro hides belongs to the block that another attribute has put around the body.
        let is_own = waits == Waits::Unseen && !position.is_verbatim && self.macros > macros;
        let perform = perform.or_else(|| is_own.then(|| self.at(position, Self::perform_macro)));
        if perform.is_some() {
            let statements = block.stream();
            block = with_stream(&block, quote!(#perform #statements));
            self.edits += 1;
        }
        let has_steps = self.steps > steps;
        if position.region != Region::Future || !(has_steps || position.has_futures) {
            return quote!(#(#keywords)* #block);
        }
        self.edits += 1;
        let (span, env, near, numbers) =
            (names::generated_at(keyword), names::env(), names::near(), names::local("__numbers"));
        let private = names::private_at(span);
        let wrapped = if has_steps {
            // The empty statement keeps `unused_braces` away from the user's braces.
            let statements = block.stream();
            let own = with_stream(&block, quote!(; #statements));
            let code = entered(&near, &quote!(return if true { #own } else { #private::unreached() };));
            let code = with_stream(&block, code);
            quote_spanned! {span=>
                (match #private::branch_of(#env) { (#numbers, #near) => #private::in_block(#numbers, #waits, #(#keywords)* #code) })
            }
        } else {
            quote_spanned!(span=> #private::plain_block(#(#keywords)* #block))
        };
        // A macro may look for the word `async`.
        if position.is_in_macro { quote_spanned!(span=> #(#keywords)* { #wrapped.await }) } else { wrapped }
    }

    /// The local macro that `graded::perform!` expands to, as it is defined for this position.
    ///
    /// Before Rust 1.95, `unused_macros` reports it unless its name starts with `_`. An `allow` would clash with a user's `forbid`.
    pub(super) fn perform_macro(&mut self) -> TokenStream {
        let (private, hidden) = (names::private(), names::hidden_holes());
        let hole = || quote!(#private::cursor(#hidden, { struct Unique; Unique }).hole());
        let step = self.at(self.position.in_macro(), |inside| {
            inside.performed(listed(quote!($__computation)), hole, (Span::call_site(), Span::call_site()))
        });
        self.edits += 1;
        quote!(
            macro_rules! _perform_needs_an_effectful_body { ($__computation:expr) => { #step }; }
        )
    }

    /// Walks a closure or an `async` block. Gives what must go first in it, if a macro there may hide a step.
    pub(super) fn nested<R>(
        &mut self,
        position: Position,
        walk: impl FnOnce(&mut Self) -> R,
    ) -> (R, Option<TokenStream>) {
        let is_closure = |position: Position| position.region == Region::Closure;
        let (macros, is_new_kind) = (self.macros, is_closure(position) != is_closure(self.position));
        self.at(position, |inside| {
            let result = walk(inside);
            (result, (inside.macros > macros && is_new_kind && !position.is_verbatim).then(|| inside.perform_macro()))
        })
    }

    /// Whether a `return` here becomes a `break` to the body's block.
    pub(super) fn return_breaks(&mut self) -> bool {
        let breaks = self.position.region == Region::Body && !self.position.is_in_macro && !self.body.is_async;
        (self.breaks, self.edits) = (self.breaks || breaks, self.edits + usize::from(breaks));
        breaks
    }

    /// Whether a `?` here is for [`question`](Self::question) to write.
    pub(super) fn rewrites_question(&self) -> bool {
        let Position { region, owns_questions, is_in_macro, .. } = self.position;
        owns_questions && (self.body.raises.is_some() || (region == Region::Body && !is_in_macro))
    }

    /// `operand?`, which raises or else returns as in any function.
    pub(super) fn question(&mut self, operand: Vec<TokenTree>, at: Span) -> TokenTree {
        let (span, private) = (names::generated_at(at), names::private_at(at));
        let value = Ident::new("__value", span);
        let (split, leave) = if let Some(effect) = &self.body.raises {
            let throw = quote_spanned!(at=> #private::raise_converted::<#effect, _>(#value));
            let step = self.step(listed(throw), (at, at));
            (self.calls.call("branch_to_raise", &[], &[], operand), quote!(#step))
        } else {
            let label = names::return_label();
            let keyword = if self.return_breaks() { quote!(break #label) } else { quote!(return) };
            (
                self.calls.call("branch", &[], &[], operand),
                quote_spanned!(at=> #keyword #private::from_residual(#value)),
            )
        };
        self.edits += 1;
        let expression = quote_spanned! {span=>
            match #(#split)* {
                ::core::ops::ControlFlow::Break(#value) => #leave,
                ::core::ops::ControlFlow::Continue(#value) => #value,
            }
        };
        parenthesised(expression, at)
    }

    /// Whether `.boxed()` must be accounted for here, rather than concealed as usual.
    pub(super) fn tracks_allocation(&self) -> bool {
        let is_tracked = self.surroundings.explicit.is_some() || !self.surroundings.exposed.is_empty();
        is_tracked && !self.body.is_async && self.position.region == Region::Body
    }

    /// `receiver.boxed()`, as a step that performs `Alloc` if the receiver is a computation.
    pub(super) fn boxing(&mut self, receiver: Vec<TokenTree>, method: &Ident) -> TokenTree {
        let (at, value, kind) = (method.span(), names::local("__value"), names::local("__kind"));
        let private = names::private_at(at);
        let step = if self.surroundings.explicit.is_some() {
            quote_spanned! {at=> match #(#receiver)* { #value => match #private::probe(&#value).boxing() {
                #kind => #kind.account(#kind.keep_explicit(#value).#method()),
            } } }
        } else {
            quote_spanned!(at=> match #(#receiver)*.#method() { #value => #private::probe(&#value).boxed().account(#value) })
        };
        self.step(vec![parenthesised(step, at)], (at, at))
    }

    /// An expression that reports `error`, and still uses `receiver` so that no warning follows.
    pub(super) fn failed(&mut self, receiver: &[TokenTree], error: &Error) -> TokenTree {
        let error = error.to_compile_error();
        self.edits += 1;
        parenthesised(quote!({ let _ = #(#receiver)*; #error }), Span::call_site())
    }

    /// The error for `.await` here, if it is one.
    pub(super) fn stray_await(&self, at: Span) -> Option<Error> {
        let fix = "`.await` in an ordinary effectful body: make the function `async`, or write `eff!(async { .. })`";
        (!self.body.is_async && self.position.region == Region::Body).then(|| Error::new(at, fix))
    }

    /// A value whose type is the rule for the scopes around this point.
    fn rule(&self) -> TokenStream {
        let private = names::private();
        if self.surroundings.is_outermost() {
            return quote!(#private::OUTERMOST);
        }
        let (exposed, concealed) = (set::union(&self.surroundings.exposed), set::union(&self.surroundings.concealed));
        quote!(::core::marker::PhantomData::<#private::Scope<#exposed, #concealed>>)
    }
}
