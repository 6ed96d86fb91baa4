//! `#[derive(Keyed)]`

use crate::key;
use crate::root::GRADED;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{DeriveInput, Result, parse_quote};

/// Expands the derive: the key of the type's name, and then that of each type parameter.
pub fn expand(item: TokenStream) -> Result<TokenStream> {
    let DeriveInput { ident: name, mut generics, .. } = syn::parse2(item)?;
    let mut keys = vec![key::of(&name)];
    for parameter in generics.type_params_mut() {
        let name = &parameter.ident;
        keys.push(quote!(<#name as #GRADED::Keyed>::Key));
        parameter.bounds.push(parse_quote!(#GRADED::Keyed));
    }
    let (key, (impl_generics, arguments, where_clause)) = (key::sequence(keys.into_iter()), generics.split_for_impl());
    Ok(quote! {
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #impl_generics #GRADED::Keyed for #name #arguments #where_clause {
            type Key = #key;
        }
    })
}

/// The key of a name, for the library's own impls.
pub fn name(input: TokenStream) -> Result<TokenStream> {
    Ok(key::of(&syn::parse2::<Ident>(input)?))
}
