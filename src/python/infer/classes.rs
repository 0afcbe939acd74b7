//! A class's ancestors and type parameters.

use super::annotations::special_form;
use super::types::Solution;
use super::{Class, Definition, HelperUse, Inference, Instance, Policy, Site, Type};
use crate::limits::Limit;
use crate::python::syntax::{Expr, Node};

const MAX_ANCESTORS: Limit = Limit::new(250, "ancestors of one class");

/// A class's method resolution order.
#[derive(Clone, Copy, Default)]
pub struct Mro<'a> {
    /// The class and then its bases in resolution order, in terms of its own type parameters.
    pub ancestors: &'a [Instance<'a>],
    pub parameters: &'a [Type<'a>],
    pub is_protocol: bool,
    pub has_unknown_base: bool,
}

impl<'a> Inference<'a> {
    pub fn class_named(&self, module: &str, name: &'a str) -> Option<Site<'a>> {
        let definitions = self.top_level(self.interface(self.module(module)?)?, name);
        definitions.iter().find_map(|definition| match definition {
            Definition::Class(site) => Some(*site),
            _ => None,
        })
    }

    pub fn instance_of(&self, module: &str, name: &'a str, arguments: &[Type<'a>]) -> Type<'a> {
        let instance = |site| Instance {
            class: Class::Source(site),
            arguments: self.alloc_slice(arguments.iter().copied()),
        };
        self.class_named(module, name).map_or(Type::Unknown, |site| Type::Instance(instance(site)))
    }

    pub fn builtin_instance(&self, name: &'a str) -> Type<'a> {
        self.instance_of("builtins", name, &[])
    }

    /// The class and type arguments of a value, for the types that have one.
    pub fn as_instance(&self, value: Type<'a>) -> Option<Instance<'a>> {
        let instance = match value {
            Type::Instance(instance) => return Some(instance),
            Type::Literal(class, _) => Class::Source(class).instance(),
            Type::Tuple(items) => self.instance_of(
                "builtins",
                "tuple",
                &[self.widen(self.union(items.iter().copied()))],
            ),
            Type::This(class) => {
                return self.mro(Class::Source(class)).ancestors.first().copied();
            }
            Type::Variable(variable) => self
                .upper_bound(variable)
                .members()
                .find(|bound| !matches!(bound, Type::Variable(_)))?,
            Type::ClassOf(inner) => self.metaclass(self.as_instance(*inner)?.class),
            Type::Function(_) | Type::Callable(_) => self.instance_of("types", "FunctionType", &[]),
            Type::Module(_) => self.instance_of("types", "ModuleType", &[]),
            _ => return None,
        };
        self.step(|| self.as_instance(instance))?
    }

    /// An instance as each of its ancestors, in resolution order.
    pub fn ancestors(&self, instance: Instance<'a>) -> impl Iterator<Item = Instance<'a>> + '_ {
        self.mro(instance.class)
            .ancestors
            .iter()
            .map(move |ancestor| self.seen_from(instance, *ancestor))
    }

    /// An instance as the ancestor `class`, if it has that one.
    pub fn as_ancestor(&self, instance: Instance<'a>, class: Class<'a>) -> Option<Instance<'a>> {
        if instance.class == class {
            return Some(instance);
        }
        let ancestor =
            self.mro(instance.class).ancestors.iter().find(|ancestor| ancestor.class == class)?;
        Some(self.seen_from(instance, *ancestor))
    }

    pub fn inherits(&self, class: Class<'a>, module: &str, name: &str) -> bool {
        self.mro(class).ancestors.iter().any(|ancestor| ancestor.class.is(module, name))
    }

    /// What an instance's class's type parameters stand for.
    pub(super) fn solution_of(&self, instance: Instance<'a>) -> Solution<'a> {
        self.solution_with(self.mro(instance.class).parameters, instance.arguments)
    }

    pub(super) fn solution_with(
        &self,
        parameters: &[Type<'a>],
        arguments: &'a [Type<'a>],
    ) -> Solution<'a> {
        let mut arguments = self.gather(parameters, arguments).iter().copied();
        let solved =
            |&parameter| (parameter, arguments.next().unwrap_or_else(|| self.close(parameter)));
        parameters.iter().map(solved).collect()
    }

    pub(super) fn seen_from(&self, instance: Instance<'a>, ancestor: Instance<'a>) -> Instance<'a> {
        if ancestor.arguments.is_empty() {
            return ancestor;
        }
        let arguments = self.substitute_each(ancestor.arguments, &self.solution_of(instance));
        Instance {
            arguments: self.alloc_slice(arguments.iter().map(|own| own.bounded())),
            ..ancestor
        }
    }

    pub fn metaclass(&self, class: Class<'a>) -> Type<'a> {
        let declared = self.mro(class).ancestors.iter().find_map(|ancestor| {
            let site = ancestor.class.site()?;
            let (_, value) = site
                .class_header()?
                .keywords
                .iter()
                .find(|(name, _)| site.file.slice(*name) == "metaclass")?;
            Some(self.annotation(site.file, site.file.expression(value)))
        });
        declared.unwrap_or_default().or_else(|| self.builtin_instance("type"))
    }

    /// The same under every policy: bases are never guessed, nor asked of the helper.
    pub fn mro(&self, class: Class<'a>) -> Mro<'a> {
        let plain = Policy { guesses: false, ..self.policy().limited_to(HelperUse::ForText) };
        self.memoized(&self.memos.get(plain).mros, class, || match class {
            Class::Source(site) => {
                let plain = self.with_policy(plain);
                plain.shared_mro(site).unwrap_or_else(|| plain.source_mro(site))
            }
            Class::Compiled(object) => {
                let bases = object
                    .0
                    .object
                    .classes
                    .iter()
                    .skip(1)
                    .filter_map(|path| self.written_class(path));
                let classes = std::iter::once(class).chain(bases.map(Class::Source));
                Mro {
                    ancestors: self
                        .alloc_slice(classes.map(|class| Instance { class, arguments: &[] })),
                    ..Mro::default()
                }
            }
        })
    }

    fn source_mro(&self, site: Site<'a>) -> Mro<'a> {
        let mut mro = Mro::default();
        let mut parameters = self.own_type_parameters(site);
        let mut bases = Vec::new();
        let headers = self.hints_for(site).into_iter().chain([site]);
        let written = headers.flat_map(|site| {
            site.class_header()
                .into_iter()
                .flat_map(|header| &header.bases)
                .map(move |base| (site.file, base))
        });
        let mut written: Vec<_> = written.collect();
        // The class's own bases come before those that hints add.
        written.sort_by_key(|(file, _)| *file != site.file);
        for (file, base) in written {
            let base = file.expression(base);
            let (head, arguments): (&Expr, &[Expr]) = match &base.node {
                Node::Subscript { value, index } => (value, index.as_items()),
                _ => (base, &[]),
            };
            if let Some(form @ ("Generic" | "Protocol")) =
                self.named(file, head).and_then(special_form)
            {
                mro.is_protocol |= form == "Protocol";
                parameters
                    .extend(arguments.iter().map(|argument| self.type_argument(file, argument)));
                continue;
            }
            let named =
                self.annotation(file, base).or_else(|| self.instances(self.infer(file, base)));
            match named.members().find_map(|base| self.as_instance(base)) {
                Some(base) => bases.push(self.with_hinted_parameters(base)),
                None => mro.has_unknown_base = true,
            }
        }
        if parameters.is_empty() {
            bases.iter().for_each(|base| Type::Instance(*base).collect_variables(&mut parameters));
        }
        if bases.is_empty() && !site.is("builtins", "object") {
            bases.extend(self.as_instance(self.builtin_instance("object")));
        }
        mro.parameters = self.alloc_slice(parameters);
        mro.has_unknown_base |= bases.iter().any(|base| self.mro(base.class).has_unknown_base);
        let own = Instance { class: Class::Source(site), arguments: mro.parameters };
        let inherited =
            linearize(bases.into_iter().map(|base| self.ancestors(base).collect()).collect());
        mro.ancestors = self.alloc_slice(MAX_ANCESTORS.take(std::iter::once(own).chain(inherited)));
        mro.has_unknown_base |= mro.ancestors.len() == MAX_ANCESTORS.most;
        mro
    }
}

/// Merges the bases' resolution orders as Python does. Where Python would refuse, the first wins.
fn linearize(mut orders: Vec<Vec<Instance<'_>>>) -> Vec<Instance<'_>> {
    let mut merged = Vec::new();
    while orders.len() > 1 && merged.len() < MAX_ANCESTORS.most {
        let mut heads = orders.iter().filter_map(|order| order.first());
        let is_free = |head: &&Instance<'_>| {
            !orders
                .iter()
                .flat_map(|order| order.iter().skip(1))
                .any(|later| later.class == head.class)
        };
        let Some(&next) = heads.clone().find(is_free).or_else(|| heads.next()) else {
            break;
        };
        merged.push(next);
        orders.iter_mut().for_each(|order| order.retain(|ancestor| ancestor.class != next.class));
        orders.retain(|order| !order.is_empty());
    }
    merged.extend(orders.into_iter().flatten());
    merged
}
