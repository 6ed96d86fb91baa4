//! Lists of effects, as `Effects![..]` and the attributes take them.

use crate::names;
use crate::tokens::balanced;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Result, Token, Type};

/// The largest set that the library has a flat alias for.
const MAX_LITERAL: usize = 8;

/// One entry of a list.
#[derive(Clone)]
pub enum Entry {
    /// `X`
    Effect(Type),
    /// `..Group` or `..E`
    Splice(Type),
    /// `..impl Name`: an effect variable that the attribute cannot recognise by itself.
    Variable(Type),
}

impl Parse for Entry {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let expected =
            |error: Error| Error::new(error.span(), "expected an effect, such as `State<Count>`, or `..Group`");
        if input.parse::<Option<Token![..]>>()?.is_none() {
            input.parse().map(Self::Effect).map_err(expected)
        } else if input.parse::<Option<Token![impl]>>()?.is_some() {
            input.parse().map(Self::Variable).map_err(expected)
        } else {
            input.parse().map(Self::Splice).map_err(expected)
        }
    }
}

/// Parses entries separated by commas.
pub fn parse(input: TokenStream) -> Result<Vec<Entry>> {
    Ok(Punctuated::<Entry, Token![,]>::parse_terminated.parse2(input)?.into_iter().collect())
}

/// The type of the set that `entries` make, in an attribute. [`checks`] must be emitted too.
pub fn union(entries: &[Entry]) -> TokenStream {
    union_with(entries, "Only")
}

fn union_with(entries: &[Entry], singleton: &str) -> TokenStream {
    let private = names::private();
    let sets: Vec<TokenStream> = entries
        .iter()
        .map(|entry| match entry {
            Entry::Effect(effect) => {
                let span = effect.span();
                let (private, singleton) = (names::private_at(span), Ident::new(singleton, span));
                quote_spanned!(span=> #private::#singleton<#effect>)
            }
            Entry::Splice(set) | Entry::Variable(set) => quote!(#set),
        })
        .collect();
    balanced(&sets, &|left, right| quote!(#private::Union<#left, #right>)).unwrap_or_else(|| quote!(#private::HNil))
}

/// Statements that reject a label, or a group without its dots, among `entries`.
pub fn checks(entries: &[Entry]) -> TokenStream {
    let is_built_in = |ty: &Type| {
        matches!(ty, Type::Path(path) if path.path.segments.last().is_some_and(|last| {
            !last.arguments.is_none() && ["Ask", "Get", "Put", "Raise", "State", "Tell"].iter().any(|name| last.ident == name)
        }))
    };
    let checks = entries.iter().filter_map(|entry| match entry {
        Entry::Effect(effect) if !is_built_in(effect) => {
            let private = names::private();
            Some(quote!(#private::effect::<#effect>();))
        }
        _ => None,
    });
    checks.collect()
}

/// Expands `Effects![..]`.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let entries = parse(input)?;
    let effects = entries.iter().map(|entry| if let Entry::Effect(effect) = entry { Some(effect) } else { None });
    Ok(match effects.collect::<Option<Vec<_>>>() {
        Some(effects) if (2..=MAX_LITERAL).contains(&effects.len()) => {
            let (private, alias) = (names::private(), format_ident!("Set{}", effects.len()));
            quote!(#private::#alias<#(#effects),*>)
        }
        _ => union_with(&entries, "One"),
    })
}
