//! Converts a parameter's computations to an index that the body can use.

use crate::names;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Lifetime, Path, Type};

/// How a parameter's type refers to the callback or computation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Value,
    Shared,
    Unique,
}

/// How a callback is called.
#[derive(Clone)]
pub struct Call {
    /// `Fn`, `FnMut` or `FnOnce`.
    pub kind: Ident,
    pub inputs: Vec<Type>,
    /// The lifetimes that the callback is generic over.
    pub lifetimes: Vec<Lifetime>,
    /// The type that it returns, which may depend on those.
    pub returns: TokenStream,
}

/// The conversion for one parameter.
#[derive(Clone)]
pub struct Adapter {
    /// The frame to put around each computation.
    pub frame: TokenStream,
    /// The bound that the user wrote, if the signature no longer has it.
    pub written: Option<Path>,
    /// Whether the computations may be async.
    pub is_async: bool,
    /// `None` if the parameter is a computation itself.
    pub call: Option<Call>,
}

/// A parameter and its conversion.
pub struct Adapted {
    pub name: Ident,
    pub passing: Passing,
    pub adapter: Adapter,
}

impl Adapted {
    /// Converts `value`, which has the parameter's type.
    pub fn convert(&self, value: &TokenStream) -> TokenStream {
        let Some(call) = &self.adapter.call else { return self.computation(value) };
        match self.passing {
            Passing::Value => self.callback(call, value),
            Passing::Shared => {
                let callback = self.callback(call, value);
                quote!(&#callback)
            }
            Passing::Unique => {
                let callback = self.callback(call, &quote!(&mut *#value));
                quote!(&mut #callback)
            }
        }
    }

    /// Converts one computation.
    pub fn computation(&self, value: &TokenStream) -> TokenStream {
        let (private, frame) = (names::private(), &self.adapter.frame);
        if self.adapter.is_async {
            quote!(#private::adapt::<#frame, _>(#private::as_async(#value)))
        } else {
            quote!(#private::adapt::<#frame, _>(#value))
        }
    }

    /// A closure that calls `value` and converts what it returns.
    pub fn callback(&self, call: &Call, value: &TokenStream) -> TokenStream {
        let Call { kind, inputs, lifetimes, returns } = call;
        let original = names::local("__original");
        let names: Vec<Ident> = (0..inputs.len()).map(|position| names::local(&format!("__input{position}"))).collect();
        let result = self.computation(&quote!(#original(#(#names),*)));
        let mutability = (kind == "FnMut").then(|| quote!(mut));
        if lifetimes.is_empty() {
            return quote!({ let #mutability #original = #value; move |#(#names: #inputs),*| #result });
        }
        // A closure's result can borrow from its argument only if an expected type says so. The
        // coercion to `dyn` supplies that type, and the slot keeps the closure's own.
        let (private, frame, slot) = (names::private(), &self.adapter.frame, names::local("__slot"));
        let returns = if self.adapter.is_async { quote!(#private::IntoAsync<#returns>) } else { returns.clone() };
        quote!({
            let #mutability #original = #value;
            let mut #slot = ::core::option::Option::None;
            let _: &mut dyn for<#(#lifetimes),*> ::core::ops::#kind(#(#inputs),*) -> #private::Installed<#returns, #frame> =
                #slot.insert(move |#(#names),*| #result);
            #private::stored(#slot)
        })
    }
}
