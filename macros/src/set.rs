//! Lists of effects, as `Effects![..]` and the attributes take them.
//!
//! A list has one of three spellings:
//!
//! - In an attribute it is a tuple, which rustc sorts once for the crate and not in each function.
//! - `Effects![..]` is a tree of unions, because it also takes members that are not effects, such as a record's fields.
//! - A short tree is written as an alias such as `Set3<A, B, C>`, which Clippy's `type_complexity` does not flag.

use crate::names;
use crate::root::GRADED;
use crate::tokens::balanced;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Result, Token, Type};

/// The largest set that the library has a flat alias for, and the longest tuple that is a list.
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

impl Entry {
    /// The type that it names.
    pub fn ty(&self) -> &Type {
        let (Self::Effect(ty) | Self::Splice(ty) | Self::Variable(ty)) = self;
        ty
    }

    /// Its text, without the paths in front of its names.
    pub fn name(&self) -> String {
        let text = self.ty().to_token_stream().to_string().replace(' ', "");
        text.split_inclusive(['<', ',']).map(|part| part.rsplit(':').next().unwrap_or(part)).collect()
    }
}

impl ToTokens for Entry {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Effect(effect) => quote!(#effect),
            Self::Splice(set) => quote!(..#set),
            Self::Variable(set) => quote!(..impl #set),
        });
    }
}

impl Parse for Entry {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let expected =
            |error: Error| Error::new(error.span(), "expected an effect, such as `State<Count>`, or `..Group`");
        if input.peek(Token![#]) {
            Err(input.error("only an attribute's list takes `#[cfg]`: give this set an alias for each configuration"))
        } else if input.parse::<Option<Token![..]>>()?.is_none() {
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

/// The entries of `ty`, if it is written as `Effects![..]`.
pub fn written(ty: &Type) -> Option<Result<Vec<Entry>>> {
    let Type::Macro(list) = ty else { return None };
    (list.mac.path.segments.last()?.ident == "Effects").then(|| parse(list.mac.tokens.clone()))
}

/// The type of `entries` as a list: a tuple, or a tree of tuples if there are many.
///
/// A mistake in it is reported by `declare`, or else by [`check`].
pub fn list(entries: &[Entry]) -> TokenStream {
    let private = names::private();
    let types: Vec<TokenStream> = entries
        .iter()
        .map(|entry| match entry {
            Entry::Effect(effect) => quote!(#effect),
            Entry::Splice(set) | Entry::Variable(set) => quote!(#private::Spliced<#set>),
        })
        .collect();
    let tuples: Vec<TokenStream> = types.chunks(MAX_LITERAL).map(|chunk| quote!((#(#chunk,)*))).collect();
    balanced(&tuples, &|left, right| quote!(#private::LongList<#left, #right>)).unwrap_or_else(|| quote!(()))
}

/// The type of the set that `entries` make, in an attribute.
pub fn union(entries: &[Entry]) -> TokenStream {
    let span = match entries {
        [] => return quote!(#GRADED::set::HNil),
        [Entry::Effect(only)] => only.span(),
        _ => Span::call_site(),
    };
    let (private, list) = (names::private_at(span), list(entries));
    quote_spanned!(span=> #private::SetOf<#list>)
}

/// A statement that rejects a label, or a group without its dots, among `entries`.
pub fn check(entries: &[Entry]) -> TokenStream {
    let (private, list) = (names::private(), list(entries));
    quote!(#private::declarable::<#list>();)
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
        _ => literal(&entries),
    })
}

/// A tree of unions. Unlike a list, it takes members that are not effects, such as a record's fields.
fn literal(entries: &[Entry]) -> TokenStream {
    let private = names::private();
    let sets: Vec<TokenStream> = entries
        .iter()
        .map(|entry| match entry {
            Entry::Effect(effect) => {
                let private = names::private_at(effect.span());
                quote_spanned!(effect.span()=> #private::One<#effect>)
            }
            Entry::Splice(set) | Entry::Variable(set) => quote!(#set),
        })
        .collect();
    balanced(&sets, &|left, right| quote!(#private::Union<#left, #right>)).unwrap_or_else(|| quote!(#private::HNil))
}
