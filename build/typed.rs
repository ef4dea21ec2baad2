//! Generates rasn types, and fits the public ones to be an API that can grow.

use std::cell::RefCell;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use rasn_compiler::prelude::ir::ASN1Type;
use rasn_compiler::prelude::*;
use syn::{Attribute, Fields, Ident, Item, ItemStruct, LitStr, parse_quote};

use crate::Result;
use crate::schema::{Schema, deny_warnings};

/// The type that marks where a later release may attach more fields.
const PLACEHOLDER: &str = "Placeholder";

/// The types as rasn-compiler writes them, in a module called `reference`.
pub fn plain(schema: &Schema, roots: &[&str]) -> Result<String> {
    let mut definitions: Vec<_> = schema.closure(roots)?.into_iter().cloned().collect();
    // The backend takes the module from the first definition; all go into that one.
    let first = definitions.first_mut().ok_or("no types were asked for")?;
    let mut header = first.module_header.as_ref().ok_or("no module header")?.borrow().clone();
    (header.name, header.imports) = ("Reference".into(), Vec::new());
    first.module_header = Some(Rc::new(RefCell::new(header)));

    let definitions = definitions.into_iter().map(ToplevelDefinition::Type).collect();
    let module = RasnBackend::default().generate_module(definitions)?;
    deny_warnings(&module.warnings)?;
    Ok(module.generated.unwrap_or_default())
}

/// The types with documentation, `#[non_exhaustive]` kept, and constructors that a later release's
/// additions do not change.
pub fn public(schema: &Schema, roots: &[&str]) -> Result<TokenStream> {
    let schema = &with_own_placeholders(schema);
    let (mut code, mut empty) = (TokenStream::new(), Vec::new());
    for item in items(schema, roots)? {
        match item {
            Item::Struct(item) if item.fields.is_empty() => {
                code.extend(empty_sequence(&item.ident));
                empty.push(item.ident);
            }
            Item::Struct(mut item) => {
                document(&mut item.attrs, &item.ident);
                for field in &mut item.fields {
                    document(&mut field.attrs, field.ident.as_ref().unwrap_or(&item.ident));
                }
                code.extend([item.to_token_stream(), constructor(&item)]);
            }
            Item::Enum(mut item) => {
                document(&mut item.attrs, &item.ident);
                for variant in &mut item.variants {
                    document(&mut variant.attrs, &variant.ident);
                }
                item.to_tokens(&mut code);
            }
            Item::Impl(item) if item.trait_.is_none() => {}
            Item::Impl(item)
                if empty.iter().any(|name| *name == item.self_ty.to_token_stream().to_string()) => {
            }
            other => other.to_tokens(&mut code),
        }
    }
    let backend = RasnBackend::default();
    for definition in schema.closure(roots)? {
        let name = &definition.name;
        let alone = backend.generate(ToplevelDefinition::Type(definition.clone()))?;
        let defined = syn::parse_file(&alone)?.items.into_iter().filter_map(|item| match item {
            Item::Struct(item) => Some(item.ident),
            Item::Enum(item) => Some(item.ident),
            _ => None,
        });
        // A type's inline types are named after it, so its own name is the shortest.
        let ident = defined.min_by_key(|ident| ident.to_string().len());
        let ident = ident.ok_or_else(|| format!("no Rust type for {name}"))?;
        code.extend(quote!(asn1_type!(#ident, #name);));
    }
    Ok(code)
}

/// The schema with an empty SEQUENCE written out wherever it refers to `Placeholder`. Each such place
/// gets a Rust type of its own, to which a later release's members can be added.
fn with_own_placeholders(schema: &Schema) -> Schema {
    fn replace(ty: &mut ASN1Type, empty: &ASN1Type) {
        match ty {
            ASN1Type::ElsewhereDeclaredType(to) if to.identifier == PLACEHOLDER => {
                *ty = empty.clone()
            }
            ASN1Type::Sequence(of) => {
                of.members.iter_mut().for_each(|it| replace(&mut it.ty, empty))
            }
            ASN1Type::Choice(of) => of.options.iter_mut().for_each(|it| replace(&mut it.ty, empty)),
            _ => {}
        }
    }
    let mut types = schema.types.clone();
    if let Some(placeholder) = schema.types.get(PLACEHOLDER) {
        types.values_mut().for_each(|definition| replace(&mut definition.ty, &placeholder.ty));
    }
    Schema { types }
}

fn items(schema: &Schema, roots: &[&str]) -> Result<Vec<Item>> {
    let module: syn::ItemMod = syn::parse_str(&plain(schema, roots)?)?;
    let items = module.content.map(|(_, items)| items).unwrap_or_default().into_iter();
    let items = items.filter(|item| !matches!(item, Item::Use(_) | Item::ExternCrate(_)));
    Ok([parse_quote!(
        use rasn::prelude::*;
    )]
    .into_iter()
    .chain(items)
    .collect())
}

/// The words inside an item's `#[rasn(...)]` attributes.
fn rasn_words(attributes: &[Attribute]) -> Vec<String> {
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("rasn"));
    let lists = lists.filter_map(|attribute| attribute.meta.require_list().ok());
    lists.flat_map(|list| list.tokens.clone()).map(|token| token.to_string()).collect()
}

/// Adds the item's ASN.1 identifier to its documentation.
fn document(attributes: &mut Vec<Attribute>, ident: &Ident) {
    let words = rasn_words(attributes);
    let given = words.iter().skip_while(|word| *word != "identifier").nth(2);
    let identifier = given.and_then(|literal| syn::parse_str::<LitStr>(literal).ok());
    let text = match identifier.map_or_else(|| ident.to_string(), |literal| literal.value()) {
        group if group == "SEQUENCE" => "A group of members that one release added.".to_owned(),
        identifier => format!("\n\n`{identifier}`"),
    };
    attributes.push(parse_quote!(#[doc = #text]));
}

/// An empty SEQUENCE, which is where a later release hangs its members. A private field lets it grow.
/// `#[non_exhaustive]` would not do: rasn takes that for an extension marker, and sends a bit for it.
fn empty_sequence(name: &Ident) -> TokenStream {
    quote! {
        /// The place where a later release may add members. It takes no bits.
        #[derive(AsnType, Debug, Clone, Decode, Encode, PartialEq, Eq, Hash, Default)]
        #[rasn(delegate)]
        pub struct #name(super::EmptySequence);

        impl #name {
            /// The value, which has no members.
            pub fn new() -> Self {
                Self::default()
            }
        }
    }
}

/// A `new` that takes the root members alone.
fn constructor(item: &ItemStruct) -> TokenStream {
    let Fields::Named(fields) = &item.fields else {
        return TokenStream::new();
    };
    let (added, root): (Vec<_>, Vec<_>) = fields.named.iter().partition(|field| {
        rasn_words(&field.attrs).iter().any(|word| word.starts_with("extension_addition"))
    });
    let name = format_ident!("{}", item.ident);
    let types = root.iter().map(|field| &field.ty);
    let root: Vec<_> = root.iter().map(|field| &field.ident).collect();
    let added = added.iter().map(|field| &field.ident);
    quote! {
        impl #name {
            /// A value with these members. Any that a later release added are absent; set their fields.
            pub fn new(#(#root: #types),*) -> Self {
                Self { #(#root,)* #(#added: None,)* }
            }
        }
    }
}
