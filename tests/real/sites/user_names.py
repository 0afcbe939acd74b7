"""Finds the names by which users reach documented symbols, by importing them.

Reads an inventory's entries as JSON. Prints an even sample of its public symbols: a module to
import from, the expression to hover, and every location that documents this very object.
"""

import functools
import importlib
import inspect
import json
import sys
import warnings

NOT_FOR_IMPORT = {"antigravity", "idlelib", "test", "this", "turtle", "turtledemo"}


@functools.cache
def load(name):
    try:
        return importlib.import_module(name)
    except Exception:  # noqa: BLE001 (an import may raise anything)
        return None


def user_name(documented):
    """The shortest import of the same object, and the attributes to follow from there."""
    parts = documented.split(".")
    if parts[0] in NOT_FOR_IMPORT or any(part.startswith("_") for part in parts):
        return None
    modules = [".".join(parts[:end]) for end in range(1, len(parts))]
    modules = [name for name in modules if load(name)] or ["builtins"]
    attributes = (
        parts if modules == ["builtins"] else parts[modules[-1].count(".") + 1 :]
    )
    try:
        top = value = getattr(load(modules[-1]), attributes[0])
        for attribute in attributes[1:]:
            value = getattr(value, attribute)
    except Exception:  # noqa: BLE001 (so may a descriptor)
        return None
    if not callable(top):
        modules = modules[-1:]
    module = next(
        name for name in modules if getattr(load(name), attributes[0], None) is top
    )
    identity = (
        id(top)
        if inspect.isclass(top) or inspect.isroutine(top)
        else (module, attributes[0])
    )
    return module, ".".join(attributes), (identity, *attributes[1:])


def main():
    warnings.simplefilter("ignore")
    entries = [entry for entry in json.load(sys.stdin) if entry[1].startswith("py:")]
    if any(name == "django.db.models.Model" for name, _, _ in entries):
        apps = [
            "admin",
            "auth",
            "contenttypes",
            "flatpages",
            "redirects",
            "sessions",
            "sites",
        ]
        installed = [f"django.contrib.{app}" for app in apps]
        load("django.conf").settings.configure(
            INSTALLED_APPS=installed, SECRET_KEY="unused"
        )
        load("django").setup()
    identities, locations = {}, {}
    for name, role, location in entries:
        found = role != "py:module" and user_name(name)
        if found:
            identities[found[:2]] = found[2]
            locations.setdefault(found[2], []).append(location)
    symbols = [
        (*name, locations[identity]) for name, identity in sorted(identities.items())
    ]
    step = max(1, len(symbols) // int(sys.argv[1]))
    json.dump(symbols[::step], sys.stdout)


main()
