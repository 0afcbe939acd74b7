"""Prints every public docstring of some packages, as Python gives it at run time.

Each line is a JSON array: the name, the signature or null, and the docstring.
"""

import contextlib
import importlib
import inspect
import json
import pkgutil
import sys
import warnings

LIBRARIES = """numpy pandas matplotlib scipy sklearn django flask fastapi starlette litestar
requests httpx httpcore aiohttp sqlalchemy pydantic attrs redis lxml bs4 click rich"""
# These act on import, or are no interface.
LEFT_OUT = """antigravity this idlelib turtledemo test tests testing conftest setup f2py
lib2to3 externals backends"""

seen = set()


def is_public(name):
    return not name.startswith("_") and name not in LEFT_OUT.split()


def modules(name):
    folders = []
    # A module may need another platform, an optional dependency or Django's settings.
    with contextlib.suppress(Exception):
        module = importlib.import_module(name)
        yield name, module
        folders = getattr(module, "__path__", [])
    for child in pkgutil.iter_modules(folders):
        if is_public(child.name):
            yield from modules(f"{name}.{child.name}")


def members(holder):
    for name in filter(is_public, dir(holder)):
        with contextlib.suppress(Exception):
            member = getattr(holder, name)
            if not inspect.ismodule(member):
                yield name, member


def report(name, target, out):
    text = getattr(target, "__doc__", None)
    if not isinstance(text, str) or not text.strip() or text in seen:
        return
    seen.add(text)
    signature = None
    with contextlib.suppress(Exception):
        signature = str(inspect.signature(target))
    row = [name, signature, text.encode(errors="replace").decode()]
    print(json.dumps(row), file=out)


def main():
    warnings.simplefilter("ignore")
    out, sys.stdout = sys.stdout, sys.stderr
    for package in filter(
        is_public, [*sorted(sys.stdlib_module_names), *LIBRARIES.split()]
    ):
        for module_name, module in modules(package):
            report(module_name, module, out)
            for name, member in members(module):
                report(f"{module_name}.{name}", member, out)
                for inner, target in members(member) if inspect.isclass(member) else ():
                    report(f"{module_name}.{name}.{inner}", target, out)


main()
