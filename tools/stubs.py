"""Writes the stubs of `scatfact` and `scatfact.paper`. Run it after a public signature has changed.

A result's words follow the arguments: str, bytes, or tuples of letters. One signature cannot say that, so
each function whose result holds words gets an overload for each kind, made from its own annotations.
"""

import ast
import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, get_overloads

PACKAGES = ("scatfact", "scatfact.paper")
HEAD = """\
# Written by tools/stubs.py. Do not edit.
# A str is also a sequence of letters, so the overloads overlap on purpose: the first that fits holds.
# mypy: disable-error-code="overload-overlap"
"""
IMPORTS = {
    "collections": "Counter",
    "collections.abc": "Hashable Iterable Iterator Sequence",
    "random": "Random",
    "typing": "Any SupportsIndex overload",
    "scatfact.alignment_rules": "FreeEnds",
    "scatfact.arches": "AlphaBetaFactorization ArchFactorization",
    "scatfact.limits": "Limits",
    "scatfact.words": "Letter WordLike",
}
# The type of an argument, and of the words that it gives.
KINDS = {"str": "str", "bytes | bytearray": "bytes", "Sequence[Letter]": "tuple[Letter, ...]"}
ANY_WORD, TEXT = "WordLike", "str | bytes | bytearray"
ARGUMENT = re.compile(r"\b(WordLike|WordOrSet)\b")
HOLDER = re.compile(r"\b(WordSet|Alignments|Intersection|\w+Factorization)\b(?!\[)")
RESULT = re.compile(r"\b(Word|Any)\b")
ALIASES = {"Cell": "tuple[tuple[Word, Word], ...]"}
NONE_ONLY_WITH = {"alignments": "max_edits"}  # the result is not None unless this is given


def definition(function: Any) -> ast.FunctionDef:
    node = ast.parse(inspect.getsource(function)).body[0]
    assert isinstance(node, ast.FunctionDef)
    node.decorator_list, node.body = [], [ast.Expr(ast.Constant(...))]
    return node


def word_parameters(node: ast.FunctionDef) -> list[ast.arg]:
    parameters = [*node.args.args, *filter(None, [node.args.vararg])]
    return [p for p in parameters if p.arg != "alphabet" and ARGUMENT.search(ast.unparse(p.annotation))]


def typed(function: Any, first: str, others: str, word: str) -> str:
    """The signature with these types for the first word, for the other words, and for those of the result."""
    node = definition(function)
    for index, parameter in enumerate(word_parameters(node)):
        kind = others if index else first
        as_set = kind if kind == TEXT else f"{kind} | WordSet[{word}]"
        text = ast.unparse(parameter.annotation).replace("WordLike", kind).replace("WordOrSet", as_set)
        parameter.annotation = ast.Name(text)
    node.returns = ast.Name(RESULT.sub(word, result_of(function)))
    return " ".join(ast.unparse(node).split())


def result_of(function: Any) -> str:
    text = HOLDER.sub(r"\1[Word]", ast.unparse(definition(function).returns))
    return re.sub(r"\w+", lambda name: ALIASES.get(name[0], name[0]), text)


def overloads(function: Any) -> Iterator[str]:
    cases = [(kind, kind, word) for kind, word in KINDS.items()]
    if len(word_parameters(definition(function))) > 1:  # beside another kind, the letters decide
        cases.insert(2, (TEXT, ANY_WORD, "Any"))
    for case in [*cases, (ANY_WORD, ANY_WORD, "Any")]:
        signature = typed(function, *case)
        if name := NONE_ONLY_WITH.get(function.__name__):
            yield re.sub(rf"{name}: [^=]+", f"{name}: None", signature).replace(" | None: ...", ": ...")
        yield signature


def needs_overloads(value: object) -> bool:
    if not inspect.isfunction(value) or get_overloads(value):
        return False
    return bool(word_parameters(definition(value)) and RESULT.search(result_of(value)))


def stub(package: ModuleType) -> str:
    values = {name: getattr(package, name) for name in package.__all__}
    overloaded = [name for name, value in values.items() if needs_overloads(value)]
    body = "".join(f"@overload\n{line}\n" for name in overloaded for line in overloads(values[name]))
    imported = {
        module: [name for name in names.split() if name not in values and re.search(rf"\b{name}\b", body)]
        for module, names in IMPORTS.items()
    }
    for name in sorted(values.keys() - overloaded):
        home = getattr(package, "_HOMES", {}).get(name)
        imported.setdefault(f"scatfact.{home}" if home else values[name].__module__, []).append(name)
    head = "".join(f"from {home} import {', '.join(names)}\n" for home, names in imported.items() if names)
    if package.__name__ == "scatfact":
        head += "".join(f"from scatfact import {name} as {name}\n" for name in package._SUBPACKAGES)
        head += "__version__: str\n"
    return f"{HEAD}{head}__all__ = {package.__all__}\n\n{body}"


if __name__ == "__main__":
    for name in PACKAGES:
        path = Path(__file__).parents[1].joinpath("src", *name.split("."), "__init__.pyi")
        path.write_text(stub(import_module(name)), encoding="utf-8", newline="\n")
