//! `label!(vis Name<T>: Type)`

use crate::root::GRADED;
use crate::{key, phantom};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Generics, Result, Token, Type, Visibility};

struct Label {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    generics: Generics,
    value: Type,
}

impl Parse for Label {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let name: Ident = input.parse()?;
        let mut generics: Generics = input.parse()?;
        if input.parse::<Option<Token![:]>>()?.is_none() {
            return Err(Error::new(name.span(), format!("the label needs a type: `label!({name}: Type)`")));
        }
        let value = input.parse()?;
        generics.where_clause = input.parse()?;
        if !input.is_empty() {
            return Err(input.error("`label!` declares one label: `label!(Name: Type)`"));
        }
        Ok(Self { attributes, visibility, name, generics, value })
    }
}

/// Expands `label!`.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let Label { attributes, visibility, name, generics, value } = syn::parse2(input)?;
    let declaration = phantom::declare(&attributes, &visibility, &name, &generics);
    let (key_imports, key) = key::with_parameters(&name, &generics);
    let (impl_generics, arguments, where_clause) = generics.split_for_impl();
    let expansion = quote! {
        #declaration

        const _: () = {
            #key_imports

            #[diagnostic::do_not_recommend]
            impl #impl_generics #GRADED::Label for #name #arguments #where_clause {
                type Value = #value;
                type Key = #key;
            }
        };

        #[diagnostic::do_not_recommend]
        impl #impl_generics #GRADED::__private::ListEntry for #name #arguments #where_clause {
            type Set = #GRADED::__private::One<#GRADED::__private::Bare<Self>>;
        }
    };
    Ok(phantom::conditional(&attributes, expansion))
}
