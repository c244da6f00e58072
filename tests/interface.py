"""Describes the public interface. `python tests/interface.py` adds what is new to the fixture."""

import dataclasses
import inspect
import json
from importlib import import_module
from pathlib import Path

from scatfact.cli.app import COMMANDS, app

FIXTURE = Path(__file__).parent / "fixtures" / "interface.json"
PACKAGES = ["scatfact", "scatfact.paper", "scatfact.paper.claims", "scatfact.render", "scatfact.research"]
MARKS = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**", "KEYWORD_ONLY": "keyword "}


def parameters(function):
    """Such as ["w", "u", "keyword limits=None"]."""
    return [
        MARKS.get(p.kind.name, "") + p.name + ("" if p.default is p.empty else f"={p.default!r}")
        for p in inspect.signature(function).parameters.values()
    ]


def members(cls):
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    own = [base for base in cls.__mro__ if base.__module__.startswith("scatfact")]
    return sorted({name for name in [*fields, *(n for base in own for n in vars(base))] if name[0] != "_"})


def described(name):
    """The parameters of "module:function" or "module:Class.member", or the flags of "$ command"."""
    if name.startswith("$"):
        options = app.get_command(None, name[2:]).params
        return sorted(flag for option in options for flag in option.opts if flag[0] == "-")
    owner, _, member = name.partition(":")[2].partition(".")
    value = getattr(import_module(name.partition(":")[0]), owner)
    if member:
        assert member in members(value), name
        return parameters(method) if inspect.isroutine(method := getattr(value, member, None)) else []
    is_callable = inspect.isfunction(value) or (inspect.isclass(value) and not issubclass(value, Exception))
    return parameters(value) if is_callable else []


def current():
    names = [f"$ {command}" for command in COMMANDS]
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}:{name}"
            names.append(path)
            if inspect.isfunction(value) or inspect.isclass(value):
                names.append(f"{value.__module__}:{name}")
            if inspect.isclass(value):
                names += [f"{path}.{member}" for member in members(value)]
    return {name: described(name) for name in names}


def keeps(name, old, new):
    """Whether every call that fitted the old parameters fits the new ones."""
    if name.startswith("$"):
        return set(old) <= set(new)
    positional = [p for p in old if not p.startswith(("keyword", "**"))]
    optional = all("=" in p or p[0] == "*" for p in set(new) - set(old))
    return new[: len(positional)] == positional and set(old) <= set(new) and optional


def recorded():
    return json.loads(FIXTURE.read_text()) if FIXTURE.exists() else {}


if __name__ == "__main__":
    old = recorded()
    merged = old | {name: new for name, new in current().items() if keeps(name, old.get(name, new), new)}
    lines = [f"{json.dumps(name)}: {json.dumps(merged[name])}" for name in sorted(merged)]
    FIXTURE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
