//! `#[handler(effects)] impl XHandler for Type`

use crate::effectful::{self, Arguments, DeclaredIndex, Function, Owner};
use crate::tokens::{as_group, listed};
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, ItemImpl, Result};

const USAGE: &str =
    "`#[handler]` goes on the impl of an effect's handler trait: `impl ConsoleHandler for Screen { .. }`";

/// Expands the attribute: each method becomes effectful, with the handler's effects as its index.
pub fn expand(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    if let Some(attributes) = effectful::configured("handler", &arguments) {
        return Ok(quote!(#attributes #item));
    }
    let tokens = listed(item);
    let usage = || Error::new(Span::call_site(), USAGE);
    let (last, header) = tokens.split_last().ok_or_else(usage)?;
    let block = as_group(Some(last), Delimiter::Brace).ok_or_else(usage)?;
    // Only the header is parsed as Rust, so a half-written method gets rustc's error alone.
    let mut header: ItemImpl = syn::parse2(quote!(#(#header)* {})).map_err(|_| usage())?;
    let (_, handler_trait, _) = header.trait_.clone().ok_or_else(usage)?;
    let (inner_attributes, methods) = contents.parse2(block.stream())?;

    let (arguments, mistake) = match syn::parse2::<Arguments>(arguments).and_then(validate) {
        Ok(arguments) => (arguments, None),
        Err(error) => (Arguments::default(), Some(error)),
    };
    let declared = DeclaredIndex::new(&arguments.effects, &header.generics);
    declared.add_bounds(&mut header.generics);
    let effects = mistake.as_ref().map_or_else(|| declared.whole(), effectful::error_type);
    let methods = methods.into_iter().map(|method| {
        let expansion = mistake.clone().map_or_else(|| rewrite(method.clone(), &arguments, &declared), Err);
        expansion.unwrap_or_else(|error| method.poisoned(&error))
    });

    let ItemImpl { attrs, generics, self_ty, .. } = &header;
    let where_clause = &generics.where_clause;
    Ok(quote! {
        #(#attrs)*
        impl #generics #handler_trait for #self_ty #where_clause {
            #(#inner_attributes)*
            type Effects = #effects;
            #(#methods)*
        }
    })
}

fn contents(input: ParseStream<'_>) -> Result<(Vec<Attribute>, Vec<Function>)> {
    let attributes = input.call(Attribute::parse_inner)?;
    let mut methods = Vec::new();
    while !input.is_empty() {
        methods.push(input.parse()?);
    }
    Ok((attributes, methods))
}

fn validate(arguments: Arguments) -> Result<Arguments> {
    if arguments.explicit.is_some() || !arguments.recursive.is_empty() || !arguments.flags.is_empty() {
        return Err(Error::new(Span::call_site(), "`#[handler]` takes only the effects that its methods perform"));
    }
    Ok(arguments)
}

fn rewrite(method: Function, arguments: &Arguments, declared: &DeclaredIndex) -> Result<TokenStream> {
    if let Some(attribute) = method.attributes.iter().find(|attribute| attribute.path().is_ident("effectful")) {
        return Err(Error::new_spanned(
            attribute,
            "a handler's methods share one index: list these effects in `#[handler(..)]`",
        ));
    }
    if method.awaits_other_macros() {
        let (entries, raises) = (declared.entries(), arguments.raises.iter());
        return Ok(method.behind_others(&quote!(@method #(#entries,)* #(#raises?)*)));
    }
    effectful::rewrite(method, arguments, declared, Owner::Impl)
}
