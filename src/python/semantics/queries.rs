//! The questions that an inference answers as they are asked. Each is documented there.

use std::borrow::Cow;

use super::{
    Bound, Class, Definition, File, Instance, Member, Module, Role, Semantics, Site, Text, Type,
};
use crate::card::Arguments;
use crate::docstring::Docstring;
use crate::python::infer::{Generated, Mro, Solution, Variable};
use crate::python::runtime::Unanswered;
use crate::python::syntax::{Expr, Span};

macro_rules! forward {
    ($(fn $name:ident($($parameter:ident: $kind:ty),*) -> $result:ty;)*) => {
        impl<'a> Semantics<'a> {
            $(pub fn $name(self, $($parameter: $kind),*) -> $result {
                self.0.$name($($parameter),*)
            })*
        }
    };
}

forward! {
    // Files and names.
    fn document() -> File<'a>;
    fn module(name: &str) -> Option<Module<'a>>;
    fn interface(module: Module<'a>) -> Option<File<'a>>;
    fn source(module: Module<'a>) -> Option<File<'a>>;
    fn parse(file: File<'a>, span: Span) -> &'a Expr;
    fn alloc_str(text: &str) -> &'a str;
    fn public_names(module: Module<'a>) -> Vec<&'a str>;
    fn top_level(file: File<'a>, name: &'a str) -> &'a [Definition<'a>];
    fn best(definitions: &[Definition<'a>]) -> Option<Definition<'a>>;
    fn by_name(name: &'a str) -> Option<Definition<'a>>;
    fn by_path(start: Definition<'a>, parts: std::str::Split<'a, char>) -> Option<Definition<'a>>;
    fn named(file: File<'a>, reference: &'a Expr) -> Option<Definition<'a>>;
    fn aliased(variable: Definition<'a>) -> Option<Definition<'a>>;
    fn is_alias(definition: Definition<'a>) -> bool;
    fn implementation(stub: Site<'a>, name: &'a str) -> Option<Definition<'a>>;

    // Types.
    fn infer(file: File<'a>, expression: &'a Expr) -> Type<'a>;
    fn annotation(file: File<'a>, annotation: &'a Expr) -> Type<'a>;
    fn unquoted(file: File<'a>, annotation: &'a Expr) -> &'a Expr;
    fn definition_type(definition: Definition<'a>) -> Type<'a>;
    fn attribute_type(receiver: Type<'a>, name: &'a str) -> Type<'a>;
    fn member_type(member: Member<'a>) -> Type<'a>;
    fn as_instance(value: Type<'a>) -> Option<Instance<'a>>;
    fn widen(narrow: Type<'a>) -> Type<'a>;
    fn with_real_classes(value: Type<'a>) -> Type<'a>;
    fn upper_bound(variable: &Variable<'a>) -> Type<'a>;
    fn member_solution(owner: Option<Instance<'a>>, receiver: Option<Type<'a>>) -> Solution<'a>;

    // Classes.
    fn mro(class: Class<'a>) -> Mro<'a>;
    fn inherits(class: Class<'a>, module: &str, name: &str) -> bool;
    fn metaclass(class: Class<'a>) -> Type<'a>;
    fn members(receiver: Type<'a>, name: &'a str) -> Vec<Member<'a>>;
    fn own_member(class: Site<'a>, name: &'a str) -> Vec<Definition<'a>>;
    fn assigned_in_methods(class: Site<'a>, name: &'a str) -> Vec<Definition<'a>>;
    fn fields(class: Class<'a>) -> Option<Vec<Definition<'a>>>;
    fn constructor(instance: Instance<'a>) -> Option<Bound<'a>>;
    fn generated(definition: Definition<'a>) -> Option<Generated<'a>>;

    // Functions and calls.
    fn role(function: Site<'a>) -> Role;
    fn overloads(function: Site<'a>) -> Vec<Site<'a>>;
    fn binds_first(bound: &Bound<'a>) -> bool;
    fn callee_overloads(file: File<'a>, bound: &Bound<'a>, call: Span) -> Vec<Site<'a>>;
    fn shape_of_call(file: File<'a>, call: Span) -> Arguments;
    fn wrapped_by_call(file: File<'a>, call: &'a Expr) -> Option<Type<'a>>;

    // Text.
    fn docstring(site: Site<'a>, through: Option<Class<'a>>, may_ask: &dyn Fn() -> bool)
        -> Option<Text<'a>>;
    fn module_docstring(module: Module<'a>) -> Option<Text<'a>>;
    fn runtime_text(site: Site<'a>, name: &str, through: Option<Class<'a>>) -> Option<Text<'a>>;
    fn lacks_runtime_text(variable: Site<'a>) -> bool;
    fn take_unanswered() -> Option<Unanswered>;
    fn constant_text(file: File<'a>, value: &'a Expr) -> Option<&'a str>;
    fn text_in(file: File<'a>, value: Option<Cow<'a, str>>) -> Option<Text<'a>>;
    fn read_docstring(text: Text<'a>, name: &str) -> Docstring;

    // Hint files.
    fn is_hint(definition: Definition<'a>) -> bool;
    fn hinted_member(receiver: Type<'a>, name: &'a str) -> Option<Member<'a>>;
    fn real_class(class: Class<'a>) -> Class<'a>;
    fn class_behind_hint(hint: Site<'a>) -> Option<Site<'a>>;
    fn package_of_hint(hint: Site<'a>) -> &'a str;
    fn main_names(package: &'a str) -> Option<Vec<String>>;
    fn keywords_from(title: &'a str) -> Vec<&'a str>;
    fn is_listed(table: &'a str, name: &str) -> bool;
    fn hinted_names(table: &'a str) -> impl Iterator<Item = &'a str> + use<'a>;
}
