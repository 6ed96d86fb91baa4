//! `#[effectful(effects)] fn`

mod adapter;
mod arguments;
mod callback;
mod declared;
mod function;
mod parameters;
mod recursion;

pub use arguments::Arguments;
pub use declared::DeclaredIndex;
pub use function::{Function, error_type, output_type};

use crate::body::{Body, Index, Surroundings};
use crate::root::GRADED;
use crate::tokens::{mentions, with_stream};
use crate::walk::{Visitor, walk};
use crate::{names, set};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, Result, ReturnType, Type, parse_quote};

/// Expands the attribute.
pub fn expand(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let function = Function::from_item(item)?;
    let expansion = syn::parse2::<Arguments>(arguments).and_then(|arguments| {
        let declared = DeclaredIndex::new(&arguments.effects, &function.signature.generics);
        rewrite(function.clone(), &arguments, &declared, Owner::Itself)
    });
    Ok(expansion.unwrap_or_else(|error| function.poisoned(&error)))
}

/// Who states the bounds that the function's index needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// The function.
    Itself,
    /// The impl around it, whose trait also fixes the signature.
    Impl,
}

/// Turns `function` into one that returns a computation with the index `declared`.
pub fn rewrite(
    mut function: Function,
    arguments: &Arguments,
    declared: &DeclaredIndex,
    owner: Owner,
) -> Result<TokenStream> {
    function.validate()?;
    declared.validate()?;
    let is_async = function.signature.asyncness.take();
    if let Some(keyword) = is_async {
        if !cfg!(feature = "async") {
            return Err(Error::new(keyword.span, "an async effectful function needs the `async` feature of `graded`"));
        }
        if arguments.explicit.is_some() {
            return Err(Error::new(
                keyword.span,
                "an async function cannot be `explicit(..)`: its executor may allocate",
            ));
        }
    }
    let is_async = is_async.is_some();
    let output = output_type(&function.signature.output);
    let explicit = arguments.explicit.as_deref().map(set::union);
    let adapted = callback::adapt_parameters(&mut function.signature, declared)?;
    if owner == Owner::Itself {
        declared.add_bounds(&mut function.signature.generics);
    }
    // A trait's impls may have known effects where it has a variable, and so no body to give back.
    let reopens = owner == Owner::Itself && function.block.is_some() && declared.has_own_variables();
    if !adapted.is_empty() || declared.has_own_variables() {
        // The bounds added here repeat a supertrait for its error message, and go in the where-clause.
        let lints = quote!(clippy::implied_bounds_in_impls, clippy::multiple_bound_locations);
        function.attributes.push(parse_quote!(#[allow(#lints)]));
    }
    let inner = declared.inner();
    // An unsorted list in the signature is the fastest to check, but an override would have to repeat it.
    let is_listed = owner == Owner::Itself
        && declared.is_closed()
        && !is_async
        && explicit.is_none()
        && !function.may_be_overridden();
    let may_refine = (reopens || is_listed) && function.may_be_in_trait();
    let result = if is_listed {
        quote!(impl #GRADED::Performs<#inner, Output = #output>)
    } else {
        result_type(declared, &output, is_async, explicit.as_ref(), reopens)
    };
    function.signature.output = ReturnType::Type(parse_quote!(->), Box::new(Type::Verbatim(result)));

    let Some(block) = function.block.take() else {
        let Function { attributes, prefix, signature, .. } = function;
        return Ok(quote!(#(#attributes)* #prefix #signature;));
    };
    let recursive = recursion::rewrite(&function.signature, &arguments.recursive, &adapted, reopens, &block)?;
    let shadowed = if recursive.is_some() { &[] } else { &adapted[..] };
    let prologue = parameters::move_into_body(&mut function.signature, shadowed);
    let block = recursive.map_or_else(|| block.clone(), |statements| with_stream(&block, statements));
    let Function { attributes, prefix, signature, .. } = function;
    // `#[inline(never)]` and `#[cold]` are meant for the body. What is left only builds a closure.
    let (for_body, attributes): (Vec<_>, Vec<_>) = attributes
        .into_iter()
        .partition(|attribute| !is_async && (attribute.path().is_ident("inline") || attribute.path().is_ident("cold")));
    let surroundings = Surroundings { variables: declared.lookup_table(), explicit, ..Surroundings::default() };
    let body = Body {
        is_async,
        moves: true,
        output: Some(without_impl_trait(output).into_token_stream()),
        prologue,
        attributes: for_body,
        ..Body::new(block, Index::Declared(inner), surroundings)
    };
    let checks = arguments.explicit.as_deref().map(set::check);
    let written = adapted.iter().map(|adapted| &adapted.adapter.written);
    let inline = (!is_async).then(|| quote!(#[inline]));
    let refines = may_refine.then(|| quote!(#[allow(refining_impl_trait)]));
    let computation = declared.enter(body.expand()?);
    Ok(
        quote!(#(#attributes)* #inline #refines #prefix #signature { #(#[allow(unused_imports)] use #written as _;)* #checks #computation }),
    )
}

/// The function's new return type, with its index as a set.
///
/// It says `Computation<Effects = ..>`, which is the same as `Eff<..>` and takes rustc less time at each call.
fn result_type(
    declared: &DeclaredIndex,
    output: &Type,
    is_async: bool,
    explicit: Option<&TokenStream>,
    reopens: bool,
) -> TokenStream {
    let (private, whole, inner) = (names::private(), declared.whole(), declared.inner());
    let kind = match explicit {
        _ if is_async => quote!(#GRADED::task::Task<),
        Some(concealed) => quote!(#private::Explicit<Concealed = #concealed,),
        None => quote!(#GRADED::Computation<),
    };
    // A second mention of an `impl Trait` would be another type.
    let is_opaque = mentions(output.to_token_stream(), &|word| word == "impl");
    let same_output = (!is_opaque).then(|| quote!(Output = #output));
    let reopen =
        reopens.then(|| quote!(+ #private::Reopen<Body: #kind Effects = #private::SetOf<#inner>, #same_output>>));
    let result = quote!(impl #kind Effects = #whole, Output = #output> #reopen);
    if is_async { quote!(#GRADED::task::Async<#result>) } else { result }
}

/// `ty` with `_` for each `impl Trait`.
fn without_impl_trait(mut ty: Type) -> Type {
    struct Erase;

    impl Visitor for Erase {
        fn ty(&mut self, ty: &mut Type) {
            if let Type::ImplTrait(_) = ty {
                *ty = parse_quote!(_);
            }
        }
    }

    walk(&mut Erase, &mut ty);
    ty
}
