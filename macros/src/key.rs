//! The sort key of a label or an effect.
//!
//! Four base-32 digits of the name come first, so sets print in near-alphabetical order. Eight digits
//! of a hash follow. It covers the crate and the declaration site, so that two `Log`s are two members.

use crate::names;
use crate::tokens::balanced;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::hash::{DefaultHasher, Hash, Hasher};

const NAME_DIGITS: usize = 4;
const HASH_DIGITS: usize = 8;

/// The key for a declaration named `name`.
pub fn of(name: &Ident) -> TokenStream {
    let text = name.to_string();
    let letters = text.bytes().map(|byte| usize::from(byte & 31)).chain(std::iter::repeat(0));
    let hash = hash(name);
    let hashed = (0..HASH_DIGITS).map(|place| usize::from((hash >> (5 * place)).to_le_bytes()[0] & 31));
    let (letters, hashed) = (tree(letters.take(NAME_DIGITS)), tree(hashed));
    quote!((#letters, #hashed))
}

fn tree(digits: impl Iterator<Item = usize>) -> Option<TokenStream> {
    let private = names::private();
    let leaves: Vec<TokenStream> = digits.map(names::number).map(|digit| quote!(#private::Digit<#digit>)).collect();
    balanced(&leaves, &|left, right| quote!((#left, #right)))
}

fn hash(name: &Ident) -> u64 {
    let mut hasher = DefaultHasher::new();
    name.to_string().hash(&mut hasher);
    for variable in ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"] {
        std::env::var_os(variable).hash(&mut hasher);
    }
    if proc_macro::is_available() {
        for span in [name.span().unwrap(), proc_macro::Span::call_site()] {
            (span.file(), span.line(), span.column()).hash(&mut hasher);
            // One `macro_rules!` body may declare the same name in many modules. Only the hygiene
            // context tells those apart, and only the debug form, `#context bytes(..)`, shows it.
            format!("{span:?}").split(' ').next().hash(&mut hasher);
        }
    }
    hasher.finish()
}
