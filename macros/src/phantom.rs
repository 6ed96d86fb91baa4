//! Declares a name that is both a type and a value, whether or not it is generic.

use crate::root::GRADED;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, GenericParam, Generics, Visibility};

/// The declaration, with `Clone`, `Copy` and `Debug`.
pub fn declare(attributes: &[Attribute], visibility: &Visibility, name: &Ident, generics: &Generics) -> TokenStream {
    if generics.params.is_empty() {
        return quote! {
            #(#attributes)*
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct #name;
        };
    }

    // Only an enum's variant can be a generic value. Its import is a glob, which yields to the enum
    // among types and stands among values. A module inside a function body cannot name that body's
    // items, so the enum lives in the module too, without its bounds.
    let text = name.unraw().to_string();
    let module = format_ident!("_{}", text, span = proc_macro2::Span::call_site());
    let inner = seen_from_below(visibility, 1);
    let innermost = seen_from_below(visibility, 2);
    let (parameters, uses): (Vec<TokenStream>, Vec<TokenStream>) = generics.params.iter().map(unbounded).unzip();
    let (impl_generics, arguments, where_clause) = generics.split_for_impl();
    quote! {
        #[doc(hidden)]
        mod #module {
            #(#attributes)*
            #inner enum #name<#(#parameters),*> {
                /// The value of this name.
                Value,
                #[doc(hidden)]
                __Never(::core::convert::Infallible, ::core::marker::PhantomData<fn() -> (#(#uses,)*)>),
            }

            #inner mod value {
                #[doc(hidden)]
                #innermost use super::#name::Value as #name;
            }
        }

        #[doc(inline)]
        #visibility use #module::#name;
        #[doc(hidden)]
        #visibility use #module::value::*;

        #[automatically_derived]
        impl #impl_generics ::core::clone::Clone for #name #arguments #where_clause {
            fn clone(&self) -> Self {
                *self
            }
        }

        #[automatically_derived]
        impl #impl_generics ::core::marker::Copy for #name #arguments #where_clause {}

        #[automatically_derived]
        impl #impl_generics ::core::fmt::Debug for #name #arguments #where_clause {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.write_str(#text)
            }
        }
    }
}

/// The parameter without bounds or default, and a type that uses it.
fn unbounded(parameter: &GenericParam) -> (TokenStream, TokenStream) {
    match parameter {
        GenericParam::Lifetime(parameter) => {
            let lifetime = &parameter.lifetime;
            (quote!(#lifetime), quote!(&#lifetime ()))
        }
        GenericParam::Type(parameter) => {
            let name = &parameter.ident;
            (quote!(#name: ?::core::marker::Sized), quote!(*const #name))
        }
        GenericParam::Const(parameter) => {
            let (name, ty) = (&parameter.ident, &parameter.ty);
            (quote!(const #name: #ty), quote!(()))
        }
    }
}

/// The same visibility, as written `depth` modules further in.
fn seen_from_below(visibility: &Visibility, depth: usize) -> TokenStream {
    let up = std::iter::repeat_n(quote!(super), depth);
    match visibility {
        Visibility::Inherited => quote!(pub(in #(#up)::*)),
        Visibility::Restricted(restricted)
            if restricted.path.segments.first().is_some_and(|first| first.ident != "crate") =>
        {
            let rest = restricted.path.segments.iter().filter(|segment| segment.ident != "self");
            quote!(pub(in #(#up)::* #(::#rest)*))
        }
        _ => quote!(#visibility),
    }
}

/// The `#[cfg]` attributes among `attributes`.
pub fn cfgs(attributes: &[Attribute]) -> Vec<&Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")).collect()
}

/// Makes the items in `expansion` depend on the `#[cfg]` attributes among `attributes`.
pub fn conditional(attributes: &[Attribute], expansion: TokenStream) -> TokenStream {
    let cfgs = cfgs(attributes);
    if cfgs.is_empty() { expansion } else { quote!(#(#cfgs)* #GRADED::__verbatim! { #expansion }) }
}
