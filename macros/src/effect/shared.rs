//! The table and the operations of an effect with `#[effect(shared)]`.
//!
//! A default body performs the effect, which takes an `Arc` of the table, and a handler's method has only `&self`. So the
//! operation asks whether the handler has the method, and runs the default body itself if not.

use super::handler_trait::default_name;
use super::model::{Effect, Operation};
use super::table::{any_handler, call_method, declaration, methods};
use super::waiting;
use crate::root::GRADED;
use crate::tokens::unplaced;
use crate::{key, names};
use proc_macro2::TokenStream;
use quote::quote;

/// What the evidence leads to.
pub fn table_type(effect: &Effect) -> TokenStream {
    let arguments = effect.generics.split_for_impl().1;
    quote!(dyn __Operations #arguments)
}

/// The method that says whether a handler has the operation with the hash `__name`, if the effect needs it.
pub fn defines(effect: &Effect, body: &TokenStream) -> Option<TokenStream> {
    effect.is_shared.then(|| quote!(fn __defines(&self, __name: u64) -> bool #body))
}

/// The trait `__Operations`, and what connects it to handlers.
pub fn expand(effect: &Effect) -> TokenStream {
    let (private, ty, table, handler) =
        (names::private(), unplaced(effect.ty()), table_type(effect), effect.handler_bound());
    let (own, any, (generics, arguments, where_clause)) =
        (&effect.generics, any_handler(effect), effect.generics.split_for_impl());
    let mut declarations: TokenStream = effect.ordinary().map(declaration).collect();
    let mut methods = methods(effect, |operation| call_method(effect, operation, &quote!(self)));
    declarations.extend(defines(effect, &quote!(;)));
    methods.extend(defines(effect, &quote!({ <__H as #handler>::__defines(self.handler(), __name) })));
    let server = effect.is_async().then(|| {
        let (signature, object) =
            (quote!(fn __server(self: #private::Arc<Self>) -> #private::SharedServer), waiting::object(effect));
        declarations.extend(quote!(#signature;));
        // The `unsafe` block: the closure only turns its argument into the trait object that `Waiting` names.
        methods
            .extend(quote!(#signature { unsafe { #private::SharedServer::new(self, |__h| __h as *mut dyn #object) } }));
        quote! {
            impl #generics #private::WaitingShared for #ty #where_clause {
                #[inline]
                fn server(table: #private::Arc<#table>) -> #private::SharedServer {
                    __Operations::__server(table)
                }
            }
        }
    });
    quote! {
        pub trait __Operations #own: ::core::marker::Send + ::core::marker::Sync + 'static #where_clause {
            #declarations
        }

        impl #any __Operations #arguments for #private::WithOwnHandlers<__H, __H::Effects> #where_clause {
            #methods
        }

        #server

        impl #any #private::Tabled<__H, __H::Effects> for #ty #where_clause {
            fn table(bound: #private::Arc<#private::WithOwnHandlers<__H, __H::Effects>>) -> #private::Arc<#table> {
                bound
            }
        }

        #[diagnostic::do_not_recommend]
        impl #any #GRADED::effects::HandledBy<__H> for #ty #where_clause {
            type Frame = #private::SharedFrame<Self, __H, __H::Effects>;
            type Futures = #private::AlwaysSend;
        }

        #[diagnostic::do_not_recommend]
        impl #generics #private::SharedEffect for #ty #where_clause {
            type Table = #table;
        }

        #[diagnostic::do_not_recommend]
        impl #generics #private::InheritedEffect for #ty #where_clause {
            type Way = #private::ByArc;
        }

        #[diagnostic::do_not_recommend]
        impl #generics #private::NeverAborts for #ty #where_clause {}
    }
}

/// The body of the function `X::op(..)`, for an ordinary operation.
pub fn operation(operation: &Operation) -> TokenStream {
    let Operation { name, names, .. } = operation;
    let (private, env, permit, table) = (names::private(), names::env(), names::permit(), names::local("__table"));
    let (number, default) = (key::of_operation(name), default_name(operation));
    let default = quote!(Self::#default(#(#names),*));
    let either = |own: TokenStream, default: TokenStream| match operation.default {
        Some(_) => quote!(if __Operations::__defines(&**#table, #number) { #own } else { #default }),
        None => own,
    };
    let borrows = operation.borrows();
    let call = either(
        quote!(__Operations::#name(&**#table, #(#names),*)),
        quote!(#GRADED::Computation::run_in(#default, #env)),
    );
    quote!(#private::declared_operation::<Self, _, _, true>(#permit, move |#env| { #borrows #env.only().with(move |#table| #call) }))
}
