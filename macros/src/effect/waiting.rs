//! The async operations of an effect.
//!
//! They have one way to a handler: the trait `__Methods`, which boxes the work of the handler's method. An operation, a
//! shared table and a `BoxHandler` all call through that.

use super::handler_trait::default_name;
use super::model::{Effect, Operation};
use crate::tokens::unplaced;
use crate::{key, names};
use proc_macro2::TokenStream;
use quote::quote;

/// The trait of a handler's async methods, with its arguments.
pub fn object(effect: &Effect) -> TokenStream {
    let arguments = effect.generics.split_for_impl().1;
    quote!(__Methods #arguments)
}

/// The signature of an operation in that trait. The arguments and the effect outlive `'__c`.
fn signature(effect: &Effect, operation: &Operation) -> TokenStream {
    let Operation { name, lifetimes, types, output, .. } = operation;
    let (private, cfgs, ty, own, bounds) =
        (names::private(), operation.cfgs(), effect.ty(), &lifetimes.params, &lifetimes.where_clause);
    let (mutability, arguments) = ((!operation.is_shared).then(|| quote!(mut)), names::local("__arguments"));
    quote! {
        #cfgs fn #name<'__c, #own>(&'__c #mutability self, #arguments: #private::Arguments<'__c, (#(#types,)*), (#ty, #output)>)
            -> #private::Call<'__c, #output> #bounds
    }
}

/// The trait and its impl, if the effect has async operations.
pub fn expand(effect: &Effect) -> Option<TokenStream> {
    let (private, ty, object, handler) =
        (names::private(), unplaced(effect.ty()), object(effect), effect.handler_bound());
    let (own, (generics, _, where_clause)) = (&effect.generics, effect.generics.split_for_impl());
    let (mut declarations, mut methods) = (TokenStream::new(), TokenStream::new());
    for operation in effect.waiting() {
        let (Operation { name, names, .. }, signature) = (operation, signature(effect, operation));
        let (attributes, packed) = (operation.repeated_attributes(), names::local("__arguments"));
        declarations.extend(quote!(#attributes #signature;));
        methods.extend(quote!(#signature {
            let (#(#names,)*) = #packed.0;
            #private::Call::new(<__H as #handler>::#name(self, #(#names),*))
        }));
    }
    let any = effect.generics_with(&quote!(__H: #handler));
    effect.is_async().then(|| {
        quote! {
            pub trait __Methods #own #where_clause { #declarations }

            impl #any #object for __H #where_clause { #methods }

            impl #generics #private::Waiting for #ty #where_clause {
                type Methods = dyn #object + 'static;
            }
        }
    })
}

/// The item `methods` of `ServedBy`.
pub fn methods(effect: &Effect) -> Option<TokenStream> {
    let (private, object) = (names::private(), object(effect));
    // The `unsafe` block: it passes on its own argument, as the trait object that `Waiting` names.
    effect.is_async().then(|| {
        quote! {
            #[inline]
            fn methods(__h: *mut __H) -> ::core::option::Option<#private::Methods> {
                unsafe { #private::methods(__h as *mut (dyn #object + '_)) }
            }
        }
    })
}

/// What is known of the futures of a handler's methods.
pub fn futures(effect: &Effect) -> TokenStream {
    let private = names::private();
    if effect.is_send || !effect.is_async() { quote!(#private::AlwaysSend) } else { quote!(#private::MaybeSend) }
}

/// The item `calls` of `HandledBy`, if nothing is known. It never runs: its type is `Send` exactly if every call is.
pub fn calls(effect: &Effect) -> Option<TokenStream> {
    let (private, handler) = (names::private(), effect.handler_bound());
    let calls = effect.waiting().map(|operation| {
        let (cfgs, name) = (operation.cfgs(), &operation.name);
        let arguments = operation.names.iter().map(|_| quote!(#private::unreached()));
        quote!(#cfgs let _call = <__H as #handler>::#name(#private::unreached(), #(#arguments),*);)
    });
    (effect.is_async() && !effect.is_send).then(|| {
        quote! {
            fn calls() -> ::core::marker::PhantomData<impl ::core::marker::Sized> {
                #private::type_of(async { #(#calls)* #private::hold().await })
            }
        }
    })
}

/// The body of the function `X::op(..)`.
pub fn operation(effect: &Effect, operation: &Operation) -> TokenStream {
    let Operation { name, names, .. } = operation;
    let (private, handler, packed) = (names::private(), names::local("__handler"), names::local("__arguments"));
    let start = quote!((#(#names,)*), |#handler, #packed| __Methods::#name(#handler, #packed));
    // Each `unsafe` block: the closure gives the call of the handler's method for this operation, or its default body.
    if !effect.is_shared {
        let function = if operation.is_shared { quote!(by_ref) } else { quote!(by_mut) };
        return quote!(unsafe { #private::#function::<Self, _, _>(#start) });
    }
    let (number, body, table) = (key::of_operation(name), default_name(operation), names::local("__table"));
    let default = match operation.default {
        None => quote!(::core::option::Option::None),
        Some(_) => quote!(::core::option::Option::Some(|#table, #packed| {
            if __Operations::__defines(&**#table, #number) {
                return ::core::result::Result::Err(#packed.0);
            }
            let (#(#names,)*) = #packed.0;
            ::core::result::Result::Ok(#private::call_default::<Self, _>(#table, Self::#body(#(#names),*)))
        })),
    };
    quote!(unsafe { #private::shared_operation::<Self, _, _>(#start, #default) })
}

/// The body of a method of a `BoxHandler`, whose trait object is `inner`.
pub fn boxed_call(effect: &Effect, operation: &Operation, inner: &TokenStream) -> TokenStream {
    let Operation { name, names, .. } = operation;
    let (private, ty, futures) = (names::private(), effect.ty(), futures(effect));
    let (handler, packed) = (names::local("__handler"), names::local("__arguments"));
    // The `unsafe` block: only a handler whose effects are at most `__E` is a `__Boxed<__E>`, and the handler trait of a
    // `send` effect demands futures that are `Send`.
    quote! {
        unsafe {
            #private::boxed_call::<#ty, __E, #futures, _, _>((#inner, (#(#names,)*)), |#packed| {
                let (#handler, #packed) = #packed.0;
                __Methods::#name(#handler, #private::Arguments::new(#packed))
            })
        }
    }
}
