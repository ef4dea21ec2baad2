//! Reads ASN.1 modules with rasn-compiler, and answers questions about their types.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::rc::Rc;

use rasn_compiler::prelude::ir::*;
use rasn_compiler::prelude::*;

use crate::Result;

/// The type that stands for the rest of an encoding, kept as raw bits.
pub const UNDESCRIBED: &str = "Undescribed";

/// How rasn-compiler names the member that it makes of a `[[ ]]` group.
const GROUP_PREFIX: &str = "ext_group_";

/// The type definitions of one namespace.
pub struct Schema {
    pub types: BTreeMap<String, ToplevelTypeDefinition>,
}

impl Schema {
    pub fn read(folders: &[&str]) -> Result<Self> {
        let mut paths = Vec::new();
        for folder in folders {
            for entry in fs::read_dir(Path::new("asn1").join(folder))? {
                paths.push(entry?.path());
            }
        }
        paths.retain(|path| path.extension().is_some_and(|ending| ending == "asn"));
        let found = Rc::default();
        let compiler = Compiler::<Collector, _>::new_with_config(Rc::clone(&found));
        let result = compiler.add_asn_sources_by_path(paths.iter()).compile_to_string();
        deny_warnings(&result.map_err(|error| error.to_string())?.warnings)?;
        let types = found.take().into_iter().map(|definition| match definition {
            ToplevelDefinition::Type(ty) => Ok((ty.name.clone(), ty)),
            other => Err(format!("{}: only type assignments are supported", other.name()).into()),
        });
        Ok(Self { types: types.collect::<Result<_>>()? })
    }

    pub fn get(&self, name: &str) -> Result<&ToplevelTypeDefinition> {
        Ok(self.types.get(name).ok_or_else(|| format!("the type {name} is not defined"))?)
    }

    /// Follows references to the type itself, and gives the last name on the way, or "" if it is inline.
    pub fn resolve<'a>(&'a self, mut ty: &'a ASN1Type) -> Result<(&'a str, &'a ASN1Type)> {
        let mut name = "";
        while let ASN1Type::ElsewhereDeclaredType(reference) = ty {
            name = &reference.identifier;
            if !reference.constraints.is_empty() {
                return Err(
                    format!("a constraint on a reference to {name} is not supported").into()
                );
            }
            ty = &self.get(name)?.ty;
        }
        Ok((name, ty))
    }

    /// The types that no other type refers to: the messages.
    pub fn roots(&self) -> impl Iterator<Item = &str> {
        let used: BTreeSet<&str> =
            self.types.values().flat_map(|each| references(&each.ty)).collect();
        self.types.keys().map(String::as_str).filter(move |name| !used.contains(name))
    }

    /// These types and all that they refer to.
    pub fn closure(&self, roots: &[&str]) -> Result<Vec<&ToplevelTypeDefinition>> {
        let mut found = BTreeMap::new();
        let mut pending = roots.to_vec();
        while let Some(name) = pending.pop() {
            let definition = self.get(name)?;
            if found.insert(name, definition).is_none() {
                pending.extend(references(&definition.ty));
            }
        }
        Ok(found.into_values().collect())
    }
}

/// rasn-compiler drops what it cannot handle with only a warning.
pub fn deny_warnings(warnings: &[CompilerError]) -> Result<()> {
    match warnings {
        [] => Ok(()),
        _ => Err(warnings.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ").into()),
    }
}

/// The members of a `[[ ]]` group, if `member` is one.
pub fn group(member: &SequenceOrSetMember) -> Option<&[SequenceOrSetMember]> {
    match &member.ty {
        ASN1Type::Sequence(group) if member.name.starts_with(GROUP_PREFIX) => Some(&group.members),
        _ => None,
    }
}

/// The type in a string's `CONTAINING` constraint.
pub fn contained(ty: &ASN1Type) -> Option<&ASN1Type> {
    let constraints = match ty {
        ASN1Type::BitString(string) => &string.constraints,
        ASN1Type::OctetString(string) => &string.constraints,
        _ => return None,
    };
    constraints.iter().find_map(|constraint| match constraint {
        Constraint::Content(ContentConstraint::Containing(inner)) => Some(inner),
        _ => None,
    })
}

/// The types directly inside a type, each with its member's name. Groups are flattened.
pub fn parts(ty: &ASN1Type) -> Vec<(&str, &ASN1Type)> {
    match ty {
        ASN1Type::Sequence(sequence) => {
            let members = sequence.members.iter();
            let members =
                members.flat_map(|member| group(member).unwrap_or(std::slice::from_ref(member)));
            members.map(|member| (member.name.as_str(), &member.ty)).collect()
        }
        ASN1Type::Choice(choice) => {
            choice.options.iter().map(|option| (option.name.as_str(), &option.ty)).collect()
        }
        ASN1Type::SequenceOf(list) => vec![("", &list.element_type)],
        _ => contained(ty).map(|inner| ("containing", inner)).into_iter().collect(),
    }
}

fn references(ty: &ASN1Type) -> Vec<&str> {
    match ty {
        ASN1Type::ElsewhereDeclaredType(reference) => vec![&reference.identifier],
        _ => parts(ty).into_iter().flat_map(|(_, inner)| references(inner)).collect(),
    }
}

/// A backend that generates nothing and hands over the compiler's intermediate representation.
#[derive(Default)]
struct Collector(Rc<RefCell<Vec<ToplevelDefinition>>>);

impl Backend for Collector {
    type Config = Rc<RefCell<Vec<ToplevelDefinition>>>;

    const FILE_EXTENSION: &'static str = "";

    fn generate_module(
        &mut self,
        definitions: Vec<ToplevelDefinition>,
    ) -> std::result::Result<GeneratedModule, GeneratorError> {
        self.0.borrow_mut().extend(definitions);
        Ok(GeneratedModule::empty())
    }

    fn generate(&self, _: ToplevelDefinition) -> std::result::Result<String, GeneratorError> {
        Ok(String::new())
    }

    fn config(&self) -> &Self::Config {
        &self.0
    }

    fn from_config(config: Self::Config) -> Self {
        Self(config)
    }

    fn new(config: Self::Config, _: TaggingEnvironment, _: ExtensibilityEnvironment) -> Self {
        Self(config)
    }
}
