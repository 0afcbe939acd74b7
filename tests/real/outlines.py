"""Prints, as JSON lines, the definitions that Python's own parser finds in each file of a folder."""

import ast
import json
import sys
import warnings
from pathlib import Path

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def outline(node, scopes):
    for field in ("body", "handlers", "cases", "orelse", "finalbody"):
        for child in getattr(node, field, []):
            if not isinstance(child, DEFINITIONS):
                yield from outline(child, scopes)
                continue
            names = []
            if own := getattr(child, "args", None):
                every = [*own.posonlyargs, *own.args, own.vararg, *own.kwonlyargs, own.kwarg]
                names = [parameter.arg for parameter in every if parameter]
            inner = [*scopes, child.name]
            yield f"{child.lineno} {'.'.join(inner)}({','.join(names)})"
            yield from outline(child, inner)


warnings.simplefilter("ignore")
root = Path(sys.argv[1] if sys.argv[1:] else Path(ast.__file__).parent)
for path in sorted([*root.rglob("*.py"), *root.rglob("*.pyi")]):
    if "site-packages" in path.relative_to(root).parts:
        continue
    try:
        tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError, RecursionError):
        continue  # Broken on purpose, or for another version of Python.
    print(json.dumps([str(path), list(outline(tree, []))]))
