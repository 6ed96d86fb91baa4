//! `#[derive(Immutable)]`

use crate::root::GRADED;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Field, Result, parse_quote};

/// Expands the derive: every type parameter and every field must be immutable.
pub fn expand(item: TokenStream) -> Result<TokenStream> {
    let DeriveInput { ident: name, mut generics, data, .. } = syn::parse2(item)?;
    let fields: Vec<&Field> = match &data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(data) => {
            return Err(Error::new(data.union_token.span, "`Immutable` is derived for structs and enums"));
        }
    };
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(#GRADED::message::Immutable));
    }
    // The checks are in a body and not where-clauses, so a recursive type is accepted.
    let checks = fields.iter().map(|Field { ty, .. }| {
        let graded = GRADED.at(ty.span());
        quote_spanned!(ty.span()=> #graded::__private::immutable::<#ty>();)
    });
    let (impl_generics, arguments, where_clause) = generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        impl #impl_generics #GRADED::message::Immutable for #name #arguments #where_clause {
            fn check_fields() {
                #(#checks)*
            }
        }
    })
}
