//! The arguments of `#[effectful(..)]` and `#[handler(..)]`.

use crate::root::GRADED;
use crate::set::{self, Entry};
use crate::tokens::{as_group, is_punct, is_word, listed};
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Error, Result, Token, Type, parenthesized, token};

/// The options that are one word.
const FLAGS: [&str; 4] = ["boxed", "boxed_local", "forward", "send"];

/// Effects and options, in any order.
#[derive(Default)]
pub struct Arguments {
    pub effects: Vec<Entry>,
    /// The effect that is marked with `?`.
    pub raises: Option<Type>,
    /// `explicit(..)`: the concealed effects.
    pub explicit: Option<Vec<Entry>>,
    /// `recursive(..)`: functions that call this one back.
    pub recursive: Vec<Ident>,
    pub flags: Vec<Ident>,
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut arguments = Self::default();
        while !input.is_empty() {
            arguments.argument(input)?;
            if !input.is_empty() {
                input
                    .parse::<Token![,]>()
                    .map_err(|error| Error::new(error.span(), "expected a comma between effects"))?;
            }
        }
        Ok(arguments)
    }
}

impl Arguments {
    pub fn flag(&self, name: &str) -> Option<&Ident> {
        self.flags.iter().find(|flag| *flag == name)
    }

    /// The option that asks for a box. It is also the name of the method that boxes async work.
    pub fn boxing(&self) -> Option<&Ident> {
        self.flag("boxed").or(self.flag("boxed_local"))
    }

    fn argument(&mut self, input: ParseStream<'_>) -> Result<()> {
        if input.peek(syn::Ident) && input.peek2(token::Paren) {
            return self.option(input);
        }
        let ahead = input.fork();
        if ahead.parse::<Ident>().is_ok_and(|word| FLAGS.iter().any(|flag| word == flag))
            && (ahead.is_empty() || ahead.peek(Token![,]))
        {
            self.flags.push(input.parse()?);
            return Ok(());
        }
        let entry = input.parse()?;
        if let Some(mark) = input.parse::<Option<Token![?]>>()? {
            let Entry::Effect(effect) = &entry else {
                return Err(Error::new(mark.span, "the `?` goes on one effect, as in `Raise<Failure>?`"));
            };
            if self.raises.replace(effect.clone()).is_some() {
                return Err(Error::new(
                    mark.span,
                    "only one effect can have the `?`: use `.or_raise(..)` for the others",
                ));
            }
        }
        self.effects.push(entry);
        Ok(())
    }

    fn option(&mut self, input: ParseStream<'_>) -> Result<()> {
        let name: Ident = input.parse()?;
        let list;
        parenthesized!(list in input);
        if name == "explicit" {
            self.explicit.get_or_insert_default().extend(set::parse(list.parse()?)?);
        } else if name == "recursive" {
            self.recursive.extend(list.parse_terminated(Ident::parse, Token![,])?);
        } else {
            let fix =
                format!("expected `explicit(..)` or `recursive(..)`; an effect takes angle brackets: `{name}<..>`");
            return Err(Error::new(name.span(), fix));
        }
        Ok(())
    }
}

/// If an argument has a `#[cfg]`: the attribute `name` once with that argument and once without, for rustc to choose.
pub fn configured(name: &str, arguments: &TokenStream) -> Option<TokenStream> {
    let tokens = listed(arguments.clone());
    let at = tokens.iter().position(|token| is_punct(Some(token), '#'))?;
    let attribute = listed(as_group(tokens.get(at + 1), Delimiter::Bracket)?.stream());
    let condition = as_group(attribute.get(1), Delimiter::Parenthesis).filter(|_| is_word(attribute.first(), "cfg"))?;
    let (before, from) = (&tokens[..at], tokens[at + 2..].iter().cloned().collect::<TokenStream>());
    let skip_one = |input: ParseStream<'_>| {
        input.call(syn::Attribute::parse_outer)?;
        Arguments::default().argument(input)?;
        input.parse::<Option<Token![,]>>()?;
        input.parse::<TokenStream>()
    };
    let after = skip_one.parse2(from.clone()).ok()?;
    let name = Ident::new(name, proc_macro2::Span::call_site());
    Some(quote! {
        #[cfg_attr(all #condition, #GRADED::#name(#(#before)* #from))]
        #[cfg_attr(not(all #condition), #GRADED::#name(#(#before)* #after))]
    })
}
