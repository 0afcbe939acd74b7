//! Options and symbols that only Django's, Python's and pygame's real manuals describe.

use serde_json::json;

use crate::fixtures::installed;
use crate::support::{Project, marked};

#[track_caller]
fn check(environment: &str, fixture: &str) {
    let project = Project::new(fixture);
    let site = |name, folder| json!({ "name": name, "baseUrl": installed(folder) });
    let mut server = project.server_with(json!({
        "pythonPath": installed(environment),
        "customLibraries": [
            site("django", "/usr/share/doc/python-django-doc/html"),
            site("python", "python-3.11-docs"),
        ],
    }));
    marked::check_after_imports(&project, &mut server);
}

#[test]
fn djangos_options_and_lookups() {
    check(
        "libraries",
        "from django import forms
from django.contrib import admin
from django.db import models
class Shelf(models.Model):
    year = models.IntegerField()
class Cup(models.Model):
    name = models.CharField(
        blank=  #=> allowed to be blank && #django.db.models.Field.blank
        True, max_length=  #=> maximum length && #django.db.models.CharField.max_length
        9)
    shelf = models.ForeignKey(Shelf, models.PROTECT  #=> Prevent deletion
    )
    class Meta:
        ordering = []  #=> default ordering for the object
class Other:
    class Meta:
        ordering = []  #=> !default ordering
class CupAdmin(admin.ModelAdmin):
    list_display = []  #=> which fields are displayed
forms.CharField(required=  #=> assumes the value is required && #django.forms.Field.required
    False)
Cup.objects.filter(name__icontains='')  #=> Case-insensitive containment && CharField
Cup.objects.filter(shelf__year='')  #=> IntegerField && !fieldlookup
models.Q(name__startswith='')  #=> Case-sensitive starts-with
dict(name__icontains='')  #=> !containment
",
    );
}

#[test]
fn djangos_settings() {
    check(
        "libraries",
        "INSTALLED_APPS = []
SECURE_HSTS_SECONDS = ''  #=> Strict Transport Security && std-setting-SECURE_HSTS_SECONDS
SHOP_NAME = ''  #=> !std-setting
",
    );
}

#[test]
fn the_sections_on_argparses_parameters() {
    check(
        "libraries",
        "import argparse
argparse.ArgumentParser().add_argument(nargs='')  #=> should be consumed && a single action
argparse.ArgumentParser(exit_on_error='')  #=> exit
",
    );
}

#[test]
fn the_manual_in_pygames_wheel() {
    check(
        "pygame",
        "import pygame
pygame.time.Clock().tick  #=> once per frame && !-> milliseconds
pygame.Surface  #=> represent any image && !draw one image onto another
",
    );
}

#[test]
fn a_keyword_that_the_manual_describes_under_another_name() {
    check(
        "libraries",
        "import csv, logging
csv.reader([], delimiter=  #=> used to separate fields
    ';')
csv.DictWriter([], [], quotechar=  #=> used to quote fields
    '|')
logging.getLogger().info('', extra=  #=> can be used to pass a dictionary
    {})
",
    );
}
