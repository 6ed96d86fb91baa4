//! Makes a computation of a rewritten body.
//!
//! Nothing here may need an `#[allow]`, which the user's `#![forbid]` would reject.

use super::description::{Body, Index};
use super::rewriter::Rewriter;
use super::step::entered;
use crate::names;
use crate::tokens::{balanced, regroup};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Error, Result};

impl Body {
    /// The expression that makes the computation.
    pub fn expand(&self) -> Result<TokenStream> {
        if self.is_async && !cfg!(feature = "async") {
            return Err(Error::new(self.block.span(), "an async effectful body needs the `async` feature of `graded`"));
        }
        let mut rewriter = Rewriter::new(self);
        let mut statements = rewriter.rewritten();
        if rewriter.may_unwind && !self.is_async {
            rewriter = Rewriter { lands: true, ..Rewriter::new(self) };
            statements = rewriter.rewritten();
        }
        let opaque_step = (rewriter.may_return && !self.is_async).then(|| rewriter.opaque_step_macro());
        let perform = (rewriter.macros > 0).then(|| rewriter.perform_macro());
        // The empty statement keeps `unused_braces` away from the user's braces.
        let block = regroup(&self.block, quote!(; #opaque_step #perform #statements));
        let label = rewriter.breaks.then(names::return_label).into_iter();
        let holes = self.holes(&rewriter);
        let value = self.value(&quote!(#(#label:)* #block), &holes);
        let (private, env) = (names::private(), names::env());
        let (hole_type, hole_tree) = (&holes.ty, names::local("__holes"));

        if cfg!(feature = "async") && self.is_async {
            return Ok(self.waiting(&rewriter, &holes, &value));
        }
        let (run, permit, attributes) = (self.ordinary(&rewriter, &holes, &value), names::permit(), &self.attributes);
        // While the output is unknown, each step leaves bounds that rustc tries again at every later one.
        let output = self.output.as_ref().map_or_else(|| quote!(_), ToTokens::to_token_stream);
        Ok(self.disclosed(match &self.index {
            Index::Declared(list) => {
                let run = self.closure(&quote!(#env), run);
                quote!(#private::declare::<#list, #output, _>(#permit, #(#attributes)* #run))
            }
            Index::Inferred => {
                let run = self.closure(&quote!(#env, #hole_tree), run);
                quote!(#private::infer::<#hole_type, _, _, _>(#permit, #(#attributes)* #run))
            }
        }))
    }

    /// The expression that makes an async computation. `value` runs the user's block.
    fn waiting(&self, rewriter: &Rewriter<'_>, holes: &Holes, value: &TokenStream) -> TokenStream {
        let (private, env, near, result) = (names::private(), names::env(), names::near(), names::local("__value"));
        let (fix_type, prologue, bind) = (self.fix_type(), &self.prologue, &holes.bind);
        if let (Index::Declared(list), 0) = (&self.index, rewriter.steps + rewriter.macros) {
            let future = self.future(quote!(#fix_type #prologue #value #result));
            return quote!(#private::declare_stepless::<#list, _>(#future));
        }
        let (how, closures) = match rewriter.may_unwind {
            true => (quote!(#private::Separate), Some(quote!(#env.has_closures();))),
            false => (quote!(#private::Inline), None),
        };
        let code = entered(&env, &quote!(let #near = #env; #closures #prologue #bind #value return #result;));
        let future = self.future(quote!(#fix_type use #private::Inlined as _; #code));
        let (body, hole_type, hole_tree) = (names::local("__body"), &holes.ty, names::local("__holes"));
        let moves = self.moves.then(|| quote!(move));
        match &self.index {
            Index::Declared(list) => quote!({
                let (#body, #env) = #private::new_body();
                #private::declare_body::<#list, #how, _>(#body, #future)
            }),
            Index::Inferred => {
                quote!(#private::infer_async::<#hole_type, _, #how, _>(#moves |#env, #hole_tree| #future))
            }
        }
    }

    /// `computation`, with the body's concealed effects in its type if it states them.
    fn disclosed(&self, computation: TokenStream) -> TokenStream {
        match &self.surroundings.explicit {
            Some(concealed) => quote!(#computation.disclose::<#concealed>()),
            None => computation,
        }
    }

    /// `[move] |parameters| { statements }`, at the user's block. Otherwise coverage would count none of its lines.
    fn closure(&self, parameters: &TokenStream, statements: TokenStream) -> TokenStream {
        let (at, block) = (self.block.span_open(), regroup(&self.block, statements));
        let moves = self.moves.then(|| quote_spanned!(at=> move));
        quote_spanned!(at=> #moves |#parameters| #block)
    }

    /// `async [move] { statements }`, likewise.
    fn future(&self, statements: TokenStream) -> TokenStream {
        let (at, block) = (self.block.span_open(), regroup(&self.block, statements));
        let moves = self.moves.then(|| quote_spanned!(at=> move));
        quote_spanned!(at=> async #moves #block)
    }

    fn holes(&self, rewriter: &Rewriter<'_>) -> Holes {
        let Index::Inferred = self.index else { return Holes::default() };
        let (private, hidden, holes) = (names::private(), names::hidden_holes(), names::local("__holes"));
        let tree = |mut leaves: Vec<TokenStream>, for_macros: TokenStream| {
            leaves.extend((rewriter.macros > 0).then_some(for_macros));
            balanced(&leaves, &|left, right| quote!((#left, #right))).unwrap_or_else(|| quote!(()))
        };
        let pattern = tree((0..rewriter.steps).map(names::hole).map(|hole| quote!(#hole)).collect(), quote!(#hidden));
        // A step that is configured out would leave its hole open.
        let absent = rewriter.conditional.iter().map(|(step, condition)| {
            let hole = names::hole(*step);
            quote!(#[cfg(not(#condition))] let _: #private::Hole<#private::HNil> = #hole;)
        });
        Holes {
            ty: tree(vec![quote!(#private::Hole<_>); rewriter.steps], quote!(#private::HiddenHoles<_>)),
            bind: quote!(let #pattern = #holes.into_inner(); #(#absent)*),
            close: (rewriter.macros > 0).then(|| quote!(#private::probe(&#hidden).end().close();)),
        }
    }

    /// The statements that run `block` and bind its value to `__value`.
    ///
    /// The `else` keeps rustc from calling what follows unreachable when the block never returns.
    fn value(&self, block: &TokenStream, holes: &Holes) -> TokenStream {
        let (private, value, close) = (names::private(), names::local("__value"), &holes.close);
        let annotation = self.output.as_ref().map(|output| quote!(: #output));
        quote!(let #value #annotation = if true { #block } else { #private::unreached() }; #close)
    }

    /// A `return` that is never reached. It fixes the type of an `async` block, so that later ones coerce to that as
    /// they do in a function.
    fn fix_type(&self) -> Option<TokenStream> {
        let (private, value, output) = (names::private(), names::local("__value"), self.output.as_ref()?);
        Some(quote!(if let ::core::option::Option::Some(#value) = #private::none::<#output>() { return #value; }))
    }

    /// The statements of the closure that an ordinary body is.
    fn ordinary(&self, rewriter: &Rewriter<'_>, holes: &Holes, value: &TokenStream) -> TokenStream {
        let (private, label) = (names::private(), names::abort_label(self.block.span_open()));
        let (result, exit, prologue, bind) =
            (names::local("__value"), names::local("__exit"), &self.prologue, &holes.bind);
        let label = (rewriter.steps + rewriter.macros > 0).then(|| quote!(#label:));
        let outcome = quote!(#label { #prologue #bind #value ::core::result::Result::Ok(#result) });
        let run = if rewriter.may_return {
            let fix_type = self.fix_type();
            let future = self.future(quote! {
                #fix_type
                let #result = match #outcome {
                    ::core::result::Result::Ok(#result) => return #result,
                    ::core::result::Result::Err(#result) => #result,
                };
                #exit.leave(#result).await
            });
            quote! {
                let #exit = &<#private::Exit as ::core::default::Default>::default();
                #private::once(#future, #exit)
            }
        } else {
            outcome
        };
        let (env, nested) = (names::env(), names::nested());
        if !rewriter.may_unwind {
            return run;
        }
        let run = self.closure(&quote!(#nested), run);
        quote!(#private::landing(#env, #run))
    }
}

/// What an inferred index adds to a body.
#[derive(Default)]
struct Holes {
    /// The type of the tree of holes.
    ty: TokenStream,
    /// The statements that name its leaves.
    bind: TokenStream,
    /// The statement that ends the list of steps that macros have hidden.
    close: Option<TokenStream>,
}
