//! The sort key of a label or an effect.
//!
//! A hex digit for each of the name's first letters comes first, so sets are in a stable, near-alphabetical
//! order. A hash follows. It covers the crate and the declaration site, so that two `Log`s are two members.

use crate::names;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use syn::ext::IdentExt;
use syn::{Generics, Type, TypeParam, TypeParamBound, WherePredicate};

const NAME_DIGITS: usize = 2;
const HASH_DIGITS: usize = 8;

/// The key for a declaration named `name`.
pub fn of(name: &Ident) -> TokenStream {
    followed_by(name, quote!(()))
}

/// The key for a generic label or effect, and the imports that it needs in scope.
///
/// It ends in the key of each parameter that is `Keyed`. A trait of the user's may have that name too, so the bound is
/// imported as a value as well. Only the library's name is one, and otherwise a glob import supplies `false`.
pub fn with_parameters(name: &Ident, generics: &Generics) -> (TokenStream, TokenStream) {
    let private = names::private();
    let bounds_of = |parameter: &'_ TypeParam| {
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let in_clause = predicates.filter_map(|predicate| match predicate {
            WherePredicate::Type(syn::PredicateType { bounded_ty: Type::Path(ty), bounds, .. })
                if ty.path.is_ident(&parameter.ident) =>
            {
                Some(bounds)
            }
            _ => None,
        });
        parameter.bounds.iter().chain(in_clause.flatten()).cloned().collect::<Vec<_>>()
    };
    let keyed = |parameter: &'_ TypeParam| {
        bounds_of(parameter).into_iter().find_map(|bound| match bound {
            TypeParamBound::Trait(bound)
                if bound.path.segments.last().is_some_and(|last| last.ident == "Keyed" && last.arguments.is_none()) =>
            {
                Some((bound.path, parameter.ident.clone()))
            }
            _ => None,
        })
    };
    let (paths, parameters): (Vec<_>, Vec<_>) = generics.type_params().filter_map(keyed).unzip();
    let imports = paths.first().map(|path| quote!(use #private::not_keyed::*; use #path as IS_KEYED;));
    let keys = parameters.iter().map(|parameter| quote!(#private::KeyIf<IS_KEYED_VALUE, #parameter>));
    let imports = imports.map(|imports| quote!(#imports const IS_KEYED_VALUE: bool = IS_KEYED;));
    (imports.unwrap_or_default(), followed_by(name, sequence(keys)))
}

/// The key that is each of `keys` in turn.
pub fn sequence(keys: impl DoubleEndedIterator<Item = TokenStream>) -> TokenStream {
    let private = names::private();
    keys.rfold(quote!(()), |rest, key| quote!(#private::Pair<#key, #rest>))
}

/// A number for the name of an operation, the same in every crate. It is FNV-1a.
pub fn of_operation(name: &Ident) -> u64 {
    name.unraw()
        .to_string()
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn followed_by(name: &Ident, end: TokenStream) -> TokenStream {
    let text = name.to_string();
    let letters = text.bytes().map(|byte| (byte & 31) / 2).chain(std::iter::repeat(0)).take(NAME_DIGITS);
    let hashed = hash(name).to_le_bytes().into_iter().map(|byte| byte & 15).take(HASH_DIGITS);
    let private = names::private();
    letters.chain(hashed).collect::<Vec<u8>>().into_iter().rfold(end, |rest, digit| {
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
    earlier_declarations(hasher.finish(), is_in_editor()).hash(&mut hasher);
    hasher.finish()
}

/// How often `site` has been seen. One `macro_rules!` body may declare the same name in many modules.
///
/// Rustc expands each declaration once, in a process of its own. An editor expands it again and again, for hours, so
/// nothing is counted there. The price is that the editor, and not rustc, confuses such names within one set.
fn earlier_declarations(site: u64, is_in_editor: bool) -> usize {
    static SEEN: Mutex<BTreeMap<u64, usize>> = Mutex::new(BTreeMap::new());
    if is_in_editor {
        return 0;
    }
    *SEEN.lock().unwrap_or_else(PoisonError::into_inner).entry(site).and_modify(|count| *count += 1).or_default()
}

/// Whether this process is the macro server of rust-analyzer, which other editors use too.
fn is_in_editor() -> bool {
    let is_server =
        |path: PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"));
    std::env::current_exe().is_ok_and(is_server)
}

#[cfg(test)]
mod tests {
    use super::earlier_declarations;

    #[test]
    fn only_the_compiler_counts_declarations() {
        assert_eq!(
            [true, true, false, false, true].map(|is_in_editor| earlier_declarations(7, is_in_editor)),
            [0, 0, 0, 1, 0]
        );
    }
}
