//! The table of ordinary operations that is an effect's evidence, and its impls.

use super::model::{Effect, Operation};
use super::waiting;
use crate::names;
use crate::root::GRADED;
use crate::tokens::unplaced;
use proc_macro2::TokenStream;
use quote::quote;

/// The trait `__Operations`, and what connects it to handlers.
pub fn expand(effect: &Effect) -> TokenStream {
    let private = names::private();
    let (generics, where_clause) = (&effect.generics, &effect.generics.where_clause);
    let declarations = effect.ordinary().map(declaration);
    let as_pauser = effect.is_resumable.then(|| effect.pauser()).map(|pauser| {
        quote!(#[inline] fn __pauser(&self) -> ::core::option::Option<&#pauser> { ::core::option::Option::None })
    });
    let served = served(effect);
    let relayed = if cfg!(feature = "continuations") { relayed(effect) } else { TokenStream::new() };
    quote! {
        pub trait __Operations #generics: #private::Service #where_clause {
            #(#declarations)*
            #as_pauser
        }

        #served
        #private::with_continuations! { #relayed }
    }
}

/// An operation's method in the trait of the table.
pub fn declaration(operation: &Operation) -> TokenStream {
    let (attributes, signature) = (operation.repeated_attributes(), signature(operation));
    quote!(#attributes #signature;)
}

fn signature(operation: &Operation) -> TokenStream {
    let (private, output, cfgs) = (names::private(), &operation.output, operation.cfgs());
    let signature = operation.signature(&quote!(&self), &quote!(#private::Outcome<#output>));
    quote!(#cfgs #signature)
}

/// Implements the table for `service`, with the given generics, by giving each operation a body.
fn implement(
    effect: &Effect,
    generics: &TokenStream,
    service: &TokenStream,
    body: impl Fn(&Operation) -> TokenStream,
) -> TokenStream {
    let (_, arguments, where_clause) = effect.generics.split_for_impl();
    let methods = methods(effect, body);
    quote!(impl #generics __Operations #arguments for #service #where_clause { #methods })
}

/// The table's methods, each with its body.
pub fn methods(effect: &Effect, body: impl Fn(&Operation) -> TokenStream) -> TokenStream {
    let methods = effect.ordinary().map(|operation| {
        let (signature, body) = (signature(operation), body(operation));
        quote!(#[inline] #signature { #body })
    });
    methods.collect()
}

/// The body of an ordinary operation: call the method of the handler that `lender` has, and run what it returns.
pub fn call_method(effect: &Effect, operation: &Operation, lender: &TokenStream) -> TokenStream {
    let Operation { name, names, .. } = operation;
    let (bound, handler, env) = (effect.handler_bound(), names::local("__handler"), names::env());
    let access = if operation.is_shared { quote!(shared) } else { quote!(exclusive) };
    let (private, permit) = (names::private(), names::permit());
    quote! {
        #private::Lender::#access(#lender, #permit, |#handler, #env| {
            #GRADED::Computation::run_in(<__H as #bound>::#name(#handler, #(#names),*), #env)
        })
    }
}

/// The generics of an impl that is about any handler `__H`.
pub fn any_handler(effect: &Effect) -> TokenStream {
    let handler = effect.handler_bound();
    effect.generics_with(&quote!(__H: #handler))
}

fn served(effect: &Effect) -> TokenStream {
    let (private, ty, generics) = (names::private(), unplaced(effect.ty()), any_handler(effect));
    let (where_clause, handler) = (&effect.generics.where_clause, effect.handler_bound());
    let lender = quote!(__L: #private::Lender<__H, __H::Effects> + #private::Service);
    let (more, service) = (quote!(__H: #handler, #lender), quote!(#private::Serving<__H, __L>));
    let call = |operation: &Operation| call_method(effect, operation, &quote!(&self.0));
    let table = implement(effect, &effect.generics_with(&more), &service, call);
    let [ordinary, waiting] = [false, true].map(|is_async| {
        let operations = effect.operations.iter().filter(|operation| operation.is_async == is_async);
        match operations.map(|operation| operation.is_shared).min() {
            None => quote!(::core::option::Option::None),
            Some(true) => quote!(::core::option::Option::Some(#private::Sharing::Shared)),
            Some(false) => quote!(::core::option::Option::Some(#private::Sharing::Exclusive)),
        }
    });
    let (methods, calls, futures) = (waiting::methods(effect), waiting::calls(effect), waiting::futures(effect));
    let hosting = effect.is_async().then(|| quote!(#private::Hosting<__H, #futures>));
    quote! {
        #table

        impl #generics #private::ServedBy<__H, __H::Effects> for #ty #where_clause {
            const USAGE: #private::Usage = #private::Usage { ordinary: #ordinary, waiting: #waiting };

            #[inline]
            fn erase<'__h, #lender>(table: &'__h #service) -> Self::Evidence<'__h>
            where
                Self: '__h,
            {
                table
            }

            #methods
        }

        #[diagnostic::do_not_recommend]
        impl #generics #GRADED::effects::HandledBy<__H> for #ty #where_clause {
            type Frame = #private::Custom<Self, __H, __H::Effects, #hosting>;
            type Futures = #futures;
            #calls
        }
    }
}

/// Passes each operation to whichever handler surrounds a continuation when it is resumed.
fn relayed(effect: &Effect) -> TokenStream {
    let (private, name, env) = (names::private(), &effect.name, names::env());
    let (generics, arguments, _) = effect.generics.split_for_impl();
    let service = quote!(#private::Relay<'_, #private::One<#name #arguments>>);
    implement(
        effect,
        &quote!(#generics),
        &service,
        |Operation { name, names, .. }| quote!(#private::Relay::with(*self, |#env| __Operations::#name(#env.only(), #(#names),*))),
    )
}
