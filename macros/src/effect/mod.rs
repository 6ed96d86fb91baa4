//! `#[effect] trait X { fn op(..); }`
//!
//! It makes the effect `X`, whose evidence is a `&dyn` table of its operations, and the trait
//! `XHandler`. The table is implemented for each thing that can stand behind the evidence.

mod handler_trait;
mod model;
mod resumable;
mod shared;
mod table;
mod waiting;
mod wrappers;

use crate::root::GRADED;
use crate::{key, names, phantom, written};
use model::{Effect, Operation};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Result, Visibility};

/// Expands the attribute.
pub fn expand(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let (effect, mistakes) = Effect::parse(arguments, item)?;
    let mistakes = mistakes.iter().map(syn::Error::to_compile_error);
    let declaration = phantom::declare(&effect.attributes, &effect.visibility, &effect.name, &effect.generics);
    let ((handler_trait, checks), wrappers) = (handler_trait::expand(&effect), wrappers::expand(&effect));
    let (membership, operations) = (membership(&effect), operations(&effect));
    let table = if effect.is_shared { shared::expand(&effect) } else { table::expand(&effect) };
    let waiting = waiting::expand(&effect);
    // Testing a feature here, and not only when parsing, spares a build without it the code behind the test.
    let (calls, resumable) =
        if cfg!(feature = "continuations") && effect.is_resumable { Some(resumable::expand(&effect)) } else { None }
            .unzip();
    let (private, items) = (
        names::private(),
        quote! {
            #(#mistakes)*
            #declaration
            #handler_trait
            #calls

            const _: () = {
                #table
                #waiting
                #membership
                #operations
                #checks
                #wrappers
                #resumable
            };
        },
    );
    Ok(if effect.is_shared { quote!(#private::needs_std! { #items }) } else { items })
}

/// The impls of `Member` and `Effect`.
fn membership(effect: &Effect) -> TokenStream {
    let Effect { name, category, .. } = effect;
    let (private, (key_imports, key)) = (names::private(), key::with_parameters(name, &effect.generics));
    let (generics, arguments, where_clause) = effect.generics.split_for_impl();
    let category = category.as_ref().map_or_else(|| quote!(#private::Uncategorised), |category| quote!(#category));
    let permit = names::permit();
    let (evidence, forwarded, visits) = if effect.is_shared {
        let table = shared::table_type(effect);
        (quote!(#private::Access<'__h, #table>), quote!(#private::forward_shared(relay, body)), None)
    } else {
        let visits = quote! {
            const MAY_ABORT: bool = true;

            #[inline]
            fn visit(env: #private::Env<'_, #private::One<Self>>, visit: &mut #private::Visit<'_>) -> #private::Visited {
                #private::Service::visit(env.only(), visit)
            }
        };
        let forwarded = quote!(body(#private::Env::one(&relay as Self::Evidence<'_>)));
        (quote!(&'__h (dyn __Operations #arguments + '__h)), forwarded, Some(visits))
    };
    let forward = cfg!(feature = "continuations").then(|| {
        quote! {
            #private::with_continuations! {
                #[inline]
                fn forward(
                    relay: #private::Relay<'_, #private::One<Self>>,
                    body: &mut dyn ::core::ops::FnMut(#private::Env<'_, #private::One<Self>>),
                ) {
                    #forwarded;
                }
            }
        }
    });
    quote! {
        #key_imports

        #[diagnostic::do_not_recommend]
        impl #generics #private::Member for #name #arguments #where_clause {
            type Key = #private::DeclaredKey<#key>;
        }

        #[diagnostic::do_not_recommend]
        impl #generics #GRADED::Effect for #name #arguments #where_clause {
            type Evidence<'__h> = #evidence where Self: '__h;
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

            const VOUCH: ::core::option::Option<#private::Vouch<Self>> = #private::vouched(#permit);
            #visits
            #forward
        }
    }
}

/// The functions `X::op(..)`.
fn operations(effect: &Effect) -> TokenStream {
    // An editor would look for the calls of a private function only in the block around this impl.
    let (name, visibility) = (&effect.name, &effect.visibility);
    let visibility = if let Visibility::Inherited = visibility { quote!(pub(crate)) } else { quote!(#visibility) };
    let (private, env, permit) = (names::private(), names::env(), names::permit());
    let (generics, arguments, where_clause) = effect.generics.split_for_impl();
    let functions = effect.operations.iter().map(|operation| {
        let Operation { attributes, name, lifetimes, names, types, output, is_shared, .. } = operation;
        let where_clause = &lifetimes.where_clause;
        let types = types.iter().zip(&operation.converted).map(|(ty, given)| given.as_ref().unwrap_or(ty));
        let borrows = operation.borrows();
        let mut call = quote!(__Operations::#name(#env.only(), #(#names),*));
        if effect.is_resumable {
            // A direct call, so that the switch of stacks is inlined here.
            call = quote!(match __Operations::__pauser(#env.only()) {
                ::core::option::Option::Some(#env) => __Operations::#name(#env, #(#names),*),
                ::core::option::Option::None => #call,
            });
        }
        let call = quote!(move |#env| { #borrows #call });
        let must_use = operation.has("must_use").then(|| quote!(+ #private::Marked<u8>));
        let send = effect.is_shared.then(|| quote!(+ ::core::marker::Send));
        // An editor shows the result as it is spelled here.
        let only = quote!(#GRADED::set::One<Self>);
        let (result, body) = if operation.is_async {
            let task = quote!(#GRADED::task::Task<Effects = #only, Output = #output> #must_use #send);
            (quote!(#GRADED::task::Async<impl #task>), waiting::operation(effect, operation))
        } else {
            let result = quote!(impl #GRADED::category::ExplicitEff<#only, #GRADED::set::HNil, #output, Listed = #only> #must_use);
            (result, quote!(#private::declared_operation::<Self, _, _, #is_shared>(#permit, #call)))
        };
        let body = if effect.is_shared && !operation.is_async { shared::operation(operation) } else { body };
        let written = written::documentation(attributes, effect.ty(), &operation.written);
        quote! {
            #(#attributes)*
            #written
            #[inline]
            #visibility fn #name #lifetimes (#(#names: #types),*) -> #result #where_clause {
                #body
            }
        }
    });
    quote!(impl #generics #name #arguments #where_clause { #(#functions)* })
}
