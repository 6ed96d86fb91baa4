//! An effect's declaration, parsed and validated.

use crate::effectful::output_type;
use crate::root::GRADED;
use crate::tokens::mentions;
use crate::{lifetimes, names, phantom};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, FnArg, GenericParam, Generics, Item, Pat, Result, Token, TraitItem, TraitItemFn, Type,
    TypeParamBound, TypeReference, Visibility, parse_quote,
};

/// The trait under `#[effect]`.
pub struct Effect {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub operations: Vec<Operation>,
    /// `category = ..`
    pub category: Option<Type>,
    /// `resumable`
    pub is_resumable: bool,
    /// `send`
    pub is_send: bool,
    /// `shared`
    pub is_shared: bool,
}

/// One of its methods.
pub struct Operation {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    /// Its signature as the user wrote it, without the receiver.
    pub written: syn::Signature,
    pub lifetimes: Generics,
    pub names: Vec<Ident>,
    /// As a handler takes them.
    pub types: Vec<Type>,
    /// For each argument that callers give as an `impl AsRef<T>`, and handlers take as a `&T`: the former.
    pub converted: Vec<Option<Type>>,
    pub output: Type,
    pub is_async: bool,
    /// Whether the handler's method takes `&self` rather than `&mut self`.
    pub is_shared: bool,
    /// Its default body, with the patterns of its arguments.
    pub default: Option<(Vec<FnArg>, syn::Block)>,
}

impl Effect {
    /// The effect, without the parts that are wrong, and an error for each of those.
    pub fn parse(arguments: TokenStream, item: TokenStream) -> Result<(Self, Vec<Error>)> {
        let Item::Trait(item) = syn::parse2(item)? else {
            return Err(Error::new(
                Span::call_site(),
                "`#[effect]` goes on a trait; a function takes `#[effectful(..)]`",
            ));
        };
        let mut mistakes = Vec::new();
        if !item.supertraits.is_empty() {
            let fix = "an effect has no supertraits: group effects with `type Group = Effects![..];`";
            mistakes.push(Error::new_spanned(&item.supertraits, fix));
        }
        let mut effect = Self {
            attributes: item.attrs,
            visibility: item.vis,
            name: item.ident,
            generics: item.generics,
            operations: Vec::new(),
            category: None,
            is_resumable: false,
            is_send: false,
            is_shared: false,
        };
        for member in item.items {
            let operation = match member {
                TraitItem::Fn(method) => Operation::parse(method, &effect.name),
                other => Err(Error::new_spanned(
                    other,
                    "an effect holds only operations; a type that varies is a parameter of the trait",
                )),
            };
            operation.map_or_else(|error| mistakes.push(error), |operation| effect.operations.push(operation));
        }
        if let Err(error) = effect.options(arguments) {
            effect.is_resumable = false;
            mistakes.push(error);
        }
        if effect.is_shared {
            mistakes.extend(effect.make_shared());
        }
        let is_shared = effect.takes_only_refs();
        for operation in effect.operations.iter_mut().filter(|operation| operation.is_shared && !is_shared) {
            if operation.default.take().is_some() {
                let fix = "a default body may perform any operation, so it takes `&self` only if they all do";
                mistakes.push(Error::new(operation.name.span(), fix));
            }
        }
        Ok((effect, mistakes))
    }

    fn options(&mut self, arguments: TokenStream) -> Result<()> {
        syn::meta::parser(|option| {
            if option.path.is_ident("category") {
                self.category = Some(option.value()?.parse()?);
            } else if option.path.is_ident("send") {
                self.is_send = true;
            } else if option.path.is_ident("shared") {
                (self.is_shared, self.is_send) = (true, true);
            } else if !option.path.is_ident("resumable") {
                return Err(option.error("expected `resumable`, `send`, `shared` or `category = ..`"));
            } else if cfg!(feature = "continuations") {
                self.is_resumable = true;
            } else {
                return Err(option.error("a resumable effect needs the `continuations` feature of `graded`"));
            }
            Ok(())
        })
        .parse2(arguments)?;
        if cfg!(feature = "continuations") && self.is_resumable {
            validate_resumable(self)?;
        }
        Ok(())
    }

    /// Adds the bounds that sharing needs. Gives an error for what cannot be shared.
    fn make_shared(&mut self) -> Vec<Error> {
        if let Some(lifetime) = self.generics.lifetimes().next() {
            self.is_shared = false;
            let fix = "a shared effect has no lifetime parameters, since a child may keep its handler";
            return vec![Error::new_spanned(lifetime, fix)];
        }
        for parameter in self.generics.type_params_mut() {
            let bounds: [TypeParamBound; 3] =
                [parse_quote!(::core::marker::Send), parse_quote!(::core::marker::Sync), parse_quote!('static)];
            parameter.bounds.extend(bounds);
        }
        let exclusive = self.operations.iter_mut().filter(|operation| !operation.is_shared);
        let mistake = |operation: &mut Operation| {
            operation.is_shared = true;
            Error::new(operation.name.span(), "an operation of a shared effect takes `&self`")
        };
        exclusive.map(mistake).collect()
    }

    pub fn is_async(&self) -> bool {
        self.operations.iter().any(|operation| operation.is_async)
    }

    /// Whether every operation takes `&self`.
    pub fn takes_only_refs(&self) -> bool {
        self.operations.iter().all(|operation| operation.is_shared)
    }

    /// Whether a handler that is sent to another thread is also reached from several.
    pub fn needs_sync(&self) -> bool {
        self.operations.iter().any(|operation| operation.is_shared && operation.is_async)
    }

    /// The bounds that `send` and `shared` put on every handler, each followed by a `+`.
    pub fn handler_markers(&self) -> TokenStream {
        if self.is_shared {
            return quote! { ::core::marker::Send + ::core::marker::Sync + 'static + };
        }
        let sync = self.needs_sync().then(|| quote!(::core::marker::Sync+));
        if self.is_send { quote!(::core::marker::Send + #sync) } else { TokenStream::new() }
    }

    /// The bound on what a handler's methods perform.
    pub fn effects_bound(&self) -> TokenStream {
        if self.is_shared { quote!(#GRADED::Inheritable) } else { quote!(#GRADED::EffectSet) }
    }

    /// The effect's type.
    pub fn ty(&self) -> TokenStream {
        let (name, arguments) = (&self.name, self.generics.split_for_impl().1);
        quote!(#name #arguments)
    }

    /// The signature of `operation` as a method of a handler that performs `effects`.
    pub fn method_signature(&self, operation: &Operation, effects: &TokenStream) -> TokenStream {
        let (cfgs, output, send) =
            (operation.cfgs(), &operation.output, self.is_send.then(|| quote!(+ ::core::marker::Send)));
        let result = if operation.is_async {
            quote!(#GRADED::task::Async<impl #GRADED::task::Task<Effects = #effects, Output = #output> #send>)
        } else {
            quote!(impl #GRADED::Computation<Effects = #effects, Output = #output>)
        };
        let signature = operation.signature(&operation.receiver(), &result);
        quote!(#cfgs #[inline] #signature)
    }

    /// As [`method_signature`](Self::method_signature), for a body in direct style. `effects` is an effect variable.
    pub fn effectful_signature(&self, operation: &Operation, effects: Option<&TokenStream>) -> TokenStream {
        let (cfgs, keyword) = (operation.cfgs(), operation.is_async.then(|| quote!(async)));
        let (effects, send) = (effects.into_iter(), (self.is_send && operation.is_async).then(|| quote!(send)));
        let signature = operation.signature(&operation.receiver(), &operation.output.to_token_stream());
        quote!(#cfgs #[#GRADED::effectful(@method #(..impl #effects,)* #send)] #keyword #signature)
    }

    pub fn handler_trait(&self) -> Ident {
        format_ident!("{}Handler", self.name)
    }

    /// The type of the evidence whose operations pause.
    pub fn pauser(&self) -> TokenStream {
        let (private, name, (_, arguments, _)) = (names::private(), &self.name, self.generics.split_for_impl());
        quote!(#private::Pauser<#name #arguments>)
    }

    /// The handler trait with the effect's arguments.
    pub fn handler_bound(&self) -> TokenStream {
        let (handler, arguments) = (self.handler_trait(), self.generics.split_for_impl().1);
        quote!(#handler #arguments)
    }

    /// As [`handler_bound`](Self::handler_bound), with a constraint on its associated type.
    pub fn handler_bound_with(&self, constraint: &TokenStream) -> TokenStream {
        let (handler, arguments) = (self.handler_trait(), self.arguments());
        quote!(#handler<#arguments #constraint>)
    }

    /// The names of the effect's own parameters, each followed by a comma.
    pub fn arguments(&self) -> TokenStream {
        let names = self.generics.params.iter().map(|parameter| match parameter {
            GenericParam::Lifetime(parameter) => parameter.lifetime.to_token_stream(),
            GenericParam::Type(parameter) => parameter.ident.to_token_stream(),
            GenericParam::Const(parameter) => parameter.ident.to_token_stream(),
        });
        quote!(#(#names,)*)
    }

    /// The effect's own parameters, without defaults, followed by `more`, in angle brackets.
    pub fn generics_with(&self, more: &TokenStream) -> TokenStream {
        let own = self.parameters();
        quote!(<#own #more>)
    }

    /// The effect's own parameters, without defaults, each followed by a comma.
    pub fn parameters(&self) -> TokenStream {
        let parameters = self.generics.params.iter().cloned().map(|mut parameter| {
            match &mut parameter {
                GenericParam::Type(parameter) => parameter.default = None,
                GenericParam::Const(parameter) => parameter.default = None,
                GenericParam::Lifetime(_) => {}
            }
            parameter
        });
        quote!(#(#parameters,)*)
    }

    /// Its operations that are not async.
    pub fn ordinary(&self) -> impl Iterator<Item = &Operation> {
        self.operations.iter().filter(|operation| !operation.is_async)
    }

    /// Its async operations.
    pub fn waiting(&self) -> impl Iterator<Item = &Operation> {
        self.operations.iter().filter(|operation| operation.is_async)
    }
}

fn is_documentation(attribute: &Attribute) -> bool {
    matches!(&attribute.meta, syn::Meta::NameValue(text) if text.path.is_ident("doc"))
}

impl Operation {
    fn parse(method: TraitItemFn, effect: &Ident) -> Result<Self> {
        let TraitItemFn { attrs: attributes, sig: mut signature, default, .. } = method;
        if signature.constness.is_some() || signature.unsafety.is_some() || signature.abi.is_some() {
            return Err(Error::new(signature.ident.span(), "an operation cannot be `const`, `unsafe` or `extern`"));
        }
        if let Some(keyword) = signature.asyncness.filter(|_| !cfg!(feature = "async")) {
            return Err(Error::new(keyword.span, "an async operation needs the `async` feature of `graded`"));
        }
        let typed = |signature: &syn::Signature| -> Vec<FnArg> {
            signature.inputs.iter().filter(|input| matches!(input, FnArg::Typed(_))).cloned().collect()
        };
        let written = syn::Signature { inputs: typed(&signature).into_iter().collect(), ..signature.clone() };
        // The reference lasts only for the call.
        let may_convert = signature.asyncness.is_none() && !lifetimes::has_elided(&output_type(&signature.output));
        let convert = |input: &mut FnArg| match input {
            FnArg::Typed(argument) => Some(
                as_ref_target(&argument.ty)
                    .filter(|_| may_convert)
                    .map(|target| std::mem::replace(&mut *argument.ty, parse_quote!(&#target))),
            ),
            FnArg::Receiver(_) => None,
        };
        let converted = signature.inputs.iter_mut().filter_map(convert).collect();
        let is_generic =
            signature.generics.params.iter().any(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
        if is_generic || mentions(signature.to_token_stream(), &|word| word == "impl" || word == "Self") {
            let (name, generics) = (&signature.ident, if is_generic { "<T>" } else { "" });
            let fix = format!(
                "an operation cannot be generic: give it plain types, such as bytes or a `&dyn Trait`, and convert in a helper\n\n\
                 impl {effect} {{\n    #[effectful({effect})]\n    pub fn {name}{generics}(..) -> .. {{\n        \
                 {effect}::{name}_raw(..).perform() // Convert before and after.\n    }}\n}}\n\n\
                 For a handler of each type, put the parameter on the effect: `trait {effect}<T: Keyed>`"
            );
            return Err(Error::new(signature.ident.span(), fix));
        }
        lifetimes::tie_result_to_argument(&mut signature);
        let arguments = typed(&signature);
        let mut operation = Self {
            default: default.map(|body| (arguments, body)),
            attributes,
            name: signature.ident,
            written,
            lifetimes: signature.generics,
            names: Vec::new(),
            types: Vec::new(),
            converted,
            output: output_type(&signature.output),
            is_async: signature.asyncness.is_some(),
            is_shared: false,
        };
        for (position, input) in signature.inputs.into_iter().enumerate() {
            match input {
                FnArg::Receiver(receiver) if receiver.reference.is_some() => {
                    operation.is_shared = receiver.mutability.is_none()
                }
                FnArg::Receiver(receiver) => {
                    return Err(Error::new_spanned(
                        receiver,
                        "an operation takes no `self`, or `&self` if its handlers need no more",
                    ));
                }
                FnArg::Typed(argument) => {
                    if let Some(cfg) = phantom::cfgs(&argument.attrs).first() {
                        return Err(Error::new_spanned(
                            cfg,
                            "put `#[cfg]` on the operation, not on one of its arguments",
                        ));
                    }
                    operation.names.push(match *argument.pat {
                        Pat::Ident(pattern) => pattern.ident,
                        _ => names::local(&format!("argument{position}")),
                    });
                    operation.types.push(*argument.ty);
                }
            }
        }
        Ok(operation)
    }

    /// The statements that turn each `impl AsRef<T>` into a `&T`.
    pub fn borrows(&self) -> TokenStream {
        let names = self.names.iter().zip(&self.converted).filter_map(|(name, given)| given.as_ref().map(|_| name));
        quote!(#(let #names = ::core::convert::AsRef::as_ref(&#names);)*)
    }

    pub fn cfgs(&self) -> TokenStream {
        let cfgs = phantom::cfgs(&self.attributes);
        quote!(#(#cfgs)*)
    }

    /// Whether it has an attribute with this name.
    pub fn has(&self, name: &str) -> bool {
        self.attributes.iter().any(|attribute| attribute.path().is_ident(name))
    }

    /// Its documentation, which the handler's trait repeats. Any further copy would only test its examples again.
    pub fn documentation(&self) -> TokenStream {
        self.attributes.iter().filter(|attribute| is_documentation(attribute)).map(ToTokens::to_token_stream).collect()
    }

    /// The other attributes for a declaration that repeats its signature. Those that speak to callers are left out, and
    /// a lint is expected only once.
    pub fn repeated_attributes(&self) -> TokenStream {
        let repeat = |attribute: &Attribute| match &attribute.meta {
            syn::Meta::List(list) if list.path.is_ident("expect") => {
                let lints = &list.tokens;
                quote!(#[allow(#lints)])
            }
            meta if meta.path().is_ident("deprecated") || meta.path().is_ident("must_use") => TokenStream::new(),
            _ => attribute.to_token_stream(),
        };
        self.attributes.iter().filter(|attribute| !is_documentation(attribute)).map(repeat).collect()
    }

    /// Whether a closure can have its signature. The result of one cannot have a lifetime that no argument gives.
    pub fn fits_closure(&self) -> bool {
        let given: Vec<_> = self.types.iter().flat_map(lifetimes::constrained_by).collect();
        let is_own = |lifetime: &&syn::Lifetime| self.lifetimes.lifetimes().any(|own| own.lifetime == **lifetime);
        lifetimes::named_in(&self.output).iter().filter(is_own).all(|lifetime| given.contains(lifetime))
    }

    /// The receiver of the handler's method.
    pub fn receiver(&self) -> TokenStream {
        if self.is_shared { quote!(&self) } else { quote!(&mut self) }
    }

    /// The parameters of the handler's method, as a user would write them.
    pub fn handler_inputs(&self) -> Punctuated<FnArg, Token![,]> {
        let receiver = self.receiver();
        let mut inputs: Punctuated<FnArg, Token![,]> = parse_quote!(#receiver);
        for (written, (ty, converted)) in self.written.inputs.iter().zip(self.types.iter().zip(&self.converted)) {
            inputs.push(match (written, converted) {
                (FnArg::Typed(syn::PatType { pat, .. }), Some(_)) => parse_quote!(#pat: #ty),
                _ => written.clone(),
            });
        }
        inputs
    }

    /// The signature of a method with this operation's name and arguments.
    pub fn signature(&self, receiver: &TokenStream, result: &TokenStream) -> TokenStream {
        let Self { name, lifetimes, names, types, .. } = self;
        let where_clause = &lifetimes.where_clause;
        quote!(fn #name #lifetimes (#receiver, #(#names: #types),*) -> #result #where_clause)
    }
}

/// The `T` of `impl AsRef<T>`.
fn as_ref_target(ty: &Type) -> Option<Type> {
    let bounds = match ty {
        Type::Group(group) => return as_ref_target(&group.elem),
        Type::ImplTrait(bounds) => &bounds.bounds,
        _ => return None,
    };
    let last = syn::parse2::<syn::Path>(bounds.to_token_stream()).ok()?.segments.pop()?.into_value();
    let syn::PathArguments::AngleBracketed(arguments) = last.arguments else { return None };
    syn::parse2(arguments.args.to_token_stream()).ok().filter(|_| last.ident == "AsRef")
}

/// The most borrowed arguments that the library can lend at once.
const MAX_BORROWED: usize = 4;

/// Checks that each call can be stored.
fn validate_resumable(effect: &Effect) -> Result<()> {
    if effect.is_shared {
        return Err(Error::new(effect.name.span(), "an effect cannot be both `resumable` and `shared`"));
    }
    if effect.operations.is_empty() {
        return Err(Error::new(effect.name.span(), "a resumable effect needs an operation"));
    }
    for operation in &effect.operations {
        let fail = |reason: &str| Err(Error::new(operation.name.span(), reason));
        if operation.is_async {
            return fail("a resumable effect cannot have async operations");
        }
        if !operation.lifetimes.params.is_empty() || lifetimes::has_elided(&operation.output) {
            return fail("an operation of a resumable effect cannot have lifetime parameters, or return a borrow");
        }
        if operation.types.iter().filter_map(as_borrow).count() > MAX_BORROWED {
            return fail(&format!("an operation of a resumable effect borrows at most {MAX_BORROWED} arguments"));
        }
        for ty in &operation.types {
            let (stored, may_be_dyn) = as_borrow(ty).map_or((ty, true), |reference| (&reference.elem, false));
            if lifetimes::has_elided(stored)
                || (!may_be_dyn && mentions(stored.to_token_stream(), &|word| word == "dyn"))
            {
                let fix = "in a resumable effect, an argument is owned, or is `&T` or `&mut T` where `T` has no elided lifetime or `dyn`";
                return Err(Error::new_spanned(ty, fix));
            }
        }
    }
    Ok(())
}

/// The reference that `ty` is, if it lasts only for the call.
pub fn as_borrow(ty: &Type) -> Option<&TypeReference> {
    match ty {
        Type::Group(group) => as_borrow(&group.elem),
        Type::Reference(reference) if reference.lifetime.as_ref().is_none_or(|lifetime| lifetime.ident == "_") => {
            Some(reference)
        }
        _ => None,
    }
}
