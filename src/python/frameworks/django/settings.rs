//! The project's settings module, which is read and never run, and Django's defaults behind it.

use super::PACKAGE;
use crate::card::Card;
use crate::python::describe::{Describer, one_line};
use crate::python::environment::{Origin, PytestConfig};
use crate::python::infer::{Definition, File, Inference, Member, Site, Type};
use crate::python::syntax::{Quoted, TokenKind};

const VARIABLE: &str = "DJANGO_SETTINGS_MODULE";
const DEFAULTS: &str = "django.conf.global_settings";
/// Documented settings that have no default.
const WITHOUT_DEFAULT: [&str; 2] = ["ROOT_URLCONF", "SITE_ID"];
/// A longer default is left out of a card.
const MAX_VALUE_LENGTH: usize = 80;

/// What `settings.NAME` reads.
pub fn setting<'a>(resolver: &Inference<'a>, name: &'a str) -> Option<Member<'a>> {
    let in_file = |file: Option<File<'a>>| {
        let definitions = resolver.top_level(file?, name);
        let home = definitions.first()?.site().map_or(file?, |site| site.file).module;
        Some(Member { definitions, receiver: Type::Module(home), owner: None })
    };
    is_setting_name(name)
        .then(|| in_file(project_settings(resolver)).or_else(|| in_file(defaults(resolver))))?
}

/// A setting that is one string.
pub fn text<'a>(resolver: &Inference<'a>, name: &'a str) -> Option<&'a str> {
    match resolver.member_type(setting(resolver, name)?) {
        Type::Literal(_, text) => Some(text),
        _ => None,
    }
}

/// The packages in `INSTALLED_APPS`, and in the lists such as `LOCAL_APPS` that it is made of.
pub fn installed_apps<'a>(resolver: &Inference<'a>) -> Vec<&'a str> {
    let lists =
        setting(resolver, "INSTALLED_APPS").into_iter().flat_map(|member| member.definitions);
    let mut files: Vec<_> = lists.filter_map(|list| Some(list.site()?.file)).collect();
    files.dedup();
    let statements =
        files.into_iter().flat_map(|file| file.0.tree.in_scope(None).map(move |id| file.site(id)));
    let is_list = |site: &Site<'a>| {
        site.code().split([' ', '.', ':', '=']).next().is_some_and(|own| own.ends_with("APPS"))
    };
    // An app may be named by its configuration, as `shop.apps.ShopConfig`.
    let package = |entry: &'a str| match entry.rsplit_once('.') {
        Some((module, class)) if class.starts_with(char::is_uppercase) => {
            module.strip_suffix(".apps").unwrap_or(module)
        }
        _ => entry,
    };
    statements.filter(is_list).flat_map(strings_in).map(package).collect()
}

/// Gives one of Django's own settings its text, its default and its page.
pub fn amend_card<'a>(
    describer: &Describer<'_, 'a>,
    site: Site<'a>,
    name: &'a str,
    card: &mut Card,
) {
    let resolver = describer.semantics.inference();
    let is_own = site.file.module.origin == Origin::Workspace;
    if !is_setting_name(name) || !is_own && site.file.module.name != DEFAULTS {
        return;
    }
    let default = defaults(resolver).and_then(|file| resolver.top_level(file, name).last()?.site());
    if default.is_none() && !WITHOUT_DEFAULT.contains(&name)
        || is_own && !is_in_settings(resolver, site, name)
    {
        return;
    }
    let manual = describer.manual_entry(PACKAGE, Some("setting"), name, card);
    if manual.is_none() {
        describer.link_to_page(PACKAGE, &format!("ref/settings/#std-setting-{name}"), card);
    }
    // The manual's text says more than the comment in Django's source, and has the default too.
    if let Some(docs) = manual.filter(|docs| !docs.body.is_empty()) {
        return card.docs.merge(docs);
    }
    if default == Some(site) {
        describer.add_paragraphs(describer.comment_text(site).map_or("", |text| text.value), card);
    } else if let Some(default) = default {
        let text = describer.comment_text(default).map_or("", |text| text.value);
        let value = default.assigned_value().map(|value| one_line(default.file, value.span));
        let value = value.filter(|code| code.len() <= MAX_VALUE_LENGTH);
        describer.add_paragraphs(text, card);
        describer.add_paragraphs(
            &value.map(|code| format!("Django's default is `{code}`.")).unwrap_or_default(),
            card,
        );
    }
}

/// Whether an assignment is in the settings module, in one that it imports, or in one for another
/// deployment, such as `settings/production.py`.
fn is_in_settings<'a>(resolver: &Inference<'a>, site: Site<'a>, name: &'a str) -> bool {
    project_settings(resolver).is_some_and(|settings| {
        let sets = |name| resolver.top_level(site.file, name).iter().any(|own| own.is_variable());
        let is_read = resolver.top_level(settings, name).iter().any(|own| own.site() == Some(site));
        settings == site.file
            || is_read
            || sets("INSTALLED_APPS")
            || site.file.module.name().contains("settings")
    })
}

fn is_setting_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase)
}

fn defaults<'a>(resolver: &Inference<'a>) -> Option<File<'a>> {
    resolver.source(resolver.module(DEFAULTS)?)
}

/// The module that the nearest `manage.py` or pytest configuration names. Without one, that which
/// any other file names, or the nearest file with `INSTALLED_APPS`.
fn project_settings<'a>(resolver: &Inference<'a>) -> Option<File<'a>> {
    let document = resolver.document();
    let roots = &resolver.world.request.workspace;
    let above = document.path.into_iter().flat_map(|path| path.ancestors().skip(1));
    let inside = above
        .take_while(|folder| roots.is_empty() || roots.iter().any(|root| folder.starts_with(root)));
    let configured = inside.chain(roots.iter().map(|root| root.as_path())).find_map(|folder| {
        let manage =
            resolver.module_in(folder, "manage").and_then(|module| resolver.source(module));
        let for_tests = || {
            PytestConfig::files_in(folder)
                .for_each(|path| _ = resolver.world.recorder.watch(&path));
            Some(resolver.alloc_str(PytestConfig::in_folder(folder)?.list(VARIABLE).first()?))
        };
        let name = manage.and_then(named_in).or_else(for_tests)?;
        resolver.source(resolver.module_in(folder, name).or_else(|| resolver.users_module(name))?)
    });
    let named_elsewhere = || {
        let mut names = resolver.files_mentioning(VARIABLE, document).filter_map(named_in);
        names.find_map(|name| resolver.source(resolver.users_module(name)?))
    };
    let lists_apps = |file: &File<'a>| {
        matches!(resolver.top_level(*file, "INSTALLED_APPS"), [Definition::Variable(..), ..])
    };
    let by_content = || resolver.files_mentioning("INSTALLED_APPS", document).find(lists_apps);
    // A package of settings may leave the choice of a module to the environment.
    let has_settings = |file: &File<'a>| file.tree.children(None).next().is_some();
    configured
        .filter(has_settings)
        .or_else(named_elsewhere)
        .filter(has_settings)
        .or_else(by_content)
}

/// The string after `"DJANGO_SETTINGS_MODULE"`, as in `os.environ.setdefault(…)`.
fn named_in(file: File<'_>) -> Option<&str> {
    let tree = file.0.tree;
    tree.text().match_indices(VARIABLE).find_map(|(offset, _)| {
        let strings = strings_in(file.site(tree.statement_at(offset)?));
        strings.skip_while(|own| *own != VARIABLE).find(|own| *own != VARIABLE)
    })
}

fn strings_in(site: Site<'_>) -> impl Iterator<Item = &str> {
    let tokens = site.tree().tokens(site.statement().span).into_iter();
    let strings = tokens.filter(|token| token.kind == TokenKind::String);
    strings.map(move |token| site.file.slice(Quoted::of(site.tree().text(), token.span).content))
}
