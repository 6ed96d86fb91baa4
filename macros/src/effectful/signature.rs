//! The new return type of an effectful function.

use super::arguments::Arguments;
use super::declared::DeclaredIndex;
use super::function::Function;
use crate::root::GRADED;
use crate::tokens::{contains_pair, mentions};
use crate::{lifetimes, names, types};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{FnArg, Lifetime, LifetimeParam, ReturnType, Signature, Type, WherePredicate, parse_quote};

/// What the return type depends on.
pub struct Shape<'a> {
    pub declared: &'a DeclaredIndex,
    pub output: &'a Type,
    pub is_async: bool,
    pub explicit: Option<&'a TokenStream>,
    /// Whether the result can give its body back to a recursive call.
    pub reopens: bool,
    /// Whether the effects can stay in the order in which they were listed.
    pub is_listed: bool,
}

impl Shape<'_> {
    /// Gives `function` its new return type.
    pub fn apply(&self, function: &mut Function, arguments: &Arguments) {
        let result = match arguments.boxing() {
            Some(flag) => self.boxed(&mut function.signature, flag == "boxed_local"),
            None => {
                state_implied_bounds(self.output, &mut function.signature);
                let send = arguments.flag("send").map(|_| quote!(+ ::core::marker::Send));
                let markers = markers(function);
                self.opaque(&quote!(#send #markers), send.is_some())
            }
        };
        function.signature.output = ReturnType::Type(parse_quote!(->), Box::new(Type::Verbatim(result)));
    }

    /// It says `Computation<Effects = ..>`, which is the same as `Eff<..>` and takes rustc less time at each call.
    fn opaque(&self, markers: &TokenStream, is_send: bool) -> TokenStream {
        let (private, inner, output) = (names::private(), self.declared.inner(), self.output);
        if self.is_listed && self.is_async {
            // An override could not promise that its block is `Send`, and a second `impl Trait` would be another type.
            let (how, block) = match is_send || types::may_have_opaque(output) {
                true => (Some(quote!(#private::Unnamed,)), None),
                false => (None, Some(quote!(Block = impl ::core::future::Future<Output = #output>))),
            };
            return quote!(#GRADED::task::Async<impl #private::TaskOf<#inner, #how Output = #output, #block> #markers>);
        } else if self.is_listed {
            return quote!(impl #GRADED::Performs<#inner, Output = #output> #markers);
        }
        let kind = match self.explicit {
            _ if self.is_async => quote!(#GRADED::task::Task<),
            Some(concealed) => quote!(#private::Explicit<Concealed = #concealed,),
            None => quote!(#GRADED::Computation<),
        };
        // A second mention of an `impl Trait` would be another type.
        let same_output = (!types::may_have_opaque(output)).then(|| quote!(Output = #output));
        let reopen = self
            .reopens
            .then(|| quote!(+ #private::Reopen<Body: #kind Effects = #private::SetOf<#inner>, #same_output>>));
        let whole = self.declared.whole();
        let result = quote!(impl #kind Effects = #whole, Output = #output> #reopen #markers);
        if self.is_async { quote!(#GRADED::task::Async<#result>) } else { result }
    }

    /// A box, with a new lifetime that everything in the signature outlives.
    fn boxed(&self, signature: &mut Signature, is_local: bool) -> TokenStream {
        let all = Lifetime::new("'boxed", Span::call_site());
        let (mut named, mut held, mut of_receiver) = (Vec::new(), self.declared.members(), None);
        for input in &mut signature.inputs {
            let ty = match input {
                FnArg::Receiver(receiver) => {
                    lifetimes::name_elided(&mut receiver.ty, &mut named);
                    of_receiver = lifetimes::of(&receiver.ty).into_iter().next();
                    if let Some((_, lifetime)) = &mut receiver.reference {
                        lifetime.clone_from(&of_receiver);
                    }
                    &mut receiver.ty
                }
                FnArg::Typed(argument) => {
                    lifetimes::name_elided(&mut argument.ty, &mut named);
                    &mut argument.ty
                }
            };
            if mentions(ty.to_token_stream(), &|word| word == "impl") {
                outlive(ty, &all);
                held.extend(
                    lifetimes::of(ty).iter().filter(|found| **found != all).map(|found| parse_quote!(&#found ())),
                );
            } else {
                held.push((**ty).clone());
            }
        }
        let mut output = self.output.clone();
        if let Some(source) = of_receiver.or_else(|| held.iter().rev().flat_map(lifetimes::of).next()) {
            lifetimes::fill_elided(&mut output, || source.clone());
        }
        held.push(output.clone());
        held.extend(
            signature.generics.type_params().map(|parameter| Type::Verbatim(parameter.ident.to_token_stream())),
        );
        let generics = &mut signature.generics;
        generics.params.extend(
            named.into_iter().chain([all.clone()]).map(|name| syn::GenericParam::from(LifetimeParam::new(name))),
        );
        let bounds = held.iter().filter_map(|ty| syn::parse2::<WherePredicate>(quote!(#ty: #all)).ok());
        generics.make_where_clause().predicates.extend(bounds);
        let kind = match (self.is_async, is_local) {
            (false, _) => quote!(BoxEff),
            (true, false) => quote!(task::BoxAsync),
            (true, true) => quote!(task::LocalBoxAsync),
        };
        let whole = self.declared.whole();
        quote!(#GRADED::#kind<#all, #whole, #output>)
    }
}

/// Adds `lifetime` to the bounds of each `impl Trait` in `ty`.
fn outlive(ty: &mut Type, lifetime: &Lifetime) {
    types::each(ty, &mut |ty| {
        if let Type::ImplTrait(opaque) = ty {
            opaque.bounds.insert(0, lifetime.clone().into());
            *ty = Type::Verbatim(quote!((#opaque)));
        }
    });
}

/// The further bounds of the result, each after a `+`.
fn markers(function: &Function) -> TokenStream {
    let private = names::private();
    let must_use = function.attribute("must_use").map(|_| quote!(+ #private::Marked<u8>));
    // Only rustc knows whether this is the crate's `main`. If it is, its error prints this name.
    let may_be_main = function.signature.ident == "main" && function.signature.inputs.is_empty();
    let advice = may_be_main.then(|| quote!(+ #private::AddHandlersAndRunItInAPlainMain));
    quote!(#must_use #advice)
}

/// Adds `T: 'a` for each `&'a T` of `output` that no argument implies. Inside an opaque type, it implies nothing.
fn state_implied_bounds(output: &Type, signature: &mut Signature) {
    if signature.generics.lifetimes().next().is_none() {
        return;
    }
    let mut references = Vec::new();
    types::each(&mut output.clone(), &mut |ty| {
        if let Type::Reference(syn::TypeReference { lifetime: Some(lifetime), elem, .. }) = ty {
            references.push((lifetime.clone(), elem.clone()));
        }
    });
    let (inputs, generics) = (&signature.inputs, &mut signature.generics);
    let has = |tokens: &dyn ToTokens, name: &Ident| mentions(tokens.to_token_stream(), &|word| word == name);
    let lifetimes = generics.lifetimes().map(|parameter| parameter.lifetime.to_token_stream());
    let types = generics.type_params().map(|parameter| parameter.ident.to_token_stream());
    let parameters: Vec<TokenStream> = lifetimes.chain(types).collect();
    for (lifetime, referent) in &references {
        // The parameters of the impl around the function cannot be seen, so this speaks of the whole referent.
        let is_free = has(generics, &lifetime.ident) && !inputs.iter().any(|input| has(input, &lifetime.ident));
        if is_free && !types::may_have_opaque(referent) && !lifetimes::has_elided(referent) {
            generics.make_where_clause().predicates.extend(syn::parse2::<WherePredicate>(quote!(#referent: #lifetime)));
            continue;
        }
        for parameter in &parameters {
            let Some(TokenTree::Ident(name)) = parameter.clone().into_iter().last() else { continue };
            let is_implied = inputs.iter().any(|input| has(input, &lifetime.ident) && has(input, &name));
            let is_projected = has(referent, &name) && contains_pair(referent.to_token_stream(), ':', ':');
            if has(generics, &lifetime.ident) && has(referent, &name) && !is_implied && !is_projected {
                generics
                    .make_where_clause()
                    .predicates
                    .extend(syn::parse2::<WherePredicate>(quote!(#parameter: #lifetime)));
            }
        }
    }
}

/// Moves each predicate about a parameter that has bounds of its own to those, as Clippy wants.
pub fn gather_bounds(generics: &mut syn::Generics) {
    let Some(clause) = &mut generics.where_clause else { return };
    for predicate in std::mem::take(&mut clause.predicates) {
        if let syn::WherePredicate::Type(syn::PredicateType {
            lifetimes: None,
            bounded_ty: syn::Type::Path(ty),
            bounds,
            ..
        }) = &predicate
            && let Some(parameter) = generics.params.iter_mut().find_map(|parameter| match parameter {
                syn::GenericParam::Type(parameter) if ty.qself.is_none() && ty.path.is_ident(&parameter.ident) => {
                    Some(parameter)
                }
                _ => None,
            })
            && !parameter.bounds.is_empty()
        {
            parameter.bounds.extend(bounds.iter().cloned());
        } else {
            clause.predicates.push(predicate);
        }
    }
}
