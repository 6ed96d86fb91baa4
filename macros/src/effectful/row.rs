//! A declared index, split into known effects and effect variables.
//!
//! Callers see the *whole* index, the union of all parts. The body sees the *inner* one, in which
//! each variable is a single opaque member, so every set in the body has a known shape.

use crate::names;
use crate::root::GRADED;
use crate::set::{self, Entry};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, Type, WherePredicate};

/// The parts of a declared index.
pub struct Row {
    known: Vec<Entry>,
    variables: Vec<Type>,
}

impl Row {
    /// Splits `entries`, for an item with these generics.
    pub fn new(entries: &[Entry], generics: &Generics) -> Self {
        let mut row = Self { known: Vec::new(), variables: Vec::new() };
        for entry in entries {
            match entry {
                Entry::Splice(set) if !looks_variable(set, generics) => row.known.push(entry.clone()),
                Entry::Effect(_) => row.known.push(entry.clone()),
                Entry::Splice(set) | Entry::Variable(set) if row.position(set).is_none() => {
                    row.variables.push(set.clone())
                }
                _ => {}
            }
        }
        row
    }

    pub fn has_variables(&self) -> bool {
        !self.variables.is_empty()
    }

    /// The number of the variable `set`, if it is one.
    pub fn position(&self, set: &Type) -> Option<usize> {
        let text = set.to_token_stream().to_string();
        self.variables.iter().position(|variable| variable.to_token_stream().to_string() == text)
    }

    /// The index that callers see.
    pub fn whole(&self) -> TokenStream {
        self.whole_from(0)
    }

    /// The union of the known effects and the variables from `first` on.
    fn whole_from(&self, first: usize) -> TokenStream {
        let private = names::private();
        match &self.variables[first..] {
            [] => set::union(&self.known),
            [last] if self.known.is_empty() => quote!(#last),
            [variable, ..] => {
                let rest = self.whole_from(first + 1);
                quote!(#private::Union<#variable, #rest>)
            }
        }
    }

    /// The index that the body sees.
    pub fn inner(&self) -> TokenStream {
        let private = names::private();
        let opaque = self.variables.iter().enumerate().map(|(position, variable)| {
            let number = names::number(position);
            Entry::Effect(Type::Verbatim(quote!(#private::Variable<#number, #variable>)))
        });
        set::union(&self.known.iter().cloned().chain(opaque).collect::<Vec<_>>())
    }

    /// Adds the where-clauses that make the whole index well formed.
    pub fn add_bounds(&self, generics: &mut Generics) {
        for (position, variable) in self.variables.iter().enumerate() {
            let bound = if position + 1 == self.variables.len() && self.known.is_empty() {
                quote!(#GRADED::EffectSet)
            } else {
                let rest = self.whole_from(position + 1);
                quote!(#GRADED::Combine<#rest>)
            };
            let predicate = syn::parse2::<WherePredicate>(quote!(#variable: #bound));
            generics.make_where_clause().predicates.extend(predicate);
        }
    }

    /// Gives `body`, a computation with the inner index, the whole one.
    pub fn enter(&self, body: TokenStream) -> TokenStream {
        if !self.has_variables() {
            return body;
        }
        let private = names::private();
        let known = set::union(&self.known);
        let row = self.variables.iter().enumerate().rev().fold(
            quote!(#private::Known<#known>),
            |rest, (position, variable)| {
                let number = names::number(position);
                if position + 1 == self.variables.len() && self.known.is_empty() {
                    quote!(#private::Last<#number, #variable>)
                } else {
                    quote!(#private::More<#number, #variable, #rest>)
                }
            },
        );
        quote!(#private::adapt::<#private::Enter<#row>, _>(#body))
    }

    /// The type in which `.perform()` looks up an index whose shape is unknown.
    pub fn lookup_table(&self) -> Option<TokenStream> {
        let private = names::private();
        let whole = self.whole();
        let last = match (self.variables.len(), self.known.len()) {
            (0, _) => return None,
            (1, 0) => quote!(#private::HNil),
            _ => quote!(#private::Entry<#whole, #private::Whole, #private::HNil>),
        };
        Some(self.variables.iter().enumerate().rev().fold(last, |rest, (position, variable)| {
            let number = names::number(position);
            quote!(#private::Entry<#variable, #private::Seal<#number>, #rest>)
        }))
    }
}

/// Whether `..set` means a variable: its path starts with a type parameter of the item, or with `Self`.
///
/// A method cannot see the parameters of its impl, so a name like `E` or `E2` counts as one.
pub fn looks_variable(set: &Type, generics: &Generics) -> bool {
    match set {
        Type::Group(group) => looks_variable(&group.elem, generics),
        Type::Path(path) => match (&path.qself, path.path.segments.first()) {
            (Some(qualified), _) => looks_variable(&qualified.ty, generics),
            (None, Some(first)) => {
                let name = first.ident.to_string();
                let is_letter = name.trim_end_matches(|c: char| c.is_ascii_digit()).len() == 1
                    && name.starts_with(char::is_uppercase);
                is_letter || name == "Self" || generics.type_params().any(|parameter| parameter.ident == first.ident)
            }
            (None, None) => false,
        },
        _ => false,
    }
}
