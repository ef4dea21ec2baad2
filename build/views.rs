//! Generates a `tree::View` for each SEQUENCE and CHOICE, with a method for each member.

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rasn_compiler::prelude::ir::*;

use crate::Result;
use crate::name_hash::name_hash;
use crate::schema::{Schema, parts};

pub fn generate(schema: &Schema) -> Result<TokenStream> {
    let mut views = Views { schema, items: TokenStream::new() };
    for (name, definition) in &schema.types {
        views.define(&name.to_upper_camel_case(), name, &definition.ty)?;
    }
    Ok(views.items)
}

struct Views<'a> {
    schema: &'a Schema,
    items: TokenStream,
}

impl Views<'_> {
    /// Defines the view called `name`, if the type needs one, and those of its inline types.
    fn define(&mut self, name: &str, type_name: &str, ty: &ASN1Type) -> Result<()> {
        let mut methods = Vec::new();
        for (member, inner) in parts(ty) {
            let inline_name = inline_name(name, member);
            self.define(&inline_name, "", inner)?;
            if !member.is_empty() {
                let method = Ident::new_raw(&member.to_snake_case(), Span::call_site());
                let view = self.view_of(&inline_name, inner)?;
                let hash = name_hash(member);
                let body = quote!(self.0.hashed_member(#member, #hash));
                methods.push(quote!(pub(crate) fn #method(self) -> #view { #body }));
            }
        }
        if version(type_name).is_none() {
            self.shortcuts(ty, &quote!(self), &mut methods)?;
        }
        if !methods.is_empty() {
            let name = format_ident!("{name}");
            self.items.extend(quote! {
                view!(#name, #type_name);
                impl<'a> #name<'a> { #(#methods)* }
            });
        }
        Ok(())
    }

    /// Adds a method such as `v1530` for each link of a chain of non-critical extensions. `reach` is
    /// the expression that leads to `ty`.
    fn shortcuts(
        &self,
        ty: &ASN1Type,
        reach: &TokenStream,
        methods: &mut Vec<TokenStream>,
    ) -> Result<()> {
        for (member, inner) in parts(ty) {
            if !["nonCriticalExtension", "lateNonCriticalExtension", "containing"].contains(&member)
            {
                continue;
            }
            let step = format_ident!("{}", member.to_snake_case());
            let reach = quote!(#reach.#step());
            let (type_name, resolved) = self.schema.resolve(inner)?;
            if let Some(version) = version(type_name) {
                let (method, view) = (format_ident!("{version}"), self.view_of("", inner)?);
                methods.push(quote!(pub(crate) fn #method(self) -> #view { #reach }));
            }
            self.shortcuts(resolved, &reach, methods)?;
        }
        Ok(())
    }

    /// The Rust type that views `ty`, which is called `name` if it is inline.
    fn view_of(&self, name: &str, ty: &ASN1Type) -> Result<TokenStream> {
        let (type_name, ty) = self.schema.resolve(ty)?;
        let name =
            if type_name.is_empty() { name.to_owned() } else { type_name.to_upper_camel_case() };
        Ok(match parts(ty)[..] {
            [] => quote!(MaybeField<'a>),
            [("", element)] => {
                let element = self.view_of(&inline_name(&name, ""), element)?;
                quote!(List<'a, #element>)
            }
            _ => {
                let name = format_ident!("{name}");
                quote!(#name<'a>)
            }
        })
    }
}

fn inline_name(parent: &str, member: &str) -> String {
    let member = if member.is_empty() { "Element".into() } else { member.to_upper_camel_case() };
    format!("{parent}_{member}")
}

/// The `v1530` of `SystemInformationBlockType1-v1530-IEs`.
fn version(type_name: &str) -> Option<&str> {
    let is_version =
        |word: &&str| word.strip_prefix('v').is_some_and(|rest| rest.starts_with(char::is_numeric));
    type_name.split('-').find(is_version)
}
