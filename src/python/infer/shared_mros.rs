//! Turns a library class's method resolution order into a shared fact, and back.

use std::sync::Arc;

use super::classes::Mro;
use super::{Class, Definition, Inference, Instance, Site, Type};
use crate::python::library::{OwnedMro, OwnedType};

impl<'a> Inference<'a> {
    /// None where the request has to work it out for itself.
    pub(super) fn shared_mro(&self, class: Site<'a>) -> Option<Mro<'a>> {
        let id = self.shared_id(Definition::Class(class))?;
        let owned = self.fact(&self.world.library.mros, id, |inference| {
            let mro = inference.mro(Class::Source(class));
            let ancestors: Vec<_> = mro.ancestors.iter().copied().map(Type::Instance).collect();
            Some(Arc::new(OwnedMro {
                ancestors: inference.owned_types(&ancestors)?,
                parameters: inference.owned_types(mro.parameters)?,
                is_protocol: mro.is_protocol,
                has_unknown_base: mro.has_unknown_base,
            }))
        })?;
        let ancestors = self.types_of(&owned.ancestors)?.iter();
        Some(Mro {
            ancestors: self.alloc_slice(ancestors.filter_map(|it| self.as_instance(*it))),
            parameters: self.types_of(&owned.parameters)?,
            is_protocol: owned.is_protocol,
            has_unknown_base: owned.has_unknown_base,
        })
    }

    fn owned_types(&self, types: &[Type<'a>]) -> Option<Vec<OwnedType>> {
        let owned = |borrowed: &Type<'a>| {
            Some(match *borrowed {
                Type::Unknown => OwnedType::Unknown,
                Type::None => OwnedType::None,
                Type::Instance(Instance { class: Class::Source(site), arguments }) => {
                    let class = self.symbol_id(Definition::Class(site))?;
                    OwnedType::Instance(class, self.owned_types(arguments)?)
                }
                // A parameter in brackets, as in `class Box[T]`, has no statement of its own.
                Type::Variable(variable) if variable.site.assigned_value().is_some() => {
                    let holder = Definition::Variable(variable.site, variable.name);
                    OwnedType::Variable(self.symbol_id(holder)?)
                }
                Type::Tuple(items) => OwnedType::Tuple(self.owned_types(items)?),
                Type::Union(members) => OwnedType::Union(self.owned_types(members)?),
                _ => return None,
            })
        };
        types.iter().map(owned).collect()
    }

    fn types_of(&self, owned: &[OwnedType]) -> Option<&'a [Type<'a>]> {
        let borrowed = |owned: &OwnedType| {
            Some(match owned {
                OwnedType::Unknown => Type::Unknown,
                OwnedType::None => Type::None,
                OwnedType::Instance(class, arguments) => Type::Instance(Instance {
                    class: Class::Source(self.definition_of(class)?.site()?),
                    arguments: self.types_of(arguments)?,
                }),
                OwnedType::Variable(holder) => self.unapplied(self.definition_of(holder)?),
                OwnedType::Tuple(items) => Type::Tuple(self.types_of(items)?),
                OwnedType::Union(members) => Type::Union(self.types_of(members)?),
            })
        };
        Some(self.alloc_slice(owned.iter().map(borrowed).collect::<Option<Vec<_>>>()?))
    }
}
