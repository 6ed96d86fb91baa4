//! The trait `XHandler`.
//!
//! `#[handler(forward)]` cannot know an effect's operations, so every method has a default, which sends the operation
//! outward. An impl without `forward` proves by other means that it leaves out nothing.

use super::model::{Effect, Operation};
use crate::root::GRADED;
use crate::{key, names, written};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The trait, and the items that go beside the table.
pub fn expand(effect: &Effect) -> (TokenStream, TokenStream) {
    let Effect { name, visibility, generics, .. } = effect;
    let (private, handler, where_clause, ty) =
        (names::private(), effect.handler_trait(), &generics.where_clause, effect.ty());
    let summary = format!(" A handler of [`{name}`]. Implement it with `#[handler]`.");
    let message = format!("`{{Self}}` is not a handler of `{name}`");
    let pointer = if effect.is_shared { "`Shared(arc)`" } else { "`&mut`" };
    let note = format!("write `#[handler] impl {handler} for ..`, and pass the handler by value or as {pointer}");
    let (methods, markers) =
        (effect.operations.iter().map(|operation| method(effect, operation)), effect.handler_markers());
    let effects = effect.effects_bound();
    let declaration = quote! {
        #[doc = #summary]
        ///
        /// Every operation needs a method, unless it has a default body or the impl has `#[handler(forward)]`.
        #[diagnostic::on_unimplemented(message = #message, note = #note)]
        #visibility trait #handler #generics: #markers #where_clause {
            /// What the methods perform. `#[handler(..)]` defines it.
            type Effects: #effects;

            #[doc(hidden)]
            const __FORWARD: ::core::option::Option<#private::Forwarding<#ty, Self::Effects>> = ::core::option::Option::None;

            #[doc(hidden)]
            fn __check() {}

            #[doc(hidden)]
            fn __complete<__M>() where #ty: #private::CompletedBy<__M> {}

            #[doc(hidden)]
            fn __defines(&self, _: u64) -> bool { true }

            #(#methods)*
        }
    };
    let (complete, defaults) = (completeness(effect), default_bodies(effect));
    (declaration, quote!(#complete #defaults))
}

/// The function that holds the default body.
pub fn default_name(operation: &Operation) -> Ident {
    format_ident!("__default_{}", operation.name, span = proc_macro2::Span::call_site())
}

fn method(effect: &Effect, operation: &Operation) -> TokenStream {
    let Operation { name, names, .. } = operation;
    let (private, ty, bound) = (names::private(), effect.ty(), effect.handler_bound());
    let attributes = TokenStream::from_iter([operation.documentation(), operation.repeated_attributes()]);
    let (forward, effects) = (quote!(<Self as #bound>::__FORWARD), quote!(<Self as #bound>::Effects));
    let deprecated = operation.has("deprecated").then(|| quote!(#[allow(deprecated)]));
    if operation.default.is_none() {
        let signature = effect.method_signature(operation, &quote!(Self::Effects));
        return quote! {
            #attributes #deprecated #signature { #private::forwarded(const { #private::required(#forward) }, <#ty>::#name(#(#names),*)) }
        };
    }
    let (signature, default, route) =
        (effect.effectful_signature(operation, Some(&effects)), default_name(operation), names::local("__route"));
    let handle = if operation.is_async {
        quote!(#GRADED::task::Async::handle)
    } else {
        quote!(#GRADED::effects::Handle::handle)
    };
    let this = if operation.is_shared { quote!(#GRADED::effects::Shared(self)) } else { quote!(self) };
    let (value, arguments) = (&effect.name, effect.generics.split_for_impl().1);
    let arguments = arguments.as_turbofish();
    let unforwarded = if effect.is_shared {
        let path = format!("{value}::{name}");
        quote!(#private::default_is_not_a_method(#path))
    } else {
        quote!(#handle(<#ty>::#default(#(#names),*), #value #arguments, #this).perform())
    };
    quote! {
        #attributes #deprecated #signature {
            match #forward {
                ::core::option::Option::Some(#route) => #private::forwarded(#route, <#ty>::#name(#(#names),*)).perform(),
                ::core::option::Option::None => #unforwarded,
            }
        }
    }
}

/// Each default body, as a function that performs the effect.
fn default_bodies(effect: &Effect) -> Option<TokenStream> {
    let (ty, visibility, (generics, _, where_clause)) =
        (effect.ty(), &effect.visibility, effect.generics.split_for_impl());
    let function = |operation: &Operation| {
        let Operation { lifetimes, output, default, .. } = operation;
        let ((arguments, body), name, bounds) = (default.as_ref()?, default_name(operation), &lifetimes.where_clause);
        let (attributes, keyword) = (operation.repeated_attributes(), operation.is_async.then(|| quote!(async)));
        let send = (effect.is_shared && operation.is_async).then(|| quote!(send));
        Some(quote! {
            #attributes #[doc(hidden)] #[#GRADED::effectful(#ty, #send)]
            #visibility #keyword fn #name #lifetimes (#(#arguments),*) -> #output #bounds #body
        })
    };
    let functions: Vec<TokenStream> = effect.operations.iter().filter_map(function).collect();
    (!functions.is_empty()).then(|| quote!(impl #generics #ty #where_clause { #(#functions)* }))
}

/// The effect is `Complete` for a type that `Defines` each operation without a default body.
fn completeness(effect: &Effect) -> TokenStream {
    let (private, ty, where_clause) = (names::private(), effect.ty(), &effect.generics.where_clause);
    let required = effect.operations.iter().enumerate().filter(|(_, operation)| operation.default.is_none());
    let check = |(position, operation): (usize, &Operation)| {
        let (has, number) = (format_ident!("__Has{position}"), key::of_operation(&operation.name));
        let message = format!("this handler of `{}` lacks the operation `{}`", effect.name, operation.name);
        let method = syn::Signature { inputs: operation.handler_inputs(), ..operation.written.clone() };
        let method = written::lines(&method).replace('{', "{{").replace('}', "}}");
        let note = format!("add `{method}`, or pass the rest outward with `#[handler(forward)]`");
        // An operation that is configured out counts as defined.
        let conditions =
            crate::phantom::cfgs(&operation.attributes).into_iter().filter_map(|cfg| cfg.meta.require_list().ok());
        let conditions: Vec<&TokenStream> = conditions.map(|list| &list.tokens).collect();
        let absent =
            (!conditions.is_empty()).then(|| quote!(#[cfg(not(all(#(#conditions),*)))] impl<__M> #has for __M {}));
        let cfgs = operation.cfgs();
        let items = quote! {
            #[diagnostic::on_unimplemented(
                message = #message,
                label = "in this impl",
                note = #note
            )]
            pub trait #has {}
            #cfgs #[diagnostic::do_not_recommend] impl<__M: #private::Defines<#number>> #has for (__M,) {}
            #absent
        };
        (items, has)
    };
    let (items, bounds): (Vec<TokenStream>, Vec<Ident>) = required.map(check).unzip();
    let generics = effect.generics_with(&quote!(__M: #(#bounds +)*));
    quote!(#(#items)* impl #generics #private::Complete<__M> for #ty #where_clause {})
}
