//! What the language does through special methods: operators, subscripts, loops, `with`, `await`.

use super::assignability::Fit;
use super::{Arg, Class, Inference, Type};

impl<'a> Inference<'a> {
    /// `__rmul__` from `r` and `mul`.
    pub(super) fn special_name(&self, prefix: &str, method: &str) -> &'a str {
        self.alloc_str(&format!("__{prefix}{method}__"))
    }

    pub(super) fn binary(&self, left: Type<'a>, method: &str, right: Arg<'a>) -> Type<'a> {
        let forward = || self.call_method(left, self.special_name("", method), &[right]);
        let reflected = || {
            self.call_method(
                self.argument_type(right),
                self.special_name("r", method),
                &[Arg::typed(left)],
            )
        };
        if matches!(left, Type::ClassOf(_)) && method == "or" {
            return self.union([left, self.argument_type(right)]);
        }
        // Builtin numbers give way to whatever else they meet, such as an array.
        let is_number =
            |value| self.fit(value, self.builtin_instance("complex"), &mut Vec::new()) == Fit::Yes;
        if !is_number(left) {
            return forward().or_else(reflected);
        }
        let other = self.argument_type(right);
        match self.fit(other, self.widen(left), &mut Vec::new()) {
            Fit::Yes => forward(),
            _ => reflected(),
        }
    }

    pub(super) fn subscript(&self, holder: Type<'a>, index: Arg<'a>) -> Type<'a> {
        self.map_union(holder, |holder| {
            let key = || match self.argument_type(index) {
                Type::Literal(_, key) => Some(key),
                _ => None,
            };
            let item = || self.fixed_item(holder, key()?.parse().ok()?);
            let field = || {
                let is_typed_dict =
                    self.inherits(self.as_instance(holder)?.class, "typing", "_TypedDict");
                Some(self.attribute_type(holder, is_typed_dict.then(key)??))
            };
            let exact = self.fixed_items(holder).and_then(|_| item()).or_else(field);
            exact.unwrap_or_else(|| self.call_method(holder, "__getitem__", &[index]))
        })
    }

    /// What unpacking gives at an index; negative ones count from the end.
    pub fn item_at(&self, sequence: Type<'a>, index: isize) -> Type<'a> {
        // What is unpacked is more likely the tuple in a union than its other members.
        let fixed: Vec<_> =
            sequence.members().filter_map(|sequence| self.fixed_item(sequence, index)).collect();
        if fixed.is_empty() { self.iterate(sequence, false) } else { self.union(fixed) }
    }

    pub fn iterate(&self, iterable: Type<'a>, is_async: bool) -> Type<'a> {
        self.map_union(iterable, |iterable| {
            if is_async {
                return self.awaited(self.call_method(
                    self.call_method(iterable, "__aiter__", &[]),
                    "__anext__",
                    &[],
                ));
            }
            let by_index = || {
                self.call_method(
                    iterable,
                    "__getitem__",
                    &[Arg::typed(self.builtin_instance("int"))],
                )
            };
            match self.attribute_type(iterable, "__iter__") {
                Type::Unknown => by_index(),
                method => self.call_method(self.call(method, &[]), "__next__", &[]),
            }
        })
    }

    /// What `with manager as target` binds.
    pub(super) fn entered(&self, manager: Type<'a>, is_async: bool) -> Type<'a> {
        match is_async {
            true => self.awaited(self.call_method(manager, "__aenter__", &[])),
            false => self.call_method(manager, "__enter__", &[]),
        }
    }

    pub(super) fn awaited(&self, awaitable: Type<'a>) -> Type<'a> {
        let generator = self.class_named("typing", "Generator").map(Class::Source);
        self.map_union(self.call_method(awaitable, "__await__", &[]), |steps| {
            let generator = self
                .as_instance(steps)
                .zip(generator)
                .and_then(|(steps, generator)| self.as_ancestor(steps, generator));
            generator.and_then(|generator| generator.arguments.get(2).copied()).unwrap_or_default()
        })
    }

    fn fixed_item(&self, sequence: Type<'a>, index: isize) -> Option<Type<'a>> {
        let items = self.fixed_items(sequence)?;
        items
            .get(if index < 0 {
                items.len().checked_add_signed(index)?
            } else {
                index.unsigned_abs()
            })
            .copied()
    }

    /// The items of a tuple of known length, named tuples included.
    fn fixed_items(&self, sequence: Type<'a>) -> Option<Vec<Type<'a>>> {
        if let Type::Tuple(items) = sequence {
            return Some(items.to_vec());
        }
        let class = self.as_instance(sequence)?.class;
        let fields = self.inherits(class, "typing", "NamedTuple").then(|| self.fields(class))??;
        Some(fields.into_iter().map(|field| self.attribute_type(sequence, field.name())).collect())
    }
}
