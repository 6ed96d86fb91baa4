//! `#[effect(resumable)]`: the enum of paused calls, and the table that pauses.

use super::model::{Effect, Operation};
use super::table;
use crate::root::GRADED;
use crate::tokens::mentions;
use crate::{lifetimes, names};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, GenericParam, Result, Type, TypeReference};

/// The most borrowed arguments that the library can lend at once.
const MAX_BORROWED: usize = 4;

/// Checks that each call can be stored.
pub fn validate(effect: &Effect) -> Result<()> {
    if effect.operations.is_empty() {
        return Err(Error::new(effect.name.span(), "a resumable effect needs an operation"));
    }
    for operation in &effect.operations {
        let fail = |reason: &str| Err(Error::new(operation.name.span(), reason));
        if operation.is_async {
            return fail("a resumable effect cannot have async operations");
        }
        if !operation.lifetimes.params.is_empty() || lifetimes::has_elided(&operation.output) {
            return fail("an operation of a resumable effect cannot have lifetime parameters, or return a borrow");
        }
        if operation.types.iter().filter_map(as_borrow).count() > MAX_BORROWED {
            return fail(&format!("an operation of a resumable effect borrows at most {MAX_BORROWED} arguments"));
        }
        for ty in &operation.types {
            let (stored, may_be_dyn) = as_borrow(ty).map_or((ty, true), |reference| (&reference.elem, false));
            if lifetimes::has_elided(stored)
                || (!may_be_dyn && mentions(stored.to_token_stream(), &|word| word == "dyn"))
            {
                let fix = "in a resumable effect, an argument is owned, or is `&T` or `&mut T` where `T` has no elided lifetime or `dyn`";
                return Err(Error::new_spanned(ty, fix));
            }
        }
    }
    Ok(())
}

/// The reference that `ty` is, if it lasts only for the call.
fn as_borrow(ty: &Type) -> Option<&TypeReference> {
    match ty {
        Type::Group(group) => as_borrow(&group.elem),
        Type::Reference(reference) if reference.lifetime.as_ref().is_none_or(|lifetime| lifetime.ident == "_") => {
            Some(reference)
        }
        _ => None,
    }
}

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

/// The public enum, and the impls that go beside the table.
pub fn expand(effect: &Effect) -> (TokenStream, TokenStream) {
    let Effect { name, visibility, .. } = effect;
    let (private, call, parameters) = (names::private(), format_ident!("{}Call", name), effect.parameters());
    let (generics, arguments, where_clause) = effect.generics.split_for_impl();
    let own = effect.generics.params.iter().map(|parameter| match parameter {
        GenericParam::Lifetime(parameter) => parameter.lifetime.to_token_stream(),
        GenericParam::Type(parameter) => parameter.ident.to_token_stream(),
        GenericParam::Const(parameter) => parameter.ident.to_token_stream(),
    });
    let summary = format!(" A paused operation of [`{name}`]: its owned arguments, then its continuation.");
    let variants = effect.operations.iter().map(|operation| {
        let Operation { attributes, types, output, .. } = operation;
        let owned = types.iter().filter(|ty| as_borrow(ty).is_none());
        let lent = types.iter().filter_map(as_borrow).map(|TypeReference { mutability, elem, .. }| match mutability {
            Some(_) => quote!(#GRADED::control::LentMut<#elem>),
            None => quote!(#GRADED::control::Lent<#elem>),
        });
        let (variant, lent) = (variant(operation), bundle(&lent.collect::<Vec<_>>()));
        let attributes =
            attributes.iter().filter(|attribute| attribute.path().is_ident("doc") || attribute.path().is_ident("cfg"));
        quote! {
            #(#attributes)*
            #variant(#(#owned,)* #GRADED::control::Continuation<'k, #name #arguments, #output, Outer, Answer, #lent>)
        }
    });
    let declaration = quote! {
        #[doc = #summary]
        #visibility enum #call<'k, #parameters Outer, Answer> #where_clause {
            #(#variants),*
        }
    };

    let any_fiber = quote!(<'__k, #parameters __E, __A>);
    let service = quote!(#private::Pauser<'__k, #name #arguments, __E, __A>);
    let table = table::implement(effect, &any_fiber, &service, |operation| {
        let (lent, owned): (Vec<_>, Vec<_>) =
            operation.names.iter().zip(&operation.types).partition(|(_, ty)| as_borrow(ty).is_some());
        let lent = bundle(&lent.iter().map(|(name, _)| quote!(#name)).collect::<Vec<_>>());
        let (owned, variant, k) = (owned.iter().map(|(name, _)| name), variant(operation), names::local("__k"));
        quote!(#private::Pauser::pause(self, #lent, move |#k| #call::#variant(#(#owned,)* #k)))
    });
    let served_by = quote! {
        impl #generics #GRADED::control::Resumable for #name #arguments #where_clause {
            type Call<'__k, __E, __A> = #call<'__k, #(#own,)* __E, __A>;

            #[inline]
            fn evidence<'__h, __E, __A>(pauser: &'__h #private::Pauser<'_, Self, __E, __A>) -> Self::Evidence<'__h>
            where
                Self: '__h,
            {
                pauser
            }
        }
    };
    (declaration, quote!(#table #served_by))
}
