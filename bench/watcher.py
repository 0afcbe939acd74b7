"""Runs code so that each attribute read records the docstring of what it really reached."""

import ast
import builtins
import contextlib
import inspect
from collections.abc import Callable
from types import CodeType, ModuleType

from cases import Case, Site, first_words

HOOK = "_see_"


class Watcher:
    def __init__(self) -> None:
        self._sites: list[Site] = []
        self._seen: dict[int, dict[int, list[str]]] = {}
        """For each site, the words found on each type of receiver."""
        setattr(builtins, HOOK, self._see)

    def compile(self, path: str, text: str) -> CodeType:
        tree = ast.parse(text)
        _Rewriter(path, text, self._sites).visit(tree)
        return compile(ast.fix_missing_locations(tree), path, "exec", dont_inherit=True)

    def harvest(self, suite: str, library_of: Callable[[str], str]) -> list[Case]:
        """Cases from the sites that saw exactly one docstring, one for each file and name."""
        cases: dict[tuple[str, str], Case] = {}
        for number, found in self._seen.items():
            truths = {tuple(words) for words in found.values()}
            if len(truths) == 1 and (words := list(truths.pop())):
                site = self._sites[number]
                library = library_of(site["file"])
                case: Case = {
                    "suite": suite,
                    "library": library,
                    **site,
                    "words": words,
                }
                cases.setdefault((site["file"], site["name"]), case)
        self._seen.clear()
        return list(cases.values())

    def _see(self, value: object, site: int) -> object:
        # `isinstance` would read `__class__`, which wakes lazy proxies.
        owner = value if issubclass(type(value), type) else type(value)
        found = self._seen.setdefault(site, {})
        if id(owner) not in found and not issubclass(type(value), (ModuleType, super)):
            found[id(owner)] = []
            with contextlib.suppress(Exception):
                member = getattr(owner, self._sites[site]["name"])
                if _has_own_docstring(member):
                    found[id(owner)] = first_words(member)
        return value


class _Rewriter(ast.NodeTransformer):
    """Turns `value.name` into `_see_(value, site).name`."""

    def __init__(self, path: str, text: str, sites: list[Site]) -> None:
        self._path, self._lines, self._sites = path, text.split("\n"), sites

    def visit(self, node: ast.AST) -> ast.AST:
        if isinstance(node, (ast.MatchValue, ast.MatchClass, ast.arg)):
            return node
        self.generic_visit(node)
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Load):
            self._watch(node)
        return node

    def _watch(self, node: ast.Attribute) -> None:
        assert node.end_lineno and node.end_col_offset
        line, start = node.end_lineno - 1, node.end_col_offset - len(node.attr)
        text = self._lines[line]
        if (
            not text.isascii()
            or not text.startswith(node.attr, start)
            or node.attr[:2] == "__"
        ):
            return
        arguments = [node.value, ast.Constant(len(self._sites))]
        self._sites.append(
            Site(file=self._path, line=line, character=start, name=node.attr)
        )
        call = ast.Call(ast.Name(HOOK, ast.Load()), arguments, [])
        node.value = ast.copy_location(call, node.value)


def _has_own_docstring(member: object) -> bool:
    """A plain value only has the docstring of its type."""
    is_definition = (
        callable(member)
        or isinstance(member, (property, ModuleType))
        or hasattr(member, "__get__")
    )
    return is_definition and (
        inspect.isroutine(member) or member.__doc__ != type(member).__doc__
    )
