//! Moves a function's arguments into its computation.

use super::adapter::Adapted;
use crate::{names, phantom};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{FnArg, Pat, PatIdent, Signature, parse_quote};

/// Leaves a plain name for each parameter, and returns the statements that bind the real patterns.
///
/// As in an `async fn`, the computation owns every argument, used or not, and drops them in reverse
/// order when it ends. The `adapted` parameters are bound to their converted selves.
pub fn move_into_body(signature: &mut Signature, adapted: &[Adapted]) -> TokenStream {
    let mut statements = TokenStream::new();
    for (position, input) in signature.inputs.iter_mut().enumerate() {
        statements.extend(match input {
            FnArg::Receiver(receiver) => {
                let (cfgs, this) = (phantom::cfgs(&receiver.attrs), &receiver.self_token);
                quote!(#(#cfgs)* let _ = &#this;)
            }
            FnArg::Typed(argument) => {
                // The other attributes are about the real pattern.
                let attributes = std::mem::take(&mut argument.attrs);
                let cfgs = phantom::cfgs(&attributes);
                argument.attrs = cfgs.iter().map(|&cfg| cfg.clone()).collect();
                match &mut *argument.pat {
                    Pat::Ident(PatIdent { by_ref: None, subpat: None, mutability, ident, .. }) => {
                        let mutability = mutability.take();
                        let value = match adapted.iter().find(|adapted| adapted.name == *ident) {
                            Some(adapted) => adapted.convert(&quote!(#ident)),
                            None => quote!(#ident),
                        };
                        quote!(#(#attributes)* let #mutability #ident = #value;)
                    }
                    pattern => {
                        let name = names::local(&format!("__argument{position}"));
                        let pattern = std::mem::replace(pattern, parse_quote!(#name));
                        quote!(#(#cfgs)* let mut #name = #name; #(#attributes)* let #pattern = #name;)
                    }
                }
            }
        });
    }
    statements
}
