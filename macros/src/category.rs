//! `category!(vis [conceal | expose] Name [: Category])` and `category!(vis concealable Name = [..])`

use crate::root::GRADED;
use crate::{key, names, phantom, set};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Generics, Result, Token, Type, Visibility, bracketed};

/// Expands `category!`.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    declaration.parse2(input)
}

fn declaration(input: ParseStream<'_>) -> Result<TokenStream> {
    let attributes = input.call(Attribute::parse_outer)?;
    let visibility: Visibility = input.parse()?;
    let keyword: Option<Ident> = input.peek2(syn::Ident).then(|| input.parse()).transpose()?;
    let name: Ident = input.parse()?;
    let private = names::private();
    let exposure = match &keyword {
        None => quote!(Unconcealable),
        Some(keyword) if keyword == "conceal" => quote!(Concealed),
        Some(keyword) if keyword == "expose" => quote!(Exposed),
        Some(keyword) if keyword == "concealable" => return group(input, &attributes, &visibility, &name),
        Some(keyword) => return Err(Error::new(keyword.span(), "expected `conceal`, `expose` or `concealable`")),
    };
    if input.peek(Token![=]) {
        let fix = format!("write a group as `type {name} = Effects![..];` or `category!(concealable {name} = [..])`");
        return Err(input.error(fix));
    }
    let category = match input.parse::<Option<Token![:]>>()? {
        Some(colon) if keyword.is_some() => {
            let reason = "a concealable effect cannot belong to a category: concealing it would hide the category";
            return Err(Error::new(colon.span, reason));
        }
        Some(_) => input.parse::<Type>().map(|category| quote!(#category))?,
        None => quote!(#private::Uncategorised),
    };
    let declaration = phantom::declare(&attributes, &visibility, &name, &Generics::default());
    let key = key::of(&name);
    let expansion = quote! {
        #declaration

        #[diagnostic::do_not_recommend]
        impl #private::Member for #name {
            type Key = #private::DeclaredKey<#key>;
        }

        #GRADED::__marker!([] #name, #category, #private::#exposure);
    };
    Ok(phantom::conditional(&attributes, expansion))
}

fn group(
    input: ParseStream<'_>,
    attributes: &[Attribute],
    visibility: &Visibility,
    name: &Ident,
) -> Result<TokenStream> {
    input.parse::<Token![=]>()?;
    let members;
    bracketed!(members in input);
    let members = set::expand(members.parse()?)?;
    let private = names::private();
    let check = quote_spanned!(name.span()=> #private::concealable::<#name>());
    let expansion = quote! {
        #(#attributes)*
        #visibility type #name = #members;
        const _: () = #check;
    };
    Ok(phantom::conditional(attributes, expansion))
}
