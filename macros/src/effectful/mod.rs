//! `#[effectful(effects)] fn`

mod adapter;
mod arguments;
mod callback;
mod declared;
mod function;
mod parameters;
mod recursion;
mod signature;

pub use arguments::{Arguments, configured};
pub use declared::DeclaredIndex;
pub use function::{Function, error_type, output_type};

use crate::body::{Body, Index, Surroundings};
use crate::tokens::{is_punct, is_word, listed, with_stream};
use crate::{lifetimes, names, set, types, written};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use signature::Shape;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Result, Type, TypeParamBound, parse_quote};

/// Expands the attribute.
///
/// Other attribute macros must see the plain function, so this one first moves behind them. Its arguments then start
/// with `@last`, or with `@method` if `#[handler]` has put it there.
pub fn expand(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    if let Some(attributes) = configured("effectful", &arguments) {
        return Ok(quote!(#attributes #item));
    }
    let mut function = Function::from_item(item)?;
    let tokens = listed(arguments.clone());
    let (owner, arguments): (Owner, TokenStream) = match is_punct(tokens.first(), '@') {
        true => (
            if is_word(tokens.get(1), "method") { Owner::Impl } else { Owner::Itself },
            tokens.into_iter().skip(2).collect(),
        ),
        false if function.awaits_other_macros() => return Ok(function.behind_others(&quote!(@last #arguments))),
        false => (Owner::Itself, arguments),
    };
    if owner == Owner::Itself {
        let documentation = written::documentation(&function.attributes, arguments.clone(), &function.signature);
        function.attributes.extend(Attribute::parse_outer.parse2(documentation)?);
    }
    let expansion = syn::parse2::<Arguments>(arguments).and_then(|arguments| {
        let may_be_outer = |name: &_| owner == Owner::Itself && function.may_inherit(name);
        let declared = DeclaredIndex::new(&arguments.effects, &function.signature.generics, may_be_outer);
        rewrite(function.clone(), &arguments, &declared, owner)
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

fn validate(function: &Function, arguments: &Arguments, owner: Owner) -> Result<()> {
    function.validate()?;
    if let Some(flag) = arguments.flag("forward").filter(|_| owner == Owner::Itself) {
        return Err(Error::new(flag.span(), "`forward` is an option of `#[handler(..)]`"));
    }
    if let Some(flag) = arguments.boxing().filter(|_| arguments.explicit.is_some()) {
        return Err(Error::new(flag.span(), "a boxed function cannot be `explicit(..)`: calling it allocates"));
    }
    match function.signature.asyncness {
        Some(keyword) if !cfg!(feature = "async") => {
            Err(Error::new(keyword.span, "an async effectful function needs the `async` feature of `graded`"))
        }
        Some(keyword) if arguments.explicit.is_some() => {
            Err(Error::new(keyword.span, "an async function cannot be `explicit(..)`: its executor may allocate"))
        }
        _ => Ok(()),
    }
}

/// Turns `function` into one that returns a computation with the index `declared`.
pub fn rewrite(
    mut function: Function,
    arguments: &Arguments,
    declared: &DeclaredIndex,
    owner: Owner,
) -> Result<TokenStream> {
    validate(&function, arguments, owner)?;
    declared.validate()?;
    let boxing = arguments.boxing();
    if owner == Owner::Impl {
        lifetimes::tie_result_to_argument(&mut function.signature);
    }
    let is_async = function.signature.asyncness.take().is_some();
    let output = output_type(&function.signature.output);
    let explicit = arguments.explicit.as_deref().map(set::union);
    let adapted = callback::adapt_parameters(&mut function.signature, declared)?;
    if owner == Owner::Itself {
        declared.add_bounds(&mut function.signature.generics);
    }
    // A trait's impls may have known effects where it has a variable, and so no body to give back.
    let reopens =
        owner == Owner::Itself && function.block.is_some() && declared.has_own_variables() && boxing.is_none();
    // An unsorted list in the signature is the fastest to check, but the override of an ordinary function would have to
    // repeat it. That of an async one need not, unless it is written by hand and generic code asks that it be `Send`.
    let is_open_to_overrides = if is_async { function.block.is_none() } else { function.may_be_overridden() };
    let is_listed = owner == Owner::Itself && declared.is_closed() && explicit.is_none() && !is_open_to_overrides;
    Shape { declared, output: &output, is_async, explicit: explicit.as_ref(), reopens, is_listed }
        .apply(&mut function, arguments);
    signature::gather_bounds(&mut function.signature.generics);
    // A computation is `must_use` already, and Clippy objects to a second mark that has no message.
    for attribute in function.attributes.iter_mut().filter(|attribute| attribute.path().is_ident("must_use")) {
        if let syn::Meta::Path(path) = &attribute.meta {
            attribute.meta = syn::parse_quote!(#path = "perform it, and use its output");
        }
    }

    let Some(block) = function.block.take() else {
        let Function { attributes, prefix, signature, .. } = function;
        return Ok(quote!(#(#attributes)* #prefix #signature;));
    };
    let recursive = recursion::rewrite(&function.signature, &arguments.recursive, &adapted, reopens, &block);
    let shadowed = if recursive.is_some() { &[] } else { &adapted[..] };
    let prologue = parameters::move_into_body(&mut function.signature, shadowed);
    let block = recursive.map_or_else(|| block.clone(), |statements| with_stream(&block, statements));
    let private = names::private();
    let no_location = function.attribute("track_caller").map(|attribute| {
        let private = names::private_at(attribute.path().span());
        quote_spanned!(attribute.path().span()=> let () = #private::TRACK_CALLER;)
    });
    let Function { attributes, prefix, signature, .. } = function;
    // `#[inline(never)]` and `#[cold]` are meant for the body. What is left only builds a closure.
    let (for_body, attributes): (Vec<_>, Vec<_>) = attributes
        .into_iter()
        .partition(|attribute| !is_async && (attribute.path().is_ident("inline") || attribute.path().is_ident("cold")));
    let body = Body {
        is_async,
        moves: true,
        returned_function: function_bound(&output),
        output: stated(output),
        raises: arguments.raises.clone(),
        prologue,
        groups: declared.groups(),
        attributes: for_body,
        ..Body::new(
            block,
            Index::Declared(declared.inner()),
            Surroundings { variables: declared.lookup_table(), explicit, ..Surroundings::default() },
        )
    };
    let checks = arguments.explicit.as_deref().map(set::check);
    let written = adapted.iter().filter_map(|adapted| adapted.adapter.written.clone()).map(mention);
    let inline = (!is_async).then(|| quote!(#[inline]));
    let computation = declared.enter(body.expand()?);
    let computation = match boxing {
        Some(method) if is_async => quote!(#computation.#method()),
        Some(_) => quote!(#private::Computation::boxed(#computation)),
        None => computation,
    };
    let mark = (owner == Owner::Impl).then(|| quote!(#private::handler_method();));
    let statements = quote!(#(#written)* #no_location #checks #mark #computation);
    // With the user's braces, rustc takes the function for the user's, and reports it if it is dead code.
    let block = with_stream(&body.block, statements);
    Ok(quote!(#(#attributes)* #inline #prefix #signature #block))
}

/// `output`, as a `let` could state it.
fn stated(mut output: Type) -> Option<Type> {
    // A variable of type `!` would make the code that returns it unreachable.
    let is_never = is_word(listed(output.to_token_stream()).last(), "Never");
    types::each(&mut output, &mut |ty| {
        if types::may_be_opaque(ty) {
            *ty = parse_quote!(_);
        }
    });
    (!is_never).then_some(output)
}

/// If `output` is `impl Fn(..)` or one of its kin: that bound, as a trait object could have it.
fn function_bound(output: &Type) -> Option<TokenStream> {
    let is_function = |bound: &&TypeParamBound| {
        let TypeParamBound::Trait(bound) = bound else { return false };
        bound.path.segments.last().is_some_and(|last| ["Fn", "FnMut", "FnOnce"].iter().any(|name| last.ident == name))
    };
    match output {
        Type::Group(group) => function_bound(&group.elem),
        Type::ImplTrait(opaque) => {
            let bound = opaque.bounds.iter().find(is_function)?;
            stated(parse_quote!(dyn #bound)).map(ToTokens::into_token_stream)
        }
        _ => None,
    }
}

/// An item that names the trait of `bound`, so that its import is used, or else missed.
fn mention(mut bound: syn::Path) -> TokenStream {
    if let Some(syn::PathArguments::AngleBracketed(arguments)) =
        bound.segments.last_mut().map(|last| &mut last.arguments)
    {
        arguments.args.iter_mut().for_each(|argument| *argument = parse_quote!(()));
    }
    quote!(const _: () = { fn _mention<M: #bound>(_: M) {} };)
}
