//! A declared index, split into known effects and effect variables.
//!
//! Callers see the *whole* index, the union of all parts. The body sees the *inner* one, in which
//! each variable is a single opaque member, so every set in the body has a known shape.

use crate::names;
use crate::root::GRADED;
use crate::set::{self, Entry};
use crate::tokens::mentions;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, Generics, Result, Type, TypePath, WherePredicate};

/// The parts of a declared index.
#[derive(Default)]
pub struct DeclaredIndex {
    known: Vec<Entry>,
    variables: Vec<Type>,
    /// The variables that are only so by their names, and may be groups.
    guessed: Vec<Type>,
}

impl DeclaredIndex {
    /// Splits `entries`, for an item with these generics. `may_be_outer` says whether a name that looks like a variable
    /// may be a parameter of an impl around the item.
    pub fn new(entries: &[Entry], generics: &Generics, may_be_outer: impl Fn(&Ident) -> bool) -> Self {
        let mut row = Self::default();
        for entry in entries {
            match entry {
                Entry::Splice(set) if !is_parameter(set, generics) => {
                    if !(looks_variable(set, generics) && head(set).is_some_and(&may_be_outer)) {
                        row.known.push(entry.clone());
                    } else if row.position(set).is_none() {
                        row.variables.push(set.clone());
                        row.guessed.push(set.clone());
                    }
                }
                Entry::Effect(_) => row.known.push(entry.clone()),
                Entry::Splice(set) | Entry::Variable(set) if row.position(set).is_none() => {
                    row.variables.push(set.clone())
                }
                _ => {}
            }
        }
        // So that lists in different orders are one type, wherever they use the same names.
        row.known.sort_by_cached_key(Entry::name);
        row
    }

    /// Rejects more variables than the library has positions for.
    pub fn validate(&self) -> Result<()> {
        match self.variables.get(names::MAX_VARIABLES) {
            Some(extra) => Err(Error::new_spanned(
                extra,
                format!("an index has at most {} effect variables", names::MAX_VARIABLES),
            )),
            None => Ok(()),
        }
    }

    /// Whether every effect is known.
    pub fn is_closed(&self) -> bool {
        self.variables.is_empty()
    }

    /// Whether some variable is not an associated type of `Self`.
    pub fn has_own_variables(&self) -> bool {
        self.variables.iter().any(|variable| !mentions(variable.to_token_stream(), &|word| word == "Self"))
    }

    /// The number of the variable `set`, if it is one.
    pub fn position(&self, set: &Type) -> Option<usize> {
        let text = set.to_token_stream().to_string();
        self.variables.iter().position(|variable| variable.to_token_stream().to_string() == text)
    }

    /// For each variable that may be a group: the way to convert a step that has that group's effects.
    pub fn groups(&self) -> Vec<TokenStream> {
        let private = names::private();
        let conversion = |set: &Type| {
            let position = names::position(self.position(set)?);
            Some(quote!(#private::guessed::<#position, #set>().conversion()))
        };
        self.guessed.iter().filter_map(conversion).collect()
    }

    /// Whether `set` is one of the groups.
    pub fn has_group(&self, set: &Type) -> bool {
        let text = set.to_token_stream().to_string();
        self.known.iter().any(|entry| entry.ty().to_token_stream().to_string() == text)
    }

    /// The entries, in a form that needs no generics to be read.
    pub fn entries(&self) -> Vec<Entry> {
        self.known.iter().cloned().chain(self.variables.iter().cloned().map(Entry::Variable)).collect()
    }

    /// The type of each entry.
    pub fn members(&self) -> Vec<Type> {
        self.entries().iter().map(Entry::ty).cloned().collect()
    }

    /// Each variable, then the known effects if there are any, as sets.
    fn parts(&self) -> Vec<TokenStream> {
        let known = (self.is_closed() || !self.known.is_empty()).then(|| set::union(&self.known));
        self.variables.iter().map(ToTokens::to_token_stream).chain(known).collect()
    }

    /// The index that callers see.
    pub fn whole(&self) -> TokenStream {
        let private = names::private();
        self.parts().into_iter().reduce(|whole, part| quote!(#private::With<#whole, #part>)).unwrap_or_default()
    }

    /// The list of the effects that the body sees.
    pub fn inner(&self) -> TokenStream {
        let private = names::private();
        let opaque = self.variables.iter().enumerate().map(|(position, variable)| {
            let number = names::position(position);
            Entry::Effect(Type::Verbatim(quote!(#private::Variable<#number, #variable>)))
        });
        set::list(&self.known.iter().cloned().chain(opaque).collect::<Vec<_>>())
    }

    /// Adds the where-clauses that make the whole index well formed.
    pub fn add_bounds(&self, generics: &mut Generics) {
        if self.is_closed() {
            return;
        }
        let private = names::private();
        let mut bounds: Vec<TokenStream> =
            self.variables.iter().map(|variable| quote!(#variable: #GRADED::EffectSet)).collect();
        self.parts().into_iter().reduce(|whole, part| {
            bounds.push(quote!(#whole: #private::UnionWithVariable<#part>));
            quote!(#private::With<#whole, #part>)
        });
        for bound in bounds {
            generics.make_where_clause().predicates.extend(syn::parse2::<WherePredicate>(bound));
        }
    }

    /// Gives `body`, a computation with the inner index, the whole one.
    pub fn enter(&self, body: TokenStream) -> TokenStream {
        if self.is_closed() {
            return body;
        }
        let private = names::private();
        let parts = self.parts().into_iter().enumerate().map(|(index, part)| {
            if index == self.variables.len() {
                return quote!(#private::Known<#part>);
            }
            let position = names::position(index);
            quote!(#private::Variable<#position, #part>)
        });
        let row = parts.reduce(|row, part| quote!((#row, #part)));
        quote!(#private::adapt::<#private::Enter<#row>, _>(#body))
    }

    /// The table in which `.perform()` looks up an index whose shape is unknown, as a value.
    pub fn lookup_table(&self) -> Option<TokenStream> {
        let private = names::private();
        let row = |(position, variable): (usize, &Type)| {
            let number = names::position(position);
            (variable.to_token_stream(), quote!(#private::AsVariable<#number>))
        };
        let whole = (self.parts().len() > 1).then(|| (self.whole(), quote!(#private::Whole)));
        let rows = self.variables.iter().enumerate().map(row).chain(whole).rev();
        let table = if self.guessed.is_empty() {
            let table =
                rows.fold(quote!(#private::HNil), |rest, (set, how)| quote!(#private::Conversion<#set, #how, #rest>));
            quote!(::core::marker::PhantomData::<#table>)
        } else {
            let end = quote!(::core::marker::PhantomData::<#private::HNil>);
            rows.fold(end, |rest, (set, how)| quote!(#private::guessed::<#how, #set>().row(#rest)))
        };
        (!self.is_closed()).then_some(table)
    }
}

/// The name that the path `set` starts with.
fn head(set: &Type) -> Option<&Ident> {
    match set {
        Type::Group(group) => head(&group.elem),
        Type::Path(TypePath { qself: Some(qualified), .. }) => head(&qualified.ty),
        Type::Path(path) => path.path.segments.first().map(|first| &first.ident),
        _ => None,
    }
}

/// Whether `..set` is sure to be a variable: its path starts with a type parameter of the item, or with `Self`.
fn is_parameter(set: &Type, generics: &Generics) -> bool {
    head(set).is_some_and(|name| name == "Self" || generics.type_params().any(|parameter| parameter.ident == *name))
}

/// Whether it may be one. A method cannot see the parameters of its impl, so a name like `E` or `E2` counts.
pub fn looks_variable(set: &Type, generics: &Generics) -> bool {
    let is_letter = |name: String| {
        name.trim_end_matches(|c: char| c.is_ascii_digit()).len() == 1 && name.starts_with(char::is_uppercase)
    };
    is_parameter(set, generics) || head(set).map(Ident::to_string).is_some_and(is_letter)
}
