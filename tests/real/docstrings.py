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
requests httpx httpcore aiohttp sqlalchemy pydantic attrs redis lxml bs4 click rich""".split()
# These act on import, or are no interface.
LEFT_OUT = """antigravity this idlelib turtledemo test tests testing conftest setup f2py
lib2to3 externals backends""".split()

seen = set()


def is_public(name):
    return not name.startswith("_") and name not in LEFT_OUT


def modules(name):
    try:
        module = importlib.import_module(name)
        folders = getattr(module, "__path__", [])
    except (
        Exception
    ):  # It needs another platform, an optional dependency or Django's settings.
        return
    yield name, module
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
    for package in filter(is_public, [*sorted(sys.stdlib_module_names), *LIBRARIES]):
        for module_name, module in modules(package):
            report(module_name, module, out)
            for name, member in members(module):
                report(f"{module_name}.{name}", member, out)
                for inner, target in members(member) if inspect.isclass(member) else ():
                    report(f"{module_name}.{name}.{inner}", target, out)


main()
