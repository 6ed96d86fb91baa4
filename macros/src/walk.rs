//! Visits the types and lifetimes inside a type.
//!
//! `syn::visit_mut` does this too, but compiling it is on the critical path of every clean build.

use syn::punctuated::Punctuated;
use syn::{GenericArgument, Lifetime, Path, PathArguments, ReturnType, Token, Type, TypeParamBound};

/// What to do at each part of a type. Constants are not entered.
pub trait Visitor {
    /// Whether to enter `fn(..) -> ..` and `Fn(..) -> ..`, which have an elision scope of their own.
    fn enters_functions(&self) -> bool {
        true
    }

    /// Called before the parts of `ty` are visited.
    fn ty(&mut self, _ty: &mut Type) {}

    fn lifetime(&mut self, _lifetime: &mut Lifetime) {}
}

/// Visits `ty`, then its parts.
pub fn walk(visitor: &mut dyn Visitor, ty: &mut Type) {
    visitor.ty(ty);
    match ty {
        Type::Array(array) => walk(visitor, &mut array.elem),
        Type::Group(group) => walk(visitor, &mut group.elem),
        Type::Paren(paren) => walk(visitor, &mut paren.elem),
        Type::Ptr(pointer) => walk(visitor, &mut pointer.elem),
        Type::Slice(slice) => walk(visitor, &mut slice.elem),
        Type::Tuple(tuple) => each(visitor, &mut tuple.elems),
        Type::ImplTrait(opaque) => bounds(visitor, &mut opaque.bounds),
        Type::TraitObject(object) => bounds(visitor, &mut object.bounds),
        Type::Reference(reference) => {
            if let Some(lifetime) = &mut reference.lifetime {
                visitor.lifetime(lifetime);
            }
            walk(visitor, &mut reference.elem);
        }
        Type::Path(named) => {
            if let Some(qualified) = &mut named.qself {
                walk(visitor, &mut qualified.ty);
            }
            path(visitor, &mut named.path);
        }
        Type::BareFn(function) if visitor.enters_functions() => {
            for input in &mut function.inputs {
                walk(visitor, &mut input.ty);
            }
            output(visitor, &mut function.output);
        }
        _ => {}
    }
}

fn each(visitor: &mut dyn Visitor, types: &mut Punctuated<Type, Token![,]>) {
    for ty in types {
        walk(visitor, ty);
    }
}

fn output(visitor: &mut dyn Visitor, output: &mut ReturnType) {
    if let ReturnType::Type(_, ty) = output {
        walk(visitor, ty);
    }
}

fn bounds(visitor: &mut dyn Visitor, bounds: &mut Punctuated<TypeParamBound, Token![+]>) {
    for bound in bounds {
        match bound {
            TypeParamBound::Trait(bound) => path(visitor, &mut bound.path),
            TypeParamBound::Lifetime(lifetime) => visitor.lifetime(lifetime),
            _ => {}
        }
    }
}

fn path(visitor: &mut dyn Visitor, path: &mut Path) {
    for segment in &mut path.segments {
        match &mut segment.arguments {
            PathArguments::AngleBracketed(list) => arguments(visitor, &mut list.args),
            PathArguments::Parenthesized(function) if visitor.enters_functions() => {
                each(visitor, &mut function.inputs);
                output(visitor, &mut function.output);
            }
            _ => {}
        }
    }
}

fn arguments(visitor: &mut dyn Visitor, arguments: &mut Punctuated<GenericArgument, Token![,]>) {
    for argument in arguments {
        match argument {
            GenericArgument::Lifetime(lifetime) => visitor.lifetime(lifetime),
            GenericArgument::Type(ty) => walk(visitor, ty),
            GenericArgument::AssocType(binding) => walk(visitor, &mut binding.ty),
            GenericArgument::Constraint(constraint) => bounds(visitor, &mut constraint.bounds),
            _ => {}
        }
    }
}
