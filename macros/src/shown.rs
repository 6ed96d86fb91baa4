//! The signatures that rustdoc shows: what the user wrote, with the effects in the result.
//!
//! `Effects![..]` is shown as `Effects<..>`, and `impl Eff<..>`, which Rust does not allow for a callback's result, as
//! `Eff<..>`. Rustdoc checks no function's body, so nothing else depends on these types.

use crate::set::{self, Entry};
use crate::{names, types};
use proc_macro2::TokenStream;
use quote::quote;
use std::path::Path;
use std::sync::LazyLock;
use syn::{GenericArgument, PathArguments, PathSegment, Signature, Type, TypeParamBound};

/// How many parameters the library's stand-in for `Effects!` has.
const MAX_SHOWN: usize = 8;

/// The options under which rustdoc does check bodies or writes for a program to read, and the user's way to opt out.
const NEED_REAL_TYPES: [&str; 5] =
    ["--generate-link-to-definition", "--output-format", "--scrape-examples", "--test", "graded_real_signatures"];

/// Whether this is rustdoc, writing pages. With `#[cfg(doc)]`, every other build would pay for a second signature.
pub fn is_wanted() -> bool {
    static IS_WANTED: LazyLock<bool> =
        LazyLock::new(|| writes_pages(std::env::args_os().map(|argument| argument.to_string_lossy().into_owned())));
    *IS_WANTED
}

fn writes_pages(mut command: impl Iterator<Item = String>) -> bool {
    // A file of arguments may hold any option.
    let is_plain = |argument: String| {
        !argument.starts_with('@')
            && !NEED_REAL_TYPES.iter().any(|option| argument.trim_start_matches("--cfg=").starts_with(option))
    };
    command.next().is_some_and(|program| Path::new(&program).file_stem().is_some_and(|name| name == "rustdoc"))
        && command.all(is_plain)
}

/// The module of the stand-ins.
fn module(is_closed: bool) -> TokenStream {
    let (private, open) = (names::private(), (!is_closed).then(|| quote!(::open)));
    quote!(#private::shown #open)
}

/// The stand-in for `Effects![entries]`.
fn index(entries: &[Entry], is_closed: bool) -> TokenStream {
    let module = module(is_closed);
    let types = entries.iter().map(Entry::ty);
    match entries {
        [Entry::Splice(set) | Entry::Variable(set)] => quote!(#set),
        _ if entries.len() > MAX_SHOWN => {
            let (first, rest) = (types.take(MAX_SHOWN - 1), index(&entries[MAX_SHOWN - 1..], is_closed));
            quote!(#module::Effects<#(#first,)* #rest>)
        }
        _ => quote!(#module::Effects<#(#types),*>),
    }
}

/// The result of a function with these effects, and with `concealed` ones if it is explicit.
pub fn result(effects: &[Entry], concealed: Option<&[Entry]>, is_closed: bool, is_async: bool, output: &Type) -> Type {
    let (module, effects) = (module(is_closed), index(effects, is_closed));
    Type::Verbatim(match concealed.map(|concealed| index(concealed, true)) {
        _ if is_async => quote!(#module::AsyncEff<#effects, #output>),
        Some(concealed) => quote!(#module::ExplicitEff<#effects, #concealed, #output>),
        None => quote!(#module::Eff<#effects, #output>),
    })
}

/// Puts the stand-ins in the parameters and bounds of `signature`.
pub fn parameters(signature: &mut Signature) {
    types::each_of(signature, callback_result, &mut |ty| _ = computation(ty));
}

/// If `ty` is `impl Eff<..>` or one of its kin, gives its index a stand-in and returns that bound's last segment.
fn computation(ty: &mut Type) -> Option<&PathSegment> {
    let Type::ImplTrait(opaque) = ty else { return None };
    let segment = opaque.bounds.iter_mut().find_map(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return None };
        bound
            .path
            .segments
            .last_mut()
            .filter(|last| ["AsyncEff", "Eff", "ExplicitEff"].iter().any(|name| last.ident == name))
    })?;
    if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments
        && let Some(GenericArgument::Type(ty)) = arguments.args.first_mut()
        && let Some(Ok(entries)) = set::written(ty)
    {
        *ty = Type::Verbatim(index(&entries, entries.iter().all(|entry| matches!(entry, Entry::Effect(_)))));
    }
    Some(segment)
}

fn callback_result(result: &mut Type) {
    match result {
        Type::Paren(inner) => callback_result(&mut inner.elem),
        Type::ImplTrait(_) => {
            let (closed, open) = (module(true), module(false));
            let shown = computation(result).map_or_else(|| quote!(#closed::ImplTrait), |name| quote!(#open::#name));
            *result = Type::Verbatim(shown);
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::writes_pages;

    #[test]
    fn only_a_rustdoc_that_checks_no_bodies_gets_the_stand_ins() {
        for (command, expected) in [
            ("/bin/rustdoc --crate-name shop src/lib.rs", true),
            ("rustdoc.exe src/lib.rs", true),
            ("/rustdoc/rustc src/lib.rs", false),
            ("rustdoc src/lib.rs --test", false),
            ("rustdoc src/lib.rs --output-format=json", false),
            ("rustdoc --generate-link-to-definition src/lib.rs", false),
            ("rustdoc --scrape-examples-output-path calls", false),
            ("rustdoc @arguments", false),
            ("rustdoc --cfg graded_real_signatures", false),
        ] {
            assert_eq!(writes_pages(command.split(' ').map(String::from)), expected, "{command}");
        }
    }
}
