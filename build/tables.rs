//! Generates the tables that `src/codec/uper` walks.

use std::collections::BTreeMap;

use heck::ToShoutySnakeCase;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rasn_compiler::prelude::ir::*;

use crate::Result;
use crate::name_hash::name_hash;
use crate::schema::{Schema, UNDESCRIBED, contained, group};

/// The reader loads this many bits at once.
const WORD: u32 = 56;
/// The short forms of X.691 11.6 and 11.9.3.4 count up to this many additions.
const MOST_ADDITIONS: usize = 64;

/// A `Member` static for each message and each of the `bare` types, and all that they need. The types in
/// the `frequent` messages get readers of their own.
pub fn generate(schema: &Schema, bare: &[&str], frequent: &[&str]) -> Result<TokenStream> {
    let mut tables =
        Tables { schema, shared: BTreeMap::new(), items: TokenStream::new(), writes_readers: true };
    for name in frequent {
        tables.define(name, &schema.get(name)?.ty)?;
    }
    tables.writes_readers = false;
    for name in schema.roots().chain(bare.iter().copied()) {
        let member = member("", false, &tables.define(name, &schema.get(name)?.ty)?);
        let root = format_ident!("{}", name.to_shouty_snake_case());
        tables.items.extend(quote!(pub(crate) static #root: Member = #member;));
    }
    Ok(tables.items)
}

struct Tables<'a> {
    schema: &'a Schema,
    /// The constant for each distinct type, by the code that describes it.
    shared: BTreeMap<String, Ident>,
    items: TokenStream,
    writes_readers: bool,
}

impl Tables<'_> {
    /// A type's own reader, if it gets one. `arguments` are those of the macro `reader`.
    fn reader(&self, arguments: TokenStream) -> TokenStream {
        option(self.writes_readers.then(|| quote!(reader!(#arguments))))
    }

    fn member(&mut self, name: &str, optional: bool, ty: &ASN1Type) -> Result<TokenStream> {
        let (type_name, ty) = self.schema.resolve(ty)?;
        let constant = self.define(type_name, ty).map_err(|error| format!("{name}: {error}"))?;
        Ok(member(name, optional, &constant))
    }

    /// A reference to the `Type` static that describes `ty`.
    fn define(&mut self, name: &str, ty: &ASN1Type) -> Result<TokenStream> {
        if let Some(constant) = self.shared.get(name) {
            return Ok(quote!(&#constant));
        }
        let (shape, wire) = match name {
            UNDESCRIBED => (quote!(Raw), quote!(Undescribed)),
            _ => self.describe(ty)?,
        };
        let values = match ty {
            ASN1Type::Enumerated(enumerated) => enumerated.members.as_slice(),
            _ => &[],
        };
        let values = values.iter().map(|value| &value.name);
        let values = quote!(&[#(Value::Enumerated(#values)),*]);
        let value =
            quote!(Type { name: #name, shape: Shape::#shape, wire: Wire::#wire, values: #values });
        let key = if name.is_empty() { value.to_string() } else { name.to_owned() };
        let number = self.shared.len();
        let constant = self.shared.entry(key).or_insert_with(|| {
            let constant = format_ident!("TYPE_{number}");
            self.items.extend(quote!(static #constant: Type = #value;));
            constant
        });
        Ok(quote!(&#constant))
    }

    /// The `Shape` and the `Wire` of a type.
    fn describe(&mut self, ty: &ASN1Type) -> Result<(TokenStream, TokenStream)> {
        Ok(match ty {
            ASN1Type::Null => (quote!(Null), plain(0)?),
            ASN1Type::Boolean(_) => (quote!(Boolean), plain(1)?),
            ASN1Type::Integer(integer) => {
                let (min, max) = bounds(&integer.constraints)?.ok_or("an INTEGER needs a range")?;
                (quote!(Integer { min: #min }), plain(max.abs_diff(min))?)
            }
            ASN1Type::Enumerated(enumerated) => {
                let names = enumerated.members.iter().map(|member| &member.name);
                let (extensible, index) = index(enumerated.extensible, names.len())?;
                let wire = if extensible {
                    quote!(Enumerated(#index))
                } else {
                    plain(names.len() as u64 - 1)?
                };
                (quote!(Enumerated(&[#(#names),*])), wire)
            }
            ASN1Type::BitString(string) => {
                let size = bounds(&string.constraints)?;
                let fixed = size.is_some_and(|(min, max)| min == max);
                (quote!(BitString { fixed: #fixed }), self.string(ty, 1, size)?)
            }
            ASN1Type::OctetString(string) => {
                (quote!(OctetString), self.string(ty, 8, bounds(&string.constraints)?)?)
            }
            ASN1Type::SequenceOf(list) => {
                let size = size(bounds(&list.constraints)?.ok_or("a SEQUENCE OF needs a size")?)?;
                let element = self.member("", false, &list.element_type)?;
                let read = self.reader(quote!(list LIST,));
                let list = quote!({
                    static LIST: List = List { size: #size, element: #element, read: #read };
                    &LIST
                });
                (quote!(List), quote!(List(#list)))
            }
            ASN1Type::Choice(choice) => {
                let (extensible, index) = index(choice.extensible, choice.options.len())?;
                let options = choice
                    .options
                    .iter()
                    .map(|option| self.member(&option.name, false, &option.ty));
                let options = options.collect::<Result<Vec<_>>>()?;
                let root = 0..choice.extensible.unwrap_or(options.len());
                let positions = root.map(Literal::usize_unsuffixed);
                let read = self.reader(quote!(choice CHOICE, #(#positions)*));
                let choice = quote!({
                    static CHOICE: Choice = Choice {
                        extensible: #extensible, index: #index, options: &[#(#options),*],
                        read: #read,
                    };
                    &CHOICE
                });
                (quote!(Choice), quote!(Choice(#choice)))
            }
            ASN1Type::Sequence(sequence) => self.sequence(sequence)?,
            other => return Err(format!("{} is not supported", other.as_str()).into()),
        })
    }

    fn string(
        &mut self,
        ty: &ASN1Type,
        unit: u8,
        bounds: Option<(i64, i64)>,
    ) -> Result<TokenStream> {
        let size = match bounds {
            Some((min, max)) if min == max && max * i64::from(unit) <= WORD.into() => {
                return plain((1 << (max * i64::from(unit))) - 1);
            }
            Some(bounds) => Some(size(bounds)?),
            None => None,
        };
        let containing =
            contained(ty).map(|inner| self.member("containing", false, inner)).transpose()?;
        let (size, containing) = (option(size), option(containing));
        Ok(quote!(String(&Text { unit: #unit, size: #size, containing: #containing })))
    }

    fn sequence(&mut self, sequence: &SequenceOrSet) -> Result<(TokenStream, TokenStream)> {
        let extensible = sequence.extensible.is_some();
        let (root, added) =
            sequence.members.split_at(sequence.extensible.unwrap_or(sequence.members.len()));
        if added.len() > MOST_ADDITIONS {
            return Err("too many additions".into());
        }
        let (mut flags, members) = self.members(root)?;
        if extensible {
            flags.insert(0, "additions present".into());
        }
        let mut additions = Vec::new();
        for (index, addition) in added.iter().enumerate() {
            // X.691 19.9: a group is encoded as a SEQUENCE, so a lone addition is a group of one
            // mandatory member.
            let (flags, members) = match group(addition) {
                Some(members) => self.members(members)?,
                None => (Vec::new(), vec![self.member(&addition.name, false, &addition.ty)?]),
            };
            let positions = 0..members.len();
            let read = self.reader(quote!(group SEQUENCE.additions[#index], #(#positions)*));
            additions.push(quote!(Addition::new(&[#(#flags),*], &[#(#members),*], #read)));
        }
        let count = flags.len() as u8;
        let positions = 0..members.len();
        let read = self.reader(quote!(sequence SEQUENCE, #(#positions)*));
        let table = quote!({
            static SEQUENCE: Sequence = Sequence {
                extensible: #extensible, flags: #count, members: &[#(#members),*], additions: &[#(#additions),*],
                read: #read,
            };
            &SEQUENCE
        });
        Ok((quote!(Sequence { flags: &[#(#flags),*] }), quote!(Sequence(#table))))
    }

    /// What each presence flag stands for, and the members.
    fn members(
        &mut self,
        members: &[SequenceOrSetMember],
    ) -> Result<(Vec<String>, Vec<TokenStream>)> {
        let optional = |member: &SequenceOrSetMember| member.optionality != Optionality::Required;
        let flags = members.iter().filter(|member| optional(member));
        let flags: Vec<String> = flags.map(|member| format!("{} present", member.name)).collect();
        if flags.len() >= WORD as usize {
            return Err("too many optional members".into());
        }
        let members =
            members.iter().map(|member| self.member(&member.name, optional(member), &member.ty));
        Ok((flags, members.collect::<Result<_>>()?))
    }
}

fn member(name: &str, optional: bool, ty: &TokenStream) -> TokenStream {
    let hash = name_hash(name);
    quote!(Member::new(#name, #hash, #optional, #ty))
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

/// X.691 11.5.6: a constrained whole number takes the fewest bits that hold its range.
fn width(max: u64) -> Result<u8> {
    let bits = u64::BITS - max.leading_zeros();
    if bits > WORD { Err("the range is too wide".into()) } else { Ok(bits as u8) }
}

fn plain(max: u64) -> Result<TokenStream> {
    let bits = width(max)?;
    let max = if max + 1 == 1 << bits { quote!(None) } else { quote!(NonZeroU64::new(#max)) };
    Ok(quote!(Plain { bits: #bits, max: #max }))
}

fn size((min, max): (i64, i64)) -> Result<TokenStream> {
    let (min, max) = (u16::try_from(min)?, u16::try_from(max)?);
    let bits = width((max - min).into())?;
    Ok(quote!(Size { min: #min, max: #max, bits: #bits }))
}

/// Whether a CHOICE or ENUMERATED is extensible, and the range of its root index.
fn index(first_addition: Option<usize>, count: usize) -> Result<(bool, TokenStream)> {
    let root = first_addition.unwrap_or(count);
    if count - root > MOST_ADDITIONS {
        return Err("too many additions".into());
    }
    Ok((first_addition.is_some(), size((0, root as i64 - 1))?))
}

/// The ends of a range of values or sizes.
fn bounds(constraints: &[Constraint]) -> Result<Option<(i64, i64)>> {
    use ASN1Value::Integer;
    use SubtypeElements::{SingleValue, SizeConstraint, ValueRange};

    let mut set = match constraints {
        [] | [Constraint::Content(_)] => return Ok(None),
        [Constraint::Subtype(ElementSetSpecs { set, extensible: false })] => set,
        _ => return Err("this constraint is not supported".into()),
    };
    if let ElementOrSetOperation::Element(SizeConstraint(inner)) = set {
        set = inner;
    }
    let (min, max) = match set {
        ElementOrSetOperation::Element(SingleValue {
            value: Integer(value),
            extensible: false,
        }) => (value, value),
        ElementOrSetOperation::Element(ValueRange {
            min: Some(Integer(min)),
            max: Some(Integer(max)),
            extensible: false,
        }) => (min, max),
        _ => return Err("only a closed, inextensible range is supported".into()),
    };
    Ok(Some((i64::try_from(*min)?, i64::try_from(*max)?)))
}
