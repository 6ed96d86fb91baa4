//! `#[effect(resumable)]`: the enum of paused calls, and the table that pauses.

use super::model::{Effect, Operation, as_borrow};
use super::table;
use crate::names;
use crate::root::GRADED;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Type, TypeReference};

/// `read_line` becomes `ReadLine`.
fn variant(operation: &Operation) -> Ident {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let name: String = operation.name.unraw().to_string().split('_').map(capitalised).collect();
    let mut variant = syn::parse_str::<Ident>(&name).unwrap_or_else(|_| operation.name.clone());
    variant.set_span(operation.name.span());
    variant
}

/// `item` alone, or a tuple of none or several.
fn bundle(items: &[TokenStream]) -> TokenStream {
    match items {
        [only] => only.clone(),
        _ => quote!((#(#items),*)),
    }
}

/// The types of an operation's owned arguments, and the one type that stands for its borrowed ones.
fn stored(operation: &Operation) -> (Vec<&Type>, TokenStream) {
    let lent =
        operation.types.iter().filter_map(as_borrow).map(|TypeReference { mutability, elem, .. }| match mutability {
            Some(_) => quote!(#GRADED::control::LentMut<#elem>),
            None => quote!(#GRADED::control::Lent<#elem>),
        });
    (operation.types.iter().filter(|ty| as_borrow(ty).is_none()).collect(), bundle(&lent.collect::<Vec<_>>()))
}

/// The names of an operation's borrowed arguments, or of its owned ones.
fn arguments(operation: &Operation, borrowed: bool) -> Vec<TokenStream> {
    let chosen = operation.names.iter().zip(&operation.types).filter(|(_, ty)| as_borrow(ty).is_some() == borrowed);
    chosen.map(|(name, _)| quote!(#name)).collect()
}

/// The public enum, and the items that go beside the table.
pub fn expand(effect: &Effect) -> (TokenStream, TokenStream) {
    let call = format_ident!("{}Call", effect.name);
    let (pending, table, resumable) = (pending(effect), pausing_table(effect), resumable(effect, &call));
    (paused(effect, &call), quote!(#pending #table #resumable))
}

fn paused(effect: &Effect, call: &Ident) -> TokenStream {
    let Effect { name, visibility, .. } = effect;
    let ((_, arguments, where_clause), parameters) = (effect.generics.split_for_impl(), effect.parameters());
    let summary = format!(" A paused operation of [`{name}`]: its owned arguments, then its continuation.");
    let variants = effect.operations.iter().map(|operation| {
        let (variant, (owned, lent), output) = (variant(operation), stored(operation), &operation.output);
        let attributes = operation
            .attributes
            .iter()
            .filter(|attribute| attribute.path().is_ident("doc") || attribute.path().is_ident("cfg"));
        quote! {
            #(#attributes)*
            #variant(#(#owned,)* #GRADED::control::Continuation<'__k, #name #arguments, #output, __Outer, __Answer, #lent>)
        }
    });
    quote! {
        #[doc = #summary]
        #visibility enum #call<'__k, #parameters __Outer, __Answer> #where_clause {
            #(#variants),*
        }
    }
}

fn pending(effect: &Effect) -> TokenStream {
    let Effect { name, generics, .. } = effect;
    let (private, (_, arguments, where_clause)) = (names::private(), generics.split_for_impl());
    let variants = effect.operations.iter().map(|operation| {
        let (variant, (owned, lent), output) = (variant(operation), stored(operation), &operation.output);
        let cfgs = operation.cfgs();
        quote!(#cfgs #variant(#(#owned,)* #private::Ticket<#name #arguments, #output, #lent>))
    });
    quote!(#[doc(hidden)] pub enum __Pending #generics #where_clause { #(#variants),* })
}

fn pausing_table(effect: &Effect) -> TokenStream {
    let (private, pauser, ticket) = (names::private(), effect.pauser(), names::local("__ticket"));
    let (generics, type_arguments, where_clause) = effect.generics.split_for_impl();
    let permit = names::permit();
    let methods = table::methods(effect, |operation| {
        let (lent, owned, variant) =
            (bundle(&arguments(operation, true)), arguments(operation, false), variant(operation));
        quote!(#private::Pauser::pause(self, #permit, #lent, move |#ticket| __Pending::#variant(#(#owned,)* #ticket)))
    });
    quote! {
        impl #generics __Operations #type_arguments for #pauser #where_clause {
            #[inline]
            fn __pauser(&self) -> ::core::option::Option<&#pauser> {
                ::core::option::Option::Some(self)
            }

            #methods
        }
    }
}

fn resumable(effect: &Effect, call: &Ident) -> TokenStream {
    let (private, name) = (names::private(), &effect.name);
    let (generics, type_arguments, where_clause) = effect.generics.split_for_impl();
    let own = effect.arguments();
    let [pending, ticket, fiber, pauser] = ["__pending", "__ticket", "__fiber", "__pauser"].map(names::local);
    let arms = effect.operations.iter().map(|operation| {
        let (cfgs, variant, owned) = (operation.cfgs(), variant(operation), arguments(operation, false));
        quote!(#cfgs __Pending::#variant(#(#owned,)* #ticket) => #call::#variant(#(#owned,)* #ticket.attach(#fiber)))
    });
    quote! {
        impl #generics #GRADED::control::Resumable for #name #type_arguments #where_clause {
            type Call<'__k, __E, __A> = #call<'__k, #own __E, __A>;
            type Pending = __Pending #type_arguments;

            #[inline]
            fn attach<'__k, __E, __A>(
                #pending: Self::Pending,
                #fiber: #private::Fiber<'__k, Self, __E, __A>,
            ) -> Self::Call<'__k, __E, __A> {
                match #pending { #(#arms),* }
            }

            #[inline]
            fn evidence<'__h>(#pauser: &'__h #private::Pauser<Self>) -> Self::Evidence<'__h>
            where
                Self: '__h,
            {
                #pauser
            }
        }
    }
}
