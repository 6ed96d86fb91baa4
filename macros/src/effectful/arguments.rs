//! The arguments of `#[effectful(..)]` and `#[handler(..)]`.

use crate::set::{self, Entry};
use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Result, Token, parenthesized, token};

/// Effects and options, in any order.
#[derive(Default)]
pub struct Arguments {
    pub effects: Vec<Entry>,
    /// `explicit(..)`: the concealed effects.
    pub explicit: Option<Vec<Entry>>,
    /// `recursive(..)`: functions that call this one back.
    pub recursive: Vec<Ident>,
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut arguments = Self::default();
        while !input.is_empty() {
            if input.peek(syn::Ident) && input.peek2(token::Paren) {
                arguments.option(input)?;
            } else {
                arguments.effects.push(input.parse()?);
            }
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
