//! The table and the operations of an effect with `#[effect(shared)]`.
//!
//! A default body performs the effect, which takes an `Arc` of the table, and a handler's method has only `&self`. So the
//! operation asks whether the handler has the method, and runs the default body itself if not.

use super::handler_trait::default_name;
use super::model::{Effect, Operation};
use super::table::{any_handler, call_method};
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

fn signature(effect: &Effect, operation: &Operation) -> TokenStream {
    let (private, output, cfgs) = (names::private(), &operation.output, operation.cfgs());
    if operation.is_async {
        return effect.erased_signature(operation, &quote!(()), &quote!(#private::SharedCall<'__c, #output>));
    }
    let signature = operation.signature(&quote!(&self), &quote!(#private::Outcome<#output>));
    quote!(#cfgs #signature)
}

/// The trait `__Operations`, and what connects it to handlers.
pub fn expand(effect: &Effect) -> TokenStream {
    let (private, ty, table, handler) =
        (names::private(), unplaced(effect.ty()), table_type(effect), effect.handler_bound());
    let (own, any, (generics, arguments, where_clause)) =
        (&effect.generics, any_handler(effect), effect.generics.split_for_impl());
    let (mut declarations, mut methods) = (TokenStream::new(), TokenStream::new());
    for operation in &effect.operations {
        let (Operation { name, names, .. }, signature) = (operation, signature(effect, operation));
        let (attributes, packed) = (operation.repeated_attributes(), names::local("__arguments"));
        let body = if operation.is_async {
            quote!(let (#(#names,)*) = #packed.0; self.call(<__H as #handler>::#name(self.handler(), #(#names),*)))
        } else {
            call_method(effect, operation)
        };
        declarations.extend(quote!(#attributes #signature;));
        methods.extend(quote!(#signature { #body }));
    }
    let (declared, defined) = (
        defines(effect, &quote!(;)),
        defines(effect, &quote!({ <__H as #handler>::__defines(self.handler(), __name) })),
    );
    quote! {
        pub trait __Operations #own: ::core::marker::Send + ::core::marker::Sync + 'static #where_clause {
            #declarations
            #declared
        }

        impl #any __Operations #arguments for #private::WithOwnHandlers<__H, __H::Effects> #where_clause {
            #methods
            #defined
        }

        impl #any #private::Tabled<__H, __H::Effects> for #ty #where_clause {
            fn table(bound: #private::Arc<#private::WithOwnHandlers<__H, __H::Effects>>) -> #private::Arc<#table> {
                bound
            }
        }

        #[diagnostic::do_not_recommend]
        impl #any #GRADED::effects::HandledBy<__H> for #ty #where_clause {
            type Frame = #private::SharedFrame<Self, __H, __H::Effects>;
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

/// The body of the function `X::op(..)`.
pub fn operation(operation: &Operation) -> TokenStream {
    let Operation { name, names, .. } = operation;
    let (private, env, permit, table) = (names::private(), names::env(), names::permit(), names::local("__table"));
    let (number, default) = (key::of_operation(name), default_name(operation));
    let default = quote!(Self::#default(#(#names),*));
    let either = |own: TokenStream, default: TokenStream| match operation.default {
        Some(_) => quote!(if __Operations::__defines(&**#table, #number) { #own } else { #default }),
        None => own,
    };
    if operation.is_async {
        let call = either(
            quote!(__Operations::#name(&**#table, #private::Arguments::new((#(#names,)*)))),
            quote!(#private::call_default::<Self, _>(#table, #default)),
        );
        return quote!(#private::shared_operation::<Self, _, _>(move |#table| async move { let #table = &#table; #call.await }));
    }
    let borrows = operation.borrows();
    let call = either(
        quote!(__Operations::#name(&**#table, #(#names),*)),
        quote!(#GRADED::Computation::run_in(#default, #env)),
    );
    quote!(#private::declared_operation::<Self, _, _, true>(#permit, move |#env| { #borrows #env.only().with(move |#table| #call) }))
}
