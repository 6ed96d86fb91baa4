//! The table of operations that is an effect's evidence, and its impls.

use super::model::{Effect, Operation};
use crate::names;
use crate::root::GRADED;
use crate::tokens::unplaced;
use proc_macro2::TokenStream;
use quote::quote;

/// The trait `__Operations`, and what connects it to handlers.
pub fn expand(effect: &Effect) -> TokenStream {
    let private = names::private();
    let (generics, where_clause) = (&effect.generics, &effect.generics.where_clause);
    let declarations = effect.operations.iter().map(|operation| {
        let (attributes, signature) = (operation.repeated_attributes(), signature(operation));
        quote!(#attributes #signature;)
    });
    let as_pauser = effect.is_resumable.then(|| effect.pauser()).map(|pauser| {
        quote!(#[inline] fn __pauser(&self) -> ::core::option::Option<&#pauser> { ::core::option::Option::None })
    });
    let served = if cfg!(feature = "async") && effect.is_async() { served_async(effect) } else { served(effect) };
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

fn signature(operation: &Operation) -> TokenStream {
    let (private, output, cfgs) = (names::private(), &operation.output, operation.cfgs());
    let output = if operation.is_async { quote!(#private::Call<#output>) } else { quote!(#output) };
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
    let methods = effect.operations.iter().map(|operation| {
        let (signature, body) = (signature(operation), body(operation));
        quote!(#[inline] #signature { #body })
    });
    methods.collect()
}

/// The body of an ordinary operation: call the handler's method, and run what it returns.
pub fn call_method(effect: &Effect, operation: &Operation) -> TokenStream {
    let Operation { name, names, .. } = operation;
    let (bound, handler, env) = (effect.handler_bound(), names::local("__handler"), names::env());
    let access = if operation.is_shared { quote!(shared) } else { quote!(exclusive) };
    let (private, permit) = (names::private(), names::permit());
    quote! {
        #private::Lender::#access(self, #permit, |#handler, #env| {
            #GRADED::Computation::run_in(<__H as #bound>::#name(#handler, #(#names),*), #env)
        })
    }
}

/// The generics of an impl that is about any handler `__H`.
pub fn any_handler(effect: &Effect) -> TokenStream {
    let handler = effect.handler_bound();
    effect.generics_with(&quote!(__H: #handler))
}

/// Makes `service`, which has the further parameters `more`, evidence for the effect.
fn erase(effect: &Effect, lifetime: &TokenStream, more: &TokenStream, service: &TokenStream) -> TokenStream {
    let (private, name, (_, arguments, where_clause)) =
        (names::private(), &effect.name, effect.generics.split_for_impl());
    let (own, takes_mut) = (effect.parameters(), !effect.takes_only_refs());
    quote! {
        impl<#lifetime #own #more> #private::ServedBy<#service> for #name #arguments #where_clause {
            const TAKES_MUT: bool = #takes_mut;

            #[inline]
            fn erase<'__h>(service: &'__h #service) -> Self::Evidence<'__h>
            where
                Self: '__h,
            {
                service
            }
        }
    }
}

fn served(effect: &Effect) -> TokenStream {
    let (private, ty, generics) = (names::private(), unplaced(effect.ty()), any_handler(effect));
    let (where_clause, handler) = (&effect.generics.where_clause, effect.handler_bound());
    let more = quote!(__H: #handler, __G: #private::Gate);
    let service = quote!(#private::Serving<'_, __H, __H::Effects, __G>);
    let erase = erase(effect, &quote!('__s,), &more, &quote!(#private::Serving<'__s, __H, __H::Effects, __G>));
    let table = implement(effect, &effect.generics_with(&more), &service, |operation| call_method(effect, operation));
    quote! {
        #table

        #erase

        #[diagnostic::do_not_recommend]
        impl #generics #GRADED::effects::HandledBy<__H> for #ty #where_clause {
            type Frame = #private::Custom<Self, __H, __H::Effects>;
        }
    }
}

fn served_async(effect: &Effect) -> TokenStream {
    let (private, name, generics) = (names::private(), &effect.name, any_handler(effect));
    let (own_generics, arguments, where_clause) = effect.generics.split_for_impl();
    let (bound, handler, is_locked) = (effect.handler_bound(), names::local("__handler"), !effect.takes_only_refs());
    let more = quote!(__H: #bound, __E: #GRADED::EffectSet, __V: #private::View<__E, __H::Effects>);
    let service = quote!(#private::Server<__H, __E, __V>);
    let erase = erase(effect, &TokenStream::new(), &more, &service);
    let table = implement(effect, &effect.generics_with(&more), &service, |operation| {
        let Operation { name, names, .. } = operation;
        if !operation.is_async {
            return call_method(effect, operation);
        }
        let method = quote!(move |#handler| <__H as #bound>::#name(#handler, #(#names),*));
        let call = if operation.is_shared {
            quote!(shared(self, #is_locked, #method))
        } else {
            quote!(exclusive(self, #method))
        };
        quote!(::core::result::Result::Ok(unsafe { #private::Call::#call }))
    });

    // Never run: its type is `Send` exactly if every call is.
    let calls = effect.operations.iter().filter(|operation| operation.is_async).map(|operation| {
        let (cfgs, name) = (operation.cfgs(), &operation.name);
        let arguments = operation.names.iter().map(|_| quote!(#private::unreached()));
        quote!(#cfgs #private::hold(<__H as #bound>::#name(#private::unreached(), #(#arguments),*)).await;)
    });
    let ordinary = effect.operations.iter().filter(|operation| !operation.is_async);
    let needs = match ordinary.map(|operation| operation.is_shared).min() {
        None => quote!(None),
        Some(true) => quote!(Some(#private::Sharing::Shared)),
        Some(false) => quote!(Some(#private::Sharing::Exclusive)),
    };
    quote! {
        #table

        #erase

        impl #own_generics #private::Ordinary for #name #arguments #where_clause {
            const NEEDS: ::core::option::Option<#private::Sharing> = ::core::option::Option::#needs;
        }

        #[diagnostic::do_not_recommend]
        impl #generics #GRADED::effects::HandledBy<__H> for #name #arguments #where_clause {
            type Frame = #private::Hosted<Self, __H, __H::Effects>;

            fn calls() -> ::core::marker::PhantomData<impl ::core::marker::Sized> {
                #private::type_of(async { #(#calls)* })
            }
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
