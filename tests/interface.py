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


def current():
    """For each name, its parameters; for each command, its flags."""
    found = {}
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}:{name}"
            if inspect.isfunction(value) or (inspect.isclass(value) and not issubclass(value, Exception)):
                found[path] = found[f"{value.__module__}:{name}"] = parameters(value)
            else:
                found[path] = []
            for member in members(value) if inspect.isclass(value) else []:
                method = getattr(value, member, None)
                found[f"{path}.{member}"] = parameters(method) if inspect.isroutine(method) else []
    for name in COMMANDS:
        options = app.get_command(None, name).params
        found[f"$ {name}"] = sorted(flag for option in options for flag in option.opts if flag[0] == "-")
    return found


def keeps(name, old, new):
    """Whether every call that fitted the old parameters fits the new ones."""
    if name.startswith("$"):
        return set(old) <= set(new)
    positional = [p for p in old if not p.startswith("keyword")]
    optional = all("=" in p or p[0] == "*" for p in set(new) - set(old))
    return new[: len(positional)] == positional and set(old) <= set(new) and optional


def recorded():
    return json.loads(FIXTURE.read_text()) if FIXTURE.exists() else {}


if __name__ == "__main__":
    old = recorded()
    merged = old | {name: new for name, new in current().items() if keeps(name, old.get(name, new), new)}
    lines = [f"{json.dumps(name)}: {json.dumps(merged[name])}" for name in sorted(merged)]
    FIXTURE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
