//! The impls of `XHandler` for `&mut H`, `Shared`, `from_fn` and `BoxHandler`.

use super::model::{Effect, Operation};
use super::shared::defines;
use super::waiting;
use crate::root::GRADED;
use crate::tokens::unplaced;
use crate::{key, names};
use proc_macro2::TokenStream;
use quote::quote;

/// All of them that the effect can have.
pub fn expand(effect: &Effect) -> TokenStream {
    let (private, handler, markers) = (names::private(), effect.handler_bound(), effect.handler_markers());
    let by_reference = (!effect.is_shared).then(|| {
        let any = quote!(__H: #handler + ?::core::marker::Sized);
        delegate(effect, &any, &quote!(&mut __H), &quote!(__H), &quote!(self))
    });
    let shared = effect.takes_only_refs().then(|| {
        let pointer = quote!(__P: #markers ::core::ops::Deref<Target: #handler>);
        delegate(effect, &pointer, &quote!(#GRADED::effects::Shared<__P>), &quote!(__P::Target), &quote!(&*self.0))
    });
    let mut required = effect.operations.iter().filter(|operation| operation.default.is_none());
    let closure = required
        .next()
        .filter(|only| required.next().is_none() && only.fits_closure())
        .map(|only| closure(effect, only));
    let boxed = boxed(effect);
    quote!(#by_reference #shared #closure #private::with_alloc! { #boxed })
}

fn implement(
    effect: &Effect,
    generics: &TokenStream,
    ty: &TokenStream,
    effects: &TokenStream,
    methods: &TokenStream,
) -> TokenStream {
    let (handler, generics, where_clause) =
        (unplaced(effect.handler_bound()), effect.generics_with(generics), &effect.generics.where_clause);
    quote! {
        #[diagnostic::do_not_recommend]
        impl #generics #handler for #ty #where_clause {
            type Effects = #effects;
            #methods
        }
    }
}

/// An impl for `ty` that passes each operation to `receiver`, a handler of the type `target`.
fn delegate(
    effect: &Effect,
    generics: &TokenStream,
    ty: &TokenStream,
    target: &TokenStream,
    receiver: &TokenStream,
) -> TokenStream {
    let handler = effect.handler_bound();
    let effects = quote!(<#target as #handler>::Effects);
    let methods = effect.operations.iter().map(|operation| {
        let (Operation { name, names, .. }, signature) = (operation, effect.method_signature(operation, &effects));
        quote!(#signature { <#target as #handler>::#name(#receiver, #(#names),*) })
    });
    let defines = defines(effect, &quote!({ <#target as #handler>::__defines(#receiver, __name) }));
    implement(effect, generics, ty, &effects, &methods.chain(defines).collect())
}

/// A closure handles the only operation. For an async one, it may be async or not.
fn closure(effect: &Effect, only: &Operation) -> TokenStream {
    let Operation { lifetimes, names, types, output, .. } = only;
    let (private, markers, cfgs, binder) =
        (names::private(), effect.handler_markers(), only.cfgs(), lifetimes.lifetimes().map(|bound| &bound.lifetime));
    let (binder, nothing) = (quote!(for<#(#binder),*>), quote!(#private::HNil));
    let (kind, async_kind) =
        if only.is_shared { (quote!(Fn), quote!(AsyncFn)) } else { (quote!(FnMut), quote!(AsyncFnMut)) };
    let (call, number) = (quote!((self.closure)(#(#names),*)), key::of_operation(&only.name));
    let defines = defines(effect, &quote!({ __name == #number }));
    let lazy = quote!(#private::lazily(move || #call));
    let (signature, body) = (
        effect.method_signature(only, &nothing),
        if only.is_async { quote!(#private::into_async(#lazy)) } else { lazy },
    );
    let bound = quote!(__F: #markers #binder ::core::ops::#kind(#(#types),*) -> #output);
    let plain = implement(
        effect,
        &bound,
        &quote!(#GRADED::effects::FromFn<__F, #private::Returns>),
        &nothing,
        &quote!(#signature { #body } #defines),
    );
    if !(cfg!(feature = "async") && only.is_async) {
        return quote!(#cfgs #plain);
    }
    // Stable Rust cannot ask that the future of an async closure be `Send`.
    let bound = if effect.is_send {
        quote!(__R: ::core::future::Future<Output = #output> + ::core::marker::Send, __F: #markers ::core::ops::#kind(#(#types),*) -> __R)
    } else {
        quote!(__F: #binder ::core::ops::#async_kind(#(#types),*) -> #output)
    };
    let signature = effect.effectful_signature(only, None);
    let waiting = implement(
        effect,
        &bound,
        &quote!(#GRADED::effects::FromFn<__F, #private::Awaits>),
        &nothing,
        &quote!(#signature { #call.await } #defines),
    );
    let waiting = (!effect.is_send || lifetimes.params.is_empty()).then(|| quote!(#cfgs #waiting));
    quote!(#cfgs #plain #waiting)
}

/// The signature of an ordinary operation in `__Boxed`, which is `dyn`-compatible.
fn boxed_signature(operation: &Operation) -> TokenStream {
    let (private, cfgs, env, receiver) = (names::private(), operation.cfgs(), names::env(), operation.receiver());
    let output = &operation.output;
    let signature =
        operation.signature(&quote!(#receiver, #env: #private::Env<'_, __E>), &quote!(#private::Outcome<#output>));
    quote!(#cfgs #signature)
}

fn boxed(effect: &Effect) -> TokenStream {
    let (private, ty, handler, markers) =
        (names::private(), effect.ty(), effect.handler_bound(), effect.handler_markers());
    let (own, where_clause, env, permit) =
        (effect.parameters(), &effect.generics.where_clause, names::env(), names::permit());
    let bound = effect.effects_bound();
    let (set, own_arguments) = (quote!(__E: #bound), effect.arguments());
    let object = quote!(__Boxed<#own_arguments __E>);
    let (mut declarations, mut erasing, mut calling) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
    for operation in &effect.operations {
        let (Operation { name, names, .. }, outer) = (operation, effect.method_signature(operation, &quote!(__E)));
        let inner = if operation.is_shared { quote!(&*self.handler) } else { quote!(&mut *self.handler) };
        if operation.is_async {
            let call = waiting::boxed_call(effect, operation, &inner);
            calling.extend(quote!(#outer { #call }));
            continue;
        }
        let (attributes, signature) = (operation.repeated_attributes(), boxed_signature(operation));
        declarations.extend(quote!(#attributes #signature;));
        erasing.extend(quote!(#signature { #private::run_widened(<__H as #handler>::#name(self, #(#names),*), #env) }));
        calling.extend(quote!(#outer { #private::primitive(#permit, move |#env| <__D as #object>::#name(#inner, #env, #(#names),*)) }));
    }
    let methods = effect.is_async().then(|| waiting::object(effect)).into_iter();
    declarations.extend(defines(effect, &quote!(;)));
    erasing.extend(defines(effect, &quote!({ <__H as #handler>::__defines(self, __name) })));
    calling.extend(defines(effect, &quote!({ <__D as #object>::__defines(&*self.handler, __name) })));
    let sync = (effect.takes_only_refs() || effect.needs_sync()).then(|| quote!(+ ::core::marker::Sync));
    let lives = if effect.is_shared { quote!('static) } else { quote!('__a) };
    let (local, sendable) = (quote!(dyn #object + #lives), quote!(dyn #object + ::core::marker::Send #sync + #lives));
    let threads = if sync.is_some() { quote!(SharedByThreads) } else { quote!(SentToThreads) };
    let handles = effect.handler_bound_with(&quote!(Effects: #GRADED::Subset<__E>));
    let unplaced = unplaced(ty.clone());
    let boxes = [(&local, None), (&sendable, Some(quote!(+ #private::#threads)))].map(|(object, threads)| {
        quote! {
            impl<'__a, #own #set, __H: #handles #threads + '__a> #private::Boxes<__H, __E, #object> for #unplaced #where_clause {
                fn boxed(handler: __H) -> #private::Box<#object> {
                    #private::Box::new(handler)
                }
            }
        }
    });
    let holder = quote!(#private::BoxedHandler<#ty, __E, __D>);
    let wrapper =
        implement(effect, &quote!(#set, __D: ?::core::marker::Sized + #object), &holder, &quote!(__E), &calling);
    quote! {
        pub trait __Boxed<#own #set>: #markers #(#methods)* #where_clause { #declarations }

        impl<#own #set, __H: #handles> #object for __H #where_clause { #erasing }

        impl<#own #set> #private::Boxable<__E> for #ty #where_clause {
            type Local<'__a> = #local;
            type Sendable<'__a> = #sendable;
        }

        #(#boxes)*
        #wrapper
    }
}
