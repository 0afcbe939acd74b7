//! Members and classes that a framework makes at run time, and that are in no file.

use super::{Class, Definition, Inference, Member, Module, Site, Type};

#[derive(Clone, Copy)]
pub struct Generated<'a> {
    /// The value whose attribute it is.
    pub holder: Type<'a>,
    pub name: &'a str,
    /// For a method, a [`Type::Callable`].
    pub value: Type<'a>,
    /// Read as a docstring.
    pub text: &'a str,
    /// The class whose docstring has its text instead.
    pub listed_by: Option<Site<'a>>,
    /// The statement that causes it.
    pub origin: Option<Site<'a>>,
    /// A top-level package, and the path of a page on that package's site.
    pub page: Option<(&'a str, &'a str)>,
}

impl<'a> Generated<'a> {
    pub fn new(holder: Type<'a>, name: &'a str, value: Type<'a>) -> Self {
        Self { holder, name, value, text: "", listed_by: None, origin: None, page: None }
    }
}

impl<'a> Inference<'a> {
    pub fn generated_member(&self, generated: Generated<'a>) -> Member<'a> {
        let mut all = self.shared.generated.borrow_mut();
        let definition = Definition::Generated(all.len(), generated.name);
        all.push(generated);
        Member {
            definitions: self.alloc_slice([definition]),
            receiver: generated.holder,
            owner: None,
        }
    }

    pub fn generated(&self, definition: Definition<'a>) -> Option<Generated<'a>> {
        match definition {
            Definition::Generated(number, _) => self.shared.generated.borrow().get(number).copied(),
            _ => None,
        }
    }

    /// The class that the last statement of a stub defines. The same stub gives the same class.
    pub fn generated_class(&self, module: Module<'a>, stub: String) -> Option<Class<'a>> {
        let make = |stub: &String| self.made_up_file(module, stub.clone());
        let file = *self.shared.generated_files.borrow_mut().entry(stub).or_insert_with_key(make);
        Some(Class::Source(file.site(file.tree.children(None).last()?)))
    }

    /// The type of a function that returns `result`.
    pub fn returning(&self, result: Type<'a>) -> Type<'a> {
        Type::Callable(self.alloc(result))
    }

    /// Whether a value is an instance of a class or a subclass. `module` is where it is defined.
    pub fn is_instance_of(&self, value: Type<'a>, module: &str, name: &str) -> bool {
        match value {
            Type::Instance(instance) => self.inherits(instance.class, module, name),
            Type::This(class) | Type::Super(class) => {
                self.inherits(Class::Source(class), module, name)
            }
            _ => false,
        }
    }
}
