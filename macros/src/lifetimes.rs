//! Gives names to elided lifetimes, for signatures that move to where elision means something else.

use crate::walk::{Visitor, walk};
use proc_macro2::Span;
use syn::{FnArg, Lifetime, ReturnType, Signature, Type};

/// Calls a function on each lifetime of a type, with `'_` filled in where a reference has none.
struct EachLifetime<'f>(&'f mut dyn FnMut(&mut Lifetime));

impl Visitor for EachLifetime<'_> {
    fn enters_functions(&self) -> bool {
        false
    }

    fn ty(&mut self, ty: &mut Type) {
        if let Type::Reference(reference) = ty {
            reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", reference.and_token.span));
        }
    }

    fn lifetime(&mut self, lifetime: &mut Lifetime) {
        (self.0)(lifetime);
    }
}

/// The lifetimes that `ty` mentions, with `'_` for each elided one.
pub fn of(ty: &Type) -> Vec<Lifetime> {
    let mut found = Vec::new();
    walk(&mut EachLifetime(&mut |lifetime| found.push(lifetime.clone())), &mut ty.clone());
    found
}

/// Whether `ty` has an elided lifetime.
pub fn has_elided(ty: &Type) -> bool {
    of(ty).iter().any(|lifetime| lifetime.ident == "_")
}

/// Gives each elided lifetime of `ty` a fresh name, and adds it to `named`.
pub fn name_elided(ty: &mut Type, named: &mut Vec<Lifetime>) {
    fill_elided(ty, || {
        let fresh = Lifetime::new(&format!("'arg{}", named.len()), Span::call_site());
        named.push(fresh.clone());
        fresh
    });
}

/// Replaces each elided lifetime of `ty`.
pub fn fill_elided(ty: &mut Type, mut next: impl FnMut() -> Lifetime) {
    let mut fill = |lifetime: &mut Lifetime| {
        if lifetime.ident == "_" {
            *lifetime = next();
        }
    };
    walk(&mut EachLifetime(&mut fill), ty);
}

/// Ties an elided lifetime in the result to the arguments' only lifetime, as if there were no receiver.
pub fn tie_result_to_argument(signature: &mut Signature) {
    let ReturnType::Type(_, result) = &mut signature.output else { return };
    if !has_elided(result) {
        return;
    }
    let (mut named, mut all) = (Vec::new(), Vec::new());
    for input in &mut signature.inputs {
        if let FnArg::Typed(argument) = input {
            name_elided(&mut argument.ty, &mut named);
            all.extend(of(&argument.ty));
        }
    }
    if let [only] = &all[..] {
        fill_elided(result, || only.clone());
    }
    for lifetime in named {
        signature.generics.params.insert(0, syn::LifetimeParam::new(lifetime).into());
    }
}

#[cfg(test)]
mod tests {
    use super::of;

    #[test]
    fn finds_the_lifetimes_of_every_kind_of_type_outside_function_types() -> syn::Result<()> {
        for (ty, expected) in [
            ("(&'a [&u8], [&'b u8; 1], *const (&'c u8))", "a _ b c"),
            ("<&'a T as Trait<'b>>::Out<&u8>", "a b _"),
            ("Box<dyn Iterator<Item = &'a u8> + 'b>", "a b"),
            ("impl Iterator<Item: AsRef<&u8>>", "_"),
            ("&dyn Fn(&u8) -> &u8", "_"),
            ("fn(&'a u8) -> &u8", ""),
        ] {
            let found: Vec<String> = of(&syn::parse_str(ty)?).iter().map(|found| found.ident.to_string()).collect();
            assert_eq!(found.join(" "), expected, "{ty}");
        }
        Ok(())
    }
}
