//! What a page says of parameters that only the declarations of other standards have.

use scraper::ElementRef;

use super::Article;
use super::synopsis::line;
use crate::sites::html::{has_class, tag};

impl Article<'_> {
    /// Whether this describes such a parameter, or the overloads that have it.
    pub(super) fn describes_hidden_parameter(&self, element: ElementRef<'_>) -> bool {
        match tag(element) {
            "tr" if has_class(element, "t-par") => {
                let names = element.child_elements().next().map(line).unwrap_or_default();
                names.split(',').all(|name| self.is_hidden_name(name.trim()))
            }
            "tr" if has_class(element, "t-par-req") => self.opens_with_hidden_name(element),
            "p" => self.introduces_hidden_overloads(element),
            "ul" => element
                .prev_siblings()
                .find_map(ElementRef::wrap)
                .is_some_and(|above| tag(above) == "p" && self.introduces_hidden_overloads(above)),
            "h3" => self.heads_only_hidden_overloads(element),
            _ => false,
        }
    }

    /// "The overloads with a template parameter named `ExecutionPolicy` report errors as follows:"
    fn introduces_hidden_overloads(&self, paragraph: ElementRef<'_>) -> bool {
        let start = paragraph.text().next().unwrap_or_default().trim_start();
        start.starts_with("The overload") && self.opens_with_hidden_name(paragraph)
    }

    fn heads_only_hidden_overloads(&self, heading: ElementRef<'_>) -> bool {
        let below = heading.next_siblings().filter_map(ElementRef::wrap);
        let mut section = below.take_while(|it| tag(*it) != "h3").peekable();
        section.peek().is_some() && section.all(|it| self.describes_hidden_parameter(it))
    }

    fn opens_with_hidden_name(&self, element: ElementRef<'_>) -> bool {
        let code = element.descendent_elements().find(|it| tag(*it) == "code").map(line);
        code.is_some_and(|code| code.split(',').all(|name| self.is_hidden_name(name.trim())))
    }

    fn is_hidden_name(&self, name: &str) -> bool {
        let mut users = self.declarations.iter().filter(|it| it.mentions(name)).peekable();
        !name.is_empty()
            && users.peek().is_some()
            && users.all(|it| it.exclusion.is_some())
            && self.absence().is_none()
    }
}
