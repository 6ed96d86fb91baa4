//! Finds the parameters that are computations or return them, and rewrites their bounds.
//!
//! Rust does not allow `impl Fn(A) -> impl Eff<E, B>` for a parameter. It becomes
//! `impl Fn1<A, Out: Eff<E, B>>`, whose result may also borrow from `A`.

use super::adapter::{Adapted, Adapter, Call, Passing};
use super::declared::{DeclaredIndex, looks_variable};
use crate::root::GRADED;
use crate::set::{self, Entry};
use crate::tokens::mentions;
use crate::{lifetimes, names, types};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{
    Error, FnArg, GenericArgument, GenericParam, Generics, Lifetime, Pat, PathArguments, Result, ReturnType, Signature,
    Token, Type, TypeParam, TypeParamBound, WherePredicate, parse_quote,
};

type Bounds = Punctuated<TypeParamBound, Token![+]>;

/// The most arguments that the library has callback traits for.
const MAX_INPUTS: usize = 8;

/// Rewrites the signature's bounds, and returns the parameters that the body must convert.
pub fn adapt_parameters(signature: &mut Signature, declared: &DeclaredIndex) -> Result<Vec<Adapted>> {
    let mut analysis = Analysis { declared, generics: signature.generics.clone(), named: Vec::new(), error: None };
    analysis.type_parameters(&mut signature.generics);
    let mut adapted = Vec::new();
    for (position, input) in signature.inputs.iter_mut().enumerate() {
        let FnArg::Typed(argument) = input else { continue };
        let (passing, ty) = match &mut *argument.ty {
            Type::Reference(reference) if reference.mutability.is_some() => (Passing::Unique, &mut *reference.elem),
            Type::Reference(reference) => (Passing::Shared, &mut *reference.elem),
            ty => (Passing::Value, ty),
        };
        let adapter = analysis.parameter(ty, position, &mut signature.generics);
        analysis.nested(&mut argument.ty);
        if let (Some(adapter), Pat::Ident(pattern)) = (adapter, &*argument.pat)
            && (adapter.call.is_some() || passing == Passing::Value)
        {
            adapted.push(Adapted { name: pattern.ident.clone(), passing, adapter });
        }
    }
    analysis.error.map_or(Ok(adapted), Err)
}

/// Where a computation's type is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Parameter,
    /// As a callback's result.
    Result,
    /// As a callback's result, with an output that borrows from the callback's arguments.
    Lending,
}

/// The output in `Eff<index, output>`, if it mentions one of `lifetimes`.
fn lent_output(bounds: &Bounds, lifetimes: &[Lifetime]) -> Option<Type> {
    bounds.iter().find_map(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return None };
        let segment = bound.path.segments.last().filter(|segment| segment.ident == "Eff")?;
        let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
        let GenericArgument::Type(output) = arguments.args.last()? else { return None };
        lifetimes::of(output).iter().any(|lifetime| lifetimes.contains(lifetime)).then(|| output.clone())
    })
}

struct Analysis<'r> {
    declared: &'r DeclaredIndex,
    /// The generics as the user wrote them.
    generics: Generics,
    /// The conversions for the type parameters that need one.
    named: Vec<(Ident, Adapter)>,
    error: Option<Error>,
}

impl Analysis<'_> {
    /// Rewrites each `impl Fn` that is nested in some other type. Its computations are converted when performed.
    fn nested(&mut self, ty: &mut Type) {
        types::each(ty, &mut |ty| {
            if let Type::ImplTrait(opaque) = ty {
                for bound in &mut opaque.bounds {
                    self.callback(bound, &quote!(_));
                }
            }
        });
    }

    /// Goes through the bounds of each type parameter: computations first, since callbacks name them.
    fn type_parameters(&mut self, generics: &mut Generics) {
        for callbacks in [false, true] {
            let inline = generics.params.iter_mut().filter_map(|parameter| match parameter {
                GenericParam::Type(parameter) => Some((parameter.ident.clone(), &mut parameter.bounds)),
                _ => None,
            });
            let predicates = generics.where_clause.iter_mut().flat_map(|clause| &mut clause.predicates);
            let in_clause = predicates.filter_map(|predicate| match predicate {
                WherePredicate::Type(predicate) => {
                    Some((as_name(&predicate.bounded_ty)?.clone(), &mut predicate.bounds))
                }
                _ => None,
            });
            for (name, bounds) in inline.chain(in_clause) {
                let adapter = if callbacks {
                    bounds.iter_mut().find_map(|bound| self.callback(bound, &quote!(#name)))
                } else {
                    self.computation(bounds, Role::Parameter)
                };
                self.named.extend(adapter.map(|adapter| (name, adapter)));
            }
        }
    }

    /// The conversion for a parameter of type `ty`.
    fn parameter(&mut self, ty: &mut Type, position: usize, generics: &mut Generics) -> Option<Adapter> {
        let bounds = match ty {
            Type::Paren(inner) => return self.parameter(&mut inner.elem, position, generics),
            Type::Group(inner) => return self.parameter(&mut inner.elem, position, generics),
            Type::ImplTrait(opaque) => &mut opaque.bounds,
            _ => return self.of_type_parameter(ty),
        };
        let name = format_ident!("__Callback{position}");
        let Some(adapter) = bounds.iter_mut().find_map(|bound| self.callback(bound, &quote!(#name))) else {
            return self.computation(bounds, Role::Parameter);
        };
        // Converting a result that borrows means writing its type, which needs a name for the callback's.
        if adapter.call.as_ref().is_some_and(|call| !call.lifetimes.is_empty()) {
            generics.params.push(TypeParam { bounds: std::mem::take(bounds), ..name.clone().into() }.into());
            *ty = parse_quote!(#name);
        }
        Some(adapter)
    }

    fn of_type_parameter(&self, ty: &Type) -> Option<Adapter> {
        let name = as_name(ty)?;
        self.named.iter().find(|(candidate, _)| candidate == name).map(|(_, adapter)| adapter.clone())
    }

    /// If `bound` is an `Fn` bound of the type `owner` that returns a computation: its conversion.
    fn callback(&mut self, bound: &mut TypeParamBound, owner: &TokenStream) -> Option<Adapter> {
        let TypeParamBound::Trait(function) = bound else { return None };
        let segment = function.path.segments.last()?;
        let PathArguments::Parenthesized(arguments) = &segment.arguments else { return None };
        let ReturnType::Type(_, result) = &arguments.output else { return None };
        let kind = segment.ident.clone();
        if !["Fn", "FnMut", "FnOnce"].iter().any(|name| kind == name) {
            return None;
        }
        let mut inputs: Vec<Type> = arguments.inputs.iter().cloned().collect();
        let mut lifetimes = Vec::new();
        inputs.iter_mut().for_each(|input| lifetimes::name_elided(input, &mut lifetimes));
        lifetimes.extend(function.lifetimes.iter().flat_map(bound_lifetimes));

        let mut result = match &**result {
            Type::Paren(inner) => (*inner.elem).clone(),
            result => result.clone(),
        };
        if let [only] = &lifetimes[..] {
            lifetimes::fill_elided(&mut result, || only.clone());
        }
        let Type::ImplTrait(mut opaque) = result else {
            let adapter = self.of_type_parameter(&result).filter(|adapter| adapter.call.is_none())?;
            return Some(Adapter { call: Some(Call { kind, inputs, lifetimes, returns: quote!(#result) }), ..adapter });
        };
        if inputs.len() > MAX_INPUTS {
            let fix = format!("a callback takes at most {MAX_INPUTS} arguments: pass a tuple");
            self.error = Some(Error::new_spanned(arguments, fix));
            return None;
        }
        let lent = lent_output(&opaque.bounds, &lifetimes);
        let adapter = self.computation(&mut opaque.bounds, if lent.is_some() { Role::Lending } else { Role::Result });
        let (private, helper, bounds) = (names::private(), format_ident!("{kind}{}", inputs.len()), &opaque.bounds);
        let binder = quote!(for<#(#lifetimes),*>);
        let lends = lent.map(|output| quote!(+ #binder #private::lending::#helper<#(#inputs,)* #output>));
        *bound = TypeParamBound::Verbatim(quote!(#binder #private::#helper<#(#inputs,)* Out: #bounds> #lends));
        let returns = quote!(<#owner as #private::#helper<#(#inputs),*>>::Out);
        adapter.map(|adapter| Adapter { call: Some(Call { kind, inputs, lifetimes, returns }), ..adapter })
    }

    /// If `bounds` has `Eff<index, output>` or one of its kin: the conversion for that index.
    fn computation(&self, bounds: &mut Bounds, role: Role) -> Option<Adapter> {
        bounds.iter_mut().find_map(|bound| {
            let TypeParamBound::Trait(computation) = bound else { return None };
            let segment = computation.path.segments.last()?;
            let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
            let arguments: Vec<&GenericArgument> = arguments.args.iter().collect();
            let (private, is_async) = (names::private(), segment.ident == "AsyncEff");
            let (index, base) = match (segment.ident.to_string().as_str(), &arguments[..]) {
                ("Eff", [index, _]) if role == Role::Lending => (index, quote!(#GRADED::Computation<)),
                ("Eff", [index, output]) if role == Role::Parameter => (index, quote!(#private::Gives<#output,)),
                ("AsyncEff", [index, output]) if role == Role::Parameter => {
                    (index, quote!(#private::GivesLater<#output,))
                }
                ("Eff", [index, output]) => (index, quote!(#private::Gives<#output> + #GRADED::Computation<)),
                ("AsyncEff", [index, output]) => {
                    (index, quote!(#private::GivesLater<#output> + #GRADED::task::Awaitable<))
                }
                ("ExplicitEff", [index, concealed, output]) => {
                    (index, quote!(#private::Gives<#output> + #private::Explicit<Concealed = #concealed,))
                }
                _ => return None,
            };
            let GenericArgument::Type(index) = index else { return None };
            let (frame, requirement) = self.frame(index, role != Role::Parameter)?;
            let written = requirement.is_some().then(|| computation.path.clone());
            if let Some(requirement) = requirement {
                let field = if is_async { quote!(Index) } else { quote!(Effects) };
                *bound = TypeParamBound::Verbatim(quote!(#base #field #requirement>));
            }
            Some(Adapter { frame, written, is_async, call: None })
        })
    }

    /// The frame that converts a computation declared with `index`, and what its real index must satisfy.
    ///
    /// A callback (`widens`) with a known index accepts any smaller one.
    fn frame(&self, index: &Type, widens: bool) -> Option<(TokenStream, Option<TokenStream>)> {
        let private = names::private();
        let entries = set::written(index).unwrap_or_else(|| Ok(vec![Entry::Splice(index.clone())])).ok()?;
        let mut variables = Vec::new();
        let mut known = Vec::new();
        for entry in entries {
            match &entry {
                Entry::Effect(_) => known.push(entry),
                Entry::Splice(set) | Entry::Variable(set) => match self.declared.position(set) {
                    Some(position) => variables.push((names::position(position), set.clone())),
                    None if self.may_hide_variable(set) => return None,
                    None => known.push(entry),
                },
            }
        }
        let set = set::union(&known);
        match (&variables[..], known.is_empty()) {
            ([], _) if widens => Some((quote!(#private::Widen<#set>), Some(quote!(: #GRADED::Subset<#set>)))),
            ([(number, variable)], true) => {
                Some((quote!(#private::AsVariable<#number>), widens.then(|| quote!(= #variable))))
            }
            ([(number, variable)], false) => Some((
                quote!(#private::Peel<#set, #number>),
                Some(quote!(: #private::SplitOff<#set, Rest = #variable>)),
            )),
            _ => None,
        }
    }

    fn may_hide_variable(&self, set: &Type) -> bool {
        (looks_variable(set, &self.generics) && !self.declared.has_group(set))
            || mentions(set.to_token_stream(), &|word| self.declared.position(&Type::Verbatim(quote!(#word))).is_some())
    }
}

fn as_name(ty: &Type) -> Option<&Ident> {
    match ty {
        Type::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

fn bound_lifetimes(binder: &syn::BoundLifetimes) -> impl Iterator<Item = Lifetime> {
    binder.lifetimes.iter().filter_map(|parameter| match parameter {
        GenericParam::Lifetime(parameter) => Some(parameter.lifetime.clone()),
        _ => None,
    })
}
