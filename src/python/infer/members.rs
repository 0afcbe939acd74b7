//! Finds the attributes of a value, and their types.

use super::types::{Bound, Solution};
use super::{Arg, Class, Definition, Inference, Instance, Role, Site, Type, last_name};
use crate::limits::Limit;
use crate::python::names::has_target;
use crate::python::syntax::{Parts, StatementKind};

/// An attribute as one type has it.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    /// Never empty.
    pub definitions: &'a [Definition<'a>],
    pub receiver: Type<'a>,
    /// The class that defines it.
    pub owner: Option<Instance<'a>>,
}

impl<'a> Inference<'a> {
    /// The attribute `name` for each member of a union that has it.
    pub fn members(&self, receiver: Type<'a>, name: &'a str) -> Vec<Member<'a>> {
        let receiver = self.without_literals(receiver);
        let written = self.written_members(receiver, name);
        if !written.is_empty() {
            return written;
        }
        receiver
            .members()
            .flat_map(|receiver| {
                let supplied = (self.hinted_attribute(receiver, name))
                    .or_else(|| self.framework_member(receiver, name))
                    .or_else(|| {
                        self.compiled_member(receiver, name, self.world.request.is_awaited())
                    });
                supplied.map(|member| vec![member]).unwrap_or_else(|| {
                    let mut found = self.delegated_members(receiver, name);
                    if found.is_empty() {
                        found = self.subclass_members(receiver, name);
                    }
                    if found.is_empty() {
                        found.extend(self.documented_member(receiver, name));
                    }
                    found
                })
            })
            .collect()
    }

    /// The definition of a full dotted name.
    pub fn by_name(&self, name: &'a str) -> Option<Definition<'a>> {
        let mut parts = name.split('.');
        let first = parts.next()?;
        // A script such as `my-job.py` cannot be imported, but its own pages need names.
        let own = || Some(self.document().module).filter(|module| module.name() == first);
        let module = self.users_module(first).or_else(own).map(Definition::Module);
        let hosted = self.hosted(first, None).into_iter().flatten();
        let starts = hosted.chain(self.builtin(first)).chain(module);
        starts.into_iter().find_map(|start| self.by_path(start, parts.clone()))
    }

    /// Follows attribute names from a definition.
    pub fn by_path(
        &self,
        start: Definition<'a>,
        parts: impl Iterator<Item = &'a str>,
    ) -> Option<Definition<'a>> {
        let mut parts = parts;
        parts.try_fold(start, |holder, part| {
            let members = self.members(self.definition_type(holder), part);
            self.best(members.first()?.definitions)
        })
    }

    /// The values in a union have the attributes of their classes, which are far fewer.
    fn without_literals(&self, receiver: Type<'a>) -> Type<'a> {
        match receiver {
            Type::Union(members) if members.iter().any(|it| matches!(it, Type::Literal(..))) => {
                self.widen(receiver)
            }
            other => other,
        }
    }

    pub fn attribute_type(&self, receiver: Type<'a>, name: &'a str) -> Type<'a> {
        let receiver = self.without_literals(receiver);
        let written = self.map_union(receiver, |receiver| {
            self.hinted_member_type(receiver, name).unwrap_or_else(|| {
                self.union(
                    self.written_members(receiver, name)
                        .into_iter()
                        .map(|member| self.member_type(member)),
                )
            })
        });
        if written.is_informative() || name.starts_with("__") {
            return written;
        }
        let dynamic = self.map_union(receiver, |receiver| {
            let members = self.written_members(receiver, name);
            let is_absent = members.is_empty();
            if is_absent && let Some(member) = self.framework_member(receiver, name) {
                let hinted = self.hinted_member_type(member.receiver, name);
                return hinted.unwrap_or_else(|| self.member_type(member));
            }
            // The helper sees only classes.
            let is_set_on_instance = members.iter().any(|member| {
                member.definitions.iter().all(|own| matches!(own, Definition::Attribute(..)))
            });
            let compiled = (!is_set_on_instance)
                .then(|| self.compiled_member(receiver, name, false))
                .flatten();
            let compiled = compiled.map(|member| self.member_type(member));
            let by_getattr = || {
                let delegated = self.delegated_members(receiver, name).into_iter();
                let delegated = delegated.map(|member| self.attribute_type(member.receiver, name));
                let delegated = self.with_hop_limit(|| self.union(delegated));
                delegated.or_else(|| self.call_method(receiver, "__getattr__", &[]))
            };
            (compiled.unwrap_or_default())
                .or_else(|| if is_absent { by_getattr() } else { Type::Unknown })
                .or_else(|| self.type_in_subclasses(receiver, name))
                .or_else(|| {
                    let listed = is_absent.then(|| self.documented_member(receiver, name));
                    listed.flatten().map_or(Type::Unknown, |member| self.member_type(member))
                })
        });
        written.or_else(|| dynamic)
    }

    pub(super) fn written_members(&self, receiver: Type<'a>, name: &'a str) -> Vec<Member<'a>> {
        let each = receiver.members().flat_map(|receiver| match receiver {
            Type::Variable(variable) => {
                self.upper_bound(variable).members().map(|bound| (bound, receiver)).collect()
            }
            _ => vec![(receiver, receiver)],
        });
        each.filter_map(|(holder, receiver)| {
            Some(Member { receiver, ..self.written_member(holder, name)? })
        })
        .collect()
    }

    fn framework_member(&self, receiver: Type<'a>, name: &'a str) -> Option<Member<'a>> {
        self.step(|| self.frameworks.member(self, receiver, name))?
    }

    fn written_member(&self, receiver: Type<'a>, name: &'a str) -> Option<Member<'a>> {
        let loose = |definitions: Vec<Definition<'a>>| {
            (!definitions.is_empty()).then(|| Member {
                definitions: self.alloc_slice(definitions),
                receiver,
                owner: None,
            })
        };
        let of_class = || self.class_member(self.as_instance(receiver)?, 0, name, receiver);
        match receiver {
            Type::Module(module) => loose(self.export(module, name)).or_else(of_class),
            Type::Missing(holder) => loose(self.missing(&format!("{holder}.{name}"))),
            Type::Super(class) => {
                self.class_member(self.as_instance(Type::This(class))?, 1, name, receiver)
            }
            Type::ClassOf(instance) => {
                self.class_member(self.as_instance(*instance)?, 0, name, receiver).or_else(of_class)
            }
            _ => of_class(),
        }
    }

    /// Looks through a class's ancestors, past the first `skipped`.
    pub fn class_member(
        &self,
        instance: Instance<'a>,
        skipped: usize,
        name: &'a str,
        receiver: Type<'a>,
    ) -> Option<Member<'a>> {
        let mut placeholder = None;
        for ancestor in self.mro(instance.class).ancestors.iter().skip(skipped) {
            if name == "__call__"
                && let Some(method) = ancestor.class.site().and_then(|class| self.called_as(class))
                && method != name
            {
                return self.class_member(instance, 0, method, receiver);
            }
            let definitions = match ancestor.class {
                Class::Source(class) if self.is_only_a_hint(instance, class, name) => continue,
                Class::Source(class) => self.own_member(class, name),
                Class::Compiled(class) => {
                    self.compiled_attribute(class, name).into_iter().collect()
                }
            };
            if definitions.is_empty() {
                continue;
            }
            let is_placeholder = self.are_all_none(&definitions);
            let member = Member {
                definitions: self.alloc_slice(definitions),
                receiver,
                owner: Some(self.seen_from(instance, *ancestor)),
            };
            if !is_placeholder {
                return Some(member);
            }
            placeholder = placeholder.or(Some(member));
        }
        placeholder
            .or_else(|| self.assigned_member(instance, name, receiver))
            .or_else(|| self.metaclass_member(instance, name, receiver))
    }

    /// What a class's own body binds, and where that tells no type, what its methods assign.
    pub fn own_member(&self, class: Site<'a>, name: &'a str) -> Vec<Definition<'a>> {
        let in_body = || self.reaching(class.file, Some(class.id), name, None).definitions;
        // Matching overloads against protocols asks a stub for the same few thousands of times.
        if class.file.is_stub {
            return self.memoized_list(&self.memos().stub_members, (class, name), in_body);
        }
        let mut definitions = in_body();
        if !definitions.is_empty() && self.are_all_none(&definitions) {
            definitions.extend(self.assigned_in_methods(class, name));
        }
        definitions
    }

    /// An attribute that no class body has. The nearest annotation wins over plain assignments.
    fn assigned_member(
        &self,
        instance: Instance<'a>,
        name: &'a str,
        receiver: Type<'a>,
    ) -> Option<Member<'a>> {
        let mut found = self.mro(instance.class).ancestors.iter().filter_map(|ancestor| {
            let definitions = self.assigned_in_methods(ancestor.class.site()?, name);
            let owner = (!definitions.is_empty()).then(|| self.seen_from(instance, *ancestor))?;
            Some(Member {
                definitions: self.alloc_slice(definitions),
                receiver,
                owner: Some(owner),
            })
        });
        let nearest = found.next()?;
        let is_declared = |member: &Member<'a>| {
            member
                .definitions
                .iter()
                .any(|definition| definition.site().and_then(Site::annotation).is_some())
        };
        if is_declared(&nearest) {
            return Some(nearest);
        }
        let only_resets = |member: &Member<'a>| {
            member
                .definitions
                .iter()
                .filter_map(|own| own.site())
                .all(|own| own.code().ends_with("= None"))
        };
        let farther: Vec<_> = found.collect();
        let filled = || std::iter::once(&nearest).chain(&farther).find(|own| !only_resets(own));
        Some(*farther.iter().find(|own| is_declared(own)).or_else(filled).unwrap_or(&nearest))
    }

    /// The statements of a class's methods that assign to `self.name`.
    pub fn assigned_in_methods(&self, class: Site<'a>, name: &'a str) -> Vec<Definition<'a>> {
        const MAX_ASSIGNMENTS: Limit =
            Limit::new(100, "assignments to one attribute in the methods of a class");
        if class.file.is_stub || name.starts_with("__") && name.ends_with("__") {
            return Vec::new();
        }
        let tree = class.tree();
        let candidates = tree.attribute_mentions(class.id, name);
        let assigning = candidates.map(|id| class.file.site(id)).filter(|site| {
            let method = std::iter::successors(site.scope(), |scope| scope.scope())
                .find(|scope| scope.owner().is_some());
            let method = method.filter(|method| {
                method.kind() == StatementKind::Def && method.owner() == Some(class)
            });
            let (Some(method), Parts::Assignment { targets, .. }) = (method, site.parts()) else {
                return false;
            };
            let receivers = method
                .parameters()
                .first()
                .map(|first| class.file.slice(first.name))
                .into_iter()
                .chain(["self"]);
            let mut spellings = receivers.map(|receiver| format!("{receiver}.{name}"));
            spellings.any(|written| {
                targets
                    .iter()
                    .any(|target| has_target(class.file, class.file.expression(target), &written))
            })
        });
        let mut assigning: Vec<_> = assigning.collect();
        assigning.sort_by_key(|site| site.annotation().is_none());
        if assigning.first().is_some_and(|first| first.annotation().is_some()) {
            assigning.truncate(1);
        }
        // One `None` says all that many do.
        let mut has_none = false;
        assigning.retain(|site| {
            let is_none =
                site.assigned_value().is_some_and(|value| site.file.slice(value.span) == "None");
            !(is_none && std::mem::replace(&mut has_none, true))
        });
        MAX_ASSIGNMENTS.take(assigning).map(|site| Definition::Attribute(site, name)).collect()
    }

    /// The type that reading a member gives.
    pub fn member_type(&self, member: Member<'a>) -> Type<'a> {
        let found = self.union(member.definitions.iter().map(|definition| {
            match (*definition, member.owner) {
                (definition, None) => self.definition_type(definition),
                (Definition::Function(site), Some(_)) => self.method_type(site, member),
                (definition, Some(owner)) => {
                    self.step(|| self.field_type(definition, owner, member)).unwrap_or_default()
                }
            }
        }));
        self.frameworks.member_type(self, member, found).unwrap_or(found)
    }

    /// The instance that `Self` means for a receiver.
    pub(super) fn this(&self, receiver: Type<'a>) -> Type<'a> {
        match receiver {
            Type::ClassOf(instance) => *instance,
            Type::Super(class) => Type::This(class),
            Type::Literal(..) => self.widen(receiver),
            other => other,
        }
    }

    /// What the variables of a member's class, and `Self`, stand for.
    pub fn member_solution(
        &self,
        owner: Option<Instance<'a>>,
        receiver: Option<Type<'a>>,
    ) -> Solution<'a> {
        let Some(owner) = owner else {
            return Vec::new();
        };
        let mut solution = self.solution_of(owner);
        solution
            .extend(receiver.into_iter().flat_map(|own| self.solved_by_subclass(owner.class, own)));
        solution.extend(
            owner
                .class
                .site()
                .zip(receiver)
                .map(|(class, receiver)| (Type::This(class), self.this(receiver))),
        );
        solution
    }

    fn method_type(&self, site: Site<'a>, member: Member<'a>) -> Type<'a> {
        let site = self.overloads(site).first().copied().unwrap_or(site);
        let bound =
            self.alloc(Bound { site, receiver: Some(member.receiver), owner: member.owner });
        match self.role(site) {
            Role::Property if self.is_read_from_class(member) => self.builtin_instance("property"),
            Role::Property => self.call_function(bound, &[]),
            _ => self.decorated(site, Type::Function(bound)),
        }
    }

    /// Whether a member is read from the class object that has it, and not from an instance.
    pub(super) fn is_read_from_class(&self, member: Member<'a>) -> bool {
        let is_metaclass = |owner: Instance<'a>| self.inherits(owner.class, "builtins", "type");
        matches!(member.receiver, Type::ClassOf(_)) && !member.owner.is_some_and(is_metaclass)
    }

    fn field_type(
        &self,
        definition: Definition<'a>,
        owner: Instance<'a>,
        member: Member<'a>,
    ) -> Type<'a> {
        let in_class_body = matches!(definition, Definition::Variable(..));
        let is_plain = || {
            definition
                .site()
                .is_some_and(|site| site.assigned_value().is_some() && site.annotation().is_none())
        };
        if in_class_body
            && is_plain()
            && !definition.name().starts_with('_')
            && self.inherits(owner.class, "enum", "Enum")
        {
            return owner.class.instance();
        }
        let own = self
            .definition_type(definition)
            .or_else(|| self.documented_attribute_type(member, definition.name()))
            .or_else(|| {
                let in_stub = owner.class.site().and_then(|class| self.declaration_in_stub(class));
                in_stub.map_or(Type::Unknown, |class| {
                    self.attribute_type(Class::Source(class).instance(), definition.name())
                })
            });
        let own = self.substitute(own, &self.member_solution(Some(owner), Some(member.receiver)));
        // `staticmethod(f)` has the type of `f`, but is never bound.
        let is_static = |site: Site<'a>| {
            site.assigned_value().is_some_and(|value| last_name(site.file, value) == "staticmethod")
        };
        if !in_class_body || definition.site().is_some_and(is_static) {
            return own;
        }
        self.map_union(own, |value| match value {
            Type::Function(Bound { site, receiver: None, .. })
                if !site.file.is_stub || site.owner().is_some() =>
            {
                self.method_type(*site, member)
            }
            Type::Instance(_) if !self.getters(value).is_empty() => {
                self.described(definition, value, member)
            }
            other => other,
        })
    }

    fn getters(&self, descriptor: Type<'a>) -> Vec<Member<'a>> {
        self.hinted_member(descriptor, "__get__")
            .map_or_else(|| self.written_members(descriptor, "__get__"), |hinted| vec![hinted])
    }

    /// What a descriptor in a class body gives.
    fn described(
        &self,
        definition: Definition<'a>,
        descriptor: Type<'a>,
        member: Member<'a>,
    ) -> Type<'a> {
        let this = self.this(member.receiver);
        let from_class = self.is_read_from_class(member);
        let arguments =
            [if from_class { Type::None } else { this }, self.class_of(this)].map(Arg::typed);
        let got = || self.call_method(descriptor, "__get__", &arguments);
        let getters = self.getters(descriptor);
        let is_declared = |getter: &Definition<'a>| {
            getter.site().and_then(Site::function).is_some_and(|own| own.returns.is_some())
        };
        if getters.iter().flat_map(|getter| getter.definitions).any(is_declared) {
            let got = got();
            if got.is_informative() && (got != descriptor || from_class) {
                return got;
            }
        }
        // One that declares nothing usually hands out what its getter returns, or wraps a class.
        let wrapped = definition
            .site()
            .and_then(|site| self.wrapped_by_factory(site.file, site.assigned_value()?));
        match wrapped {
            Some(Type::ClassOf(instance)) => *instance,
            Some(getter) if !from_class => self.call(getter, &[Arg::typed(this)]),
            _ => self
                .union(got().members().filter(|value| from_class || *value != descriptor))
                .or_else(|| descriptor),
        }
    }
}
