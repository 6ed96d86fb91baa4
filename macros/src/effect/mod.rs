//! `#[effect] trait X { fn op(..); }`
//!
//! It makes the effect `X`, whose evidence is a `&dyn` table of its operations, and the trait
//! `XHandler`. The table is implemented for each thing that can stand behind the evidence.

mod model;
mod resumable;
mod table;

use crate::root::GRADED;
use crate::{key, names, phantom};
use model::{Effect, Operation};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

/// Expands the attribute.
pub fn expand(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let (effect, mistakes) = Effect::parse(arguments, item)?;
    let mistakes = mistakes.iter().map(syn::Error::to_compile_error);
    let declaration = phantom::declare(&effect.attributes, &effect.visibility, &effect.name, &effect.generics);
    let (handler_trait, by_reference) = (handler_trait(&effect), by_reference(&effect));
    let (membership, operations, table) = (membership(&effect), operations(&effect), table::expand(&effect));
    // Testing a feature here, and not only when parsing, spares a build without it the code behind the test.
    let (calls, resumable) =
        if cfg!(feature = "continuations") && effect.is_resumable { Some(resumable::expand(&effect)) } else { None }
            .unzip();
    Ok(quote! {
        #(#mistakes)*
        #declaration
        #handler_trait
        #calls

        const _: () = {
            #table
            #membership
            #operations
            #by_reference
            #resumable
        };
    })
}

/// The impls of `Member` and `Effect`.
fn membership(effect: &Effect) -> TokenStream {
    let Effect { name, category, .. } = effect;
    let (private, key) = (names::private(), key::of(name));
    let (generics, arguments, where_clause) = effect.generics.split_for_impl();
    let category = category.as_ref().map_or_else(|| quote!(#private::Uncategorised), |category| quote!(#category));
    let forward = cfg!(feature = "continuations").then(|| {
        quote! {
            #private::with_continuations! {
                #[inline]
                fn forward(
                    relay: #private::Relay<'_, #private::One<Self>>,
                    body: &mut dyn ::core::ops::FnMut(#private::Env<'_, #private::One<Self>>),
                ) {
                    body(#private::Env::one(&relay as Self::Evidence<'_>));
                }
            }
        }
    });
    quote! {
        #[diagnostic::do_not_recommend]
        impl #generics #private::Member for #name #arguments #where_clause {
            type Key = #private::DeclaredKey<#key>;
        }

        #[diagnostic::do_not_recommend]
        impl #generics #GRADED::Effect for #name #arguments #where_clause {
            type Evidence<'__h> = &'__h (dyn __Operations #arguments + '__h) where Self: '__h;
            type Category = #category;
            type Fallback = #private::Strict;
            type Exposure = #private::Unconcealable;

            #[inline]
            fn shorten<'__s, '__h: '__s>(evidence: Self::Evidence<'__h>) -> Self::Evidence<'__s>
            where
                Self: '__h,
            {
                evidence
            }

            const MAY_ABORT: bool = true;

            #[inline]
            fn visit(env: #private::Env<'_, #private::One<Self>>, visit: &mut #private::Visit<'_>) -> #private::Visited {
                #private::Service::visit(env.only(), visit)
            }

            #forward
        }
    }
}

/// The functions `X::op(..)`.
fn operations(effect: &Effect) -> TokenStream {
    let Effect { name, visibility, .. } = effect;
    let (private, env, permit) = (names::private(), names::env(), names::permit());
    let (generics, arguments, where_clause) = effect.generics.split_for_impl();
    let functions = effect.operations.iter().map(|operation| {
        let Operation { attributes, name, lifetimes, names, types, output, is_shared, .. } = operation;
        let where_clause = &lifetimes.where_clause;
        let mut call = quote!(__Operations::#name(#env.only(), #(#names),*));
        if effect.is_resumable {
            // A direct call, so that the switch of stacks is inlined here.
            call = quote!(match __Operations::__pauser(#env.only()) {
                ::core::option::Option::Some(#env) => __Operations::#name(#env, #(#names),*),
                ::core::option::Option::None => #call,
            });
        }
        let call = quote!(move |#env| #call);
        let must_use = operation.has("must_use").then(|| quote!(+ #private::Marked<u8>));
        let (result, body) = if operation.is_async {
            let task = quote!(#GRADED::task::Task<Effects = #private::One<Self>, Output = #output> #must_use);
            (quote!(#GRADED::task::Async<impl #task>), quote!(#private::async_operation::<Self, _, _>(#permit, #call)))
        } else {
            let result = quote!(impl #private::Explicit<Effects = #private::One<Self>, Listed = #private::One<Self>, Concealed = #private::HNil, Output = #output> #must_use);
            (result, quote!(#private::declared_operation::<Self, _, _, #is_shared>(#permit, #call)))
        };
        quote! {
            #(#attributes)*
            #[inline]
            #visibility fn #name #lifetimes (#(#names: #types),*) -> #result #where_clause {
                #body
            }
        }
    });
    quote!(impl #generics #name #arguments #where_clause { #(#functions)* })
}

/// The signature of an operation's method in the handler trait.
fn method_signature(operation: &Operation, effects: &TokenStream) -> TokenStream {
    let output = &operation.output;
    let result = if operation.is_async {
        quote!(#GRADED::task::Async<impl #GRADED::task::Task<Effects = #effects, Output = #output>>)
    } else {
        quote!(impl #GRADED::Computation<Effects = #effects, Output = #output>)
    };
    operation.signature(&operation.receiver(), &result)
}

fn handler_trait(effect: &Effect) -> TokenStream {
    let Effect { name, visibility, generics, .. } = effect;
    let (handler, where_clause) = (effect.handler_trait(), &generics.where_clause);
    let summary = format!(" A handler of [`{name}`]. Implement it with `#[handler]`.");
    let message = format!("`{{Self}}` is not a handler of `{name}`");
    let note = format!("write `#[handler] impl {handler} for ..`, and pass the handler by value or as `&mut`");
    let methods = effect.operations.iter().map(|operation| {
        let (attributes, signature) =
            (operation.repeated_attributes(), method_signature(operation, &quote!(Self::Effects)));
        quote!(#attributes #signature;)
    });
    quote! {
        #[doc = #summary]
        #[diagnostic::on_unimplemented(message = #message, note = #note)]
        #visibility trait #handler #generics #where_clause {
            /// What the methods perform. `#[handler(..)]` defines it.
            type Effects: #GRADED::EffectSet;
            #(#methods)*
        }
    }
}

/// A `&mut` to a handler is a handler.
fn by_reference(effect: &Effect) -> TokenStream {
    let handler = effect.handler_bound();
    let generics = effect.generics_with(&quote!(__H: #handler));
    let where_clause = &effect.generics.where_clause;
    let methods = effect.operations.iter().map(|operation| {
        let Operation { name, names, .. } = operation;
        let (cfgs, signature) = (operation.cfgs(), method_signature(operation, &quote!(__H::Effects)));
        quote!(#cfgs #[inline] #signature { <__H as #handler>::#name(self, #(#names),*) })
    });
    quote! {
        #[diagnostic::do_not_recommend]
        impl #generics #handler for &mut __H #where_clause {
            type Effects = __H::Effects;
            #(#methods)*
        }
    }
}
