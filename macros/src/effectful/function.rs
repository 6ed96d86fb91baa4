//! A function whose body stays as tokens.

use super::callback::adapt_parameters;
use super::declared::DeclaredIndex;
use crate::root::GRADED;
use crate::tokens::{group, is_punct, listed, mentions, with_stream};
use crate::{names, types};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{
    AttrStyle, Attribute, Error, FnArg, Result, ReturnType, Signature, Token, Type, Visibility, braced, parse_quote,
};

/// The attributes, and the tools, that change no code.
const INERT: &str =
    "allow cfg clippy cold deny deprecated diagnostic doc expect forbid inline must_use rustfmt track_caller warn";

/// A free function, a method, or a method's declaration in a trait.
#[derive(Clone)]
pub struct Function {
    /// Outer attributes, and the body's inner ones made outer.
    pub attributes: Vec<Attribute>,
    pub prefix: Visibility,
    pub signature: Signature,
    pub block: Option<Group>,
}

impl Parse for Function {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut function = Self::parse_head(input)?;
        if input.parse::<Option<Token![;]>>()?.is_none() {
            let statements;
            let braces = braced!(statements in input);
            function.attach(group(Delimiter::Brace, statements.parse()?, braces.span.join()))?;
        }
        Ok(function)
    }
}

impl Function {
    /// Parses a whole item. Its body is kept from `syn`, which would first copy every token.
    pub fn from_item(item: TokenStream) -> Result<Self> {
        let mut tokens = listed(item.clone());
        let Some(TokenTree::Group(block)) = tokens.pop() else { return syn::parse2(item) };
        match Self::parse_head.parse2(tokens.into_iter().collect()) {
            Ok(mut function) if block.delimiter() == Delimiter::Brace => {
                function.attach(block)?;
                Ok(function)
            }
            _ => syn::parse2(item),
        }
    }

    fn parse_head(input: ParseStream<'_>) -> Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let prefix = input.parse()?;
        if !starts_function(input) {
            return Err(input.error(
                "expected a function: `#[effectful]` goes on a `fn`, and a `#[handler]` impl holds only methods",
            ));
        }
        Ok(Self { attributes, prefix, signature: input.parse()?, block: None })
    }

    /// Takes `block` as the body, and its inner attributes as outer ones.
    fn attach(&mut self, mut block: Group) -> Result<()> {
        if is_punct(block.stream().into_iter().next().as_ref(), '#') {
            let split = |input: ParseStream<'_>| Ok((input.call(Attribute::parse_inner)?, input.parse()?));
            let (inner, statements) = split.parse2(block.stream())?;
            self.attributes
                .extend(inner.into_iter().map(|attribute| Attribute { style: AttrStyle::Outer, ..attribute }));
            block = with_stream(&block, statements);
        }
        self.block = Some(block);
        Ok(())
    }
}

fn starts_function(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    ahead.parse::<Option<Token![const]>>().is_ok()
        && ahead.parse::<Option<Token![async]>>().is_ok()
        && ahead.parse::<Option<Token![unsafe]>>().is_ok()
        && ahead.parse::<Option<syn::Abi>>().is_ok()
        && ahead.peek(Token![fn])
}

impl Function {
    /// Rejects what cannot return a computation.
    pub fn validate(&self) -> Result<()> {
        let Signature { constness, abi, ident, .. } = &self.signature;
        if let Some(keyword) = constness {
            return Err(Error::new(keyword.span, "an effectful function cannot be `const`"));
        }
        if let Some(abi) = abi {
            return Err(Error::new_spanned(
                abi,
                "an effectful function cannot be `extern`: call `.run()` in one that is",
            ));
        }
        let is_test = |attribute: &Attribute| attribute.path().segments.last().is_some_and(|last| last.ident == "test");
        if self.attributes.iter().any(is_test) {
            let fix = "a test cannot be effectful: add handlers to a computation and call `.run()` there";
            return Err(Error::new(ident.span(), fix));
        }
        Ok(())
    }

    /// Its attribute with this name.
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.path().is_ident(name))
    }

    /// Whether it has a body, and an attribute that may be a macro.
    pub fn awaits_other_macros(&self) -> bool {
        let is_inert = |attribute: &Attribute| {
            attribute.path().segments.first().is_some_and(|first| INERT.split(' ').any(|name| first.ident == name))
        };
        self.block.is_some() && !self.attributes.iter().all(is_inert) && self.validate().is_ok()
    }

    /// The function as it was, with `#[effectful(arguments)]` as its last attribute.
    pub fn behind_others(&self, arguments: &TokenStream) -> TokenStream {
        let Self { attributes, prefix, signature, block } = self;
        quote!(#(#attributes)* #[#GRADED::effectful(#arguments)] #prefix #signature #block)
    }

    /// Whether `name`, a letter and perhaps digits, may be a parameter of an impl around it.
    ///
    /// One such as `S3` is not, unless the function has `self`, or names it or `Self` outside the type of a callback.
    pub fn may_inherit(&self, name: &Ident) -> bool {
        let mut inputs = self.signature.inputs.clone();
        for input in &mut inputs {
            if let FnArg::Typed(argument) = input {
                types::each(&mut argument.ty, &mut |ty| {
                    if matches!(ty, Type::ImplTrait(_)) {
                        *ty = parse_quote!(_);
                    }
                });
            }
        }
        let (text, output, block) = (name.to_string(), &self.signature.output, &self.block);
        let is_usual = text.len() == 1 || text.starts_with(['E', 'F']);
        is_usual
            || block.is_none()
            || self.signature.receiver().is_some()
            || mentions(quote!(#inputs #output #block), &|word| word == name || word == "Self")
    }

    /// Whether it may be a trait's method, whose impls can spell the same index in other ways.
    pub fn may_be_overridden(&self) -> bool {
        self.block.is_none() || (matches!(self.prefix, Visibility::Inherited) && self.signature.receiver().is_some())
    }

    /// The function with `error` as its return type, which silences the errors that its callers would get.
    pub fn poisoned(mut self, error: &Error) -> TokenStream {
        let error = error_type(error);
        self.signature.output = ReturnType::Type(parse_quote!(->), Box::new(Type::Verbatim(error)));
        (self.signature.asyncness, self.signature.constness) = (None, None);
        // A callback's bound may be valid only after rewriting.
        adapt_parameters(&mut self.signature, &DeclaredIndex::default()).ok();
        for input in &mut self.signature.inputs {
            if let FnArg::Typed(argument) = input {
                *argument.pat = parse_quote!(_);
            }
        }
        let Self { prefix, signature, block, .. } = self;
        let body = block.map_or_else(|| quote!(;), |_| quote!({ loop {} }));
        quote!(#prefix #signature #body)
    }
}

/// A type that reports `error`. As an array's length it becomes rustc's error type, which fits anywhere.
pub fn error_type(error: &Error) -> TokenStream {
    let error = error.to_compile_error();
    quote!([(); #error])
}

/// The type of a function's value. Stable Rust allows `!` only after an arrow, so it gets its alias.
pub fn output_type(output: &ReturnType) -> Type {
    let private = names::private();
    match output {
        ReturnType::Default => parse_quote!(()),
        ReturnType::Type(_, ty) if is_never(ty) => Type::Verbatim(quote!(#private::Never)),
        ReturnType::Type(_, ty) => (**ty).clone(),
    }
}

fn is_never(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => is_never(&group.elem),
        _ => matches!(ty, Type::Never(_)),
    }
}
