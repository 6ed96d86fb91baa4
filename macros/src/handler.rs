//! `#[handler(effects)] impl XHandler for Type`

use crate::effectful::{self, Arguments, DeclaredIndex, Function, Owner};
use crate::set::Entry;
use crate::tokens::{as_group, listed};
use crate::{key, names, phantom};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Error, ItemImpl, Path, Result, Type, TypePath};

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

    let (arguments, mistake) =
        match syn::parse2::<Arguments>(arguments).and_then(|arguments| validate(arguments, &handler_trait)) {
            Ok(arguments) => (arguments, None),
            Err(error) => (Arguments::default(), Some(error)),
        };
    let left_out = match arguments.flag("forward").and(effect_of(&handler_trait)) {
        Some(effect) => forwarding(&effect),
        None => completeness_check(&handler_trait, &methods),
    };
    let declared = DeclaredIndex::new(&arguments.effects, &header.generics, |_| false);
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
            #left_out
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

/// Checks the arguments, and adds the handler's own effect if it forwards.
fn validate(mut arguments: Arguments, handler_trait: &Path) -> Result<Arguments> {
    if arguments.explicit.is_some()
        || !arguments.recursive.is_empty()
        || arguments.flags.iter().any(|flag| flag != "forward")
    {
        return Err(Error::new(
            Span::call_site(),
            "`#[handler]` takes only the effects that its methods perform, and `forward`",
        ));
    }
    if let Some(flag) = arguments.flag("forward") {
        let unnamed = || {
            Error::new(
                flag.span(),
                "`forward` finds the effect `X` from the name `XHandler`, so use the trait by that name",
            )
        };
        arguments.effects.push(Entry::Effect(effect_of(handler_trait).ok_or_else(unnamed)?));
    }
    Ok(arguments)
}

/// `path::X<T>` for `path::XHandler<T>`.
fn effect_of(handler_trait: &Path) -> Option<Type> {
    let mut path = handler_trait.clone();
    let name = &mut path.segments.last_mut()?.ident;
    let span = name.span();
    *name = syn::parse_str::<Ident>(name.to_string().strip_suffix("Handler")?).ok()?;
    name.set_span(span);
    Some(Type::Path(TypePath { qself: None, path }))
}

/// Lets the trait's defaults send operations outward.
fn forwarding(effect: &Type) -> TokenStream {
    let private = names::private();
    quote! {
        const __FORWARD: ::core::option::Option<#private::Forwarding<#effect, Self::Effects>> =
            ::core::option::Option::Some(#private::Forwarding::NEW);
    }
}

/// Compiles if `methods` has every operation that has no default body. It also says at run time which it has.
fn completeness_check(handler_trait: &Path, methods: &[Function]) -> TokenStream {
    let private = names::private();
    let identify = |method: &Function| {
        let cfgs = phantom::cfgs(&method.attributes);
        (quote!(#(#cfgs)*), key::of_operation(&method.signature.ident))
    };
    let (cfgs, numbers): (Vec<TokenStream>, Vec<u64>) = methods.iter().map(identify).unzip();
    let methods = Ident::new("__Methods", Span::call_site().located_at(handler_trait.span()));
    let check = quote_spanned!(handler_trait.span()=> <Self as #handler_trait>::__complete::<(#methods,)>(););
    quote! {
        fn __check() { struct __Methods; #(#cfgs impl #private::Defines<#numbers> for __Methods {})* #check }

        #[inline]
        fn __defines(&self, __name: u64) -> bool { <[u64]>::contains(&[#(#cfgs #numbers),*], &__name) }
    }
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
