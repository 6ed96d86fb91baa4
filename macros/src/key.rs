//! The sort key of a label or an effect.
//!
//! A hex digit for each of the name's first letters comes first, so sets are in a stable, near-alphabetical
//! order. A hash follows. It covers the crate and the declaration site, so that two `Log`s are two members.

use crate::names;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

const NAME_DIGITS: usize = 2;
const HASH_DIGITS: usize = 8;

/// The key for a declaration named `name`.
pub fn of(name: &Ident) -> TokenStream {
    let text = name.to_string();
    let letters = text.bytes().map(|byte| (byte & 31) / 2).chain(std::iter::repeat(0)).take(NAME_DIGITS);
    let hashed = hash(name).to_le_bytes().into_iter().map(|byte| byte & 15).take(HASH_DIGITS);
    let private = names::private();
    letters.chain(hashed).collect::<Vec<u8>>().into_iter().rfold(quote!(()), |rest, digit| {
        let digit = format_ident!("D{digit}");
        quote!(#private::#digit<#rest>)
    })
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
        }
    }
    earlier_declarations(hasher.finish()).hash(&mut hasher);
    hasher.finish()
}

/// How often `site` has been seen. One `macro_rules!` body may declare the same name in many modules.
fn earlier_declarations(site: u64) -> usize {
    static SEEN: Mutex<Vec<u64>> = Mutex::new(Vec::new());
    let mut seen = SEEN.lock().unwrap_or_else(PoisonError::into_inner);
    let earlier = seen.iter().filter(|&&other| other == site).count();
    seen.push(site);
    earlier
}
