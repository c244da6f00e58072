"""Options that several commands share, each group handed to the command as one value."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import click

from scatfact.cli.output import Output, note
from scatfact.limits import MOST_THREADS, Limits, RunningLimits
from scatfact.limits.timer import enforced
from scatfact.system import expanded

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]


def option_group(name: str, build: Callable[..., object], **options: Decorator) -> Decorator:
    """Add click options to a command, and pass it `build(**their values)` as the argument `name`."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def with_group(**arguments: Any) -> Any:
            group = build(**{key: arguments.pop(key) for key in options})
            return command(**arguments, **{name: group})

        decorated: Callable[..., Any] = with_group
        for option in reversed(options.values()):
            decorated = option(decorated)
        return decorated

    return decorate


def at_most_one(**given: object) -> None:
    """Refuse options that exclude each other."""
    if len(names := _flags(given)) > 1:
        raise click.UsageError(f"{' and '.join(names)} cannot be combined.")


def note_unused(mode: str, **given: object) -> None:
    """Say which of these options mean nothing beside `mode`, such as another option."""
    if names := _flags(given):
        note(f"{mode} makes no use of {' or '.join(names)}")


def _flags(given: dict[str, object]) -> list[str]:
    return [
        f"--{key.replace('_', '-')}"
        for key, value in given.items()
        if value is not None and value is not False
    ]


def typed(argument: str, *, compose: bool = True) -> str:
    """An argument as a file would give the same text."""
    # Under an ASCII locale, Python hands over the bytes of UTF-8 one by one.
    text = argument.encode(errors="surrogateescape").decode(errors="surrogateescape")
    return unicodedata.normalize("NFC", text) if compose else text


def note_if_length(arguments: Sequence[str]) -> None:
    """Doubt a last word that is a number, and has a digit that no word before it has."""
    *others, last = arguments
    if others and re.fullmatch(r"[1-9]\d{0,3}", last) and not set(last) <= set("".join(others)):
        note(f"{last} is taken as a word; if it is the length, write --length {last}")


def file_arguments(_context: click.Context, _parameter: click.Parameter, given: Sequence[str]) -> list[str]:
    """The callback of arguments that name several files."""
    return [path for pattern in given for path in expanded(pattern)]


def _parse_bytes(_context: click.Context, _parameter: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) ?(?:([KMGT])I?)?B?", text.strip().upper())
    if not match or not float(match[1]):
        raise click.BadParameter(f"{text!r} is not a size such as 500M or 2G.")
    return float(match[1]) * float(1024 ** " KMGT".index(match[2] or " "))


json_option: Decorator = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def _limits(*, memory: float | None, seconds: float | None, threads: int | None = None) -> RunningLimits:
    if seconds is not None and not seconds > 0:
        raise click.BadParameter(
            f"{seconds:g} is not a positive number of seconds.", param_hint="'--timeout'"
        )
    return RunningLimits(Limits(memory=memory, seconds=seconds, threads=threads), in_command=True)


def _start_clock(**stated: Any) -> RunningLimits:
    limits = _limits(**stated)
    click.get_current_context().with_resource(enforced(limits))
    return limits


_LIMIT_OPTIONS: dict[str, Decorator] = {
    "memory": click.option(
        "--max-memory",
        "memory",
        metavar="SIZE",
        callback=_parse_bytes,
        help="Stop past this much memory, such as 2G.  [default: half of what is free]",
    ),
    "seconds": click.option(
        "--timeout", "seconds", type=float, metavar="SECONDS", help="Stop past this time."
    ),
}
limit_options = option_group("limits", _start_clock, **_LIMIT_OPTIONS)
row_limit_options = option_group("limits", _limits, **_LIMIT_OPTIONS)  # each row starts a clock of its own
threaded_limit_options = option_group(
    "limits",
    _start_clock,
    **_LIMIT_OPTIONS,
    threads=click.option(
        "-j",
        "--jobs",
        "threads",
        type=click.IntRange(1, MOST_THREADS),
        metavar="N",
        help="Work on at most N cores.  [default: all]",
    ),
)


def _output(**given: Any) -> Output:
    output = Output(**given)
    at_most_one(count=output.count, limit=output.limit, all=output.everything)
    if output.export is not None:
        from scatfact.formats.exports import export_format

        export_format(output.export)  # a name is refused before the work, which may be long
    return output


_export_option = click.option(
    "--export",
    metavar="FILE",
    help="Save the automaton in place of the list: .att for @@FILE and foma, .dot for Graphviz, or .pickle.",
)
_LIST_OPTIONS: dict[str, Decorator] = {
    "count": click.option("--count", is_flag=True, help="Print only how many there are."),
    "limit": click.option("--limit", type=click.IntRange(min=0), metavar="N", help="Print only the first N."),
    "everything": click.option("--all", "everything", is_flag=True, help="Print all, however many."),
    "as_json": json_option,
}
output_options = option_group("output", _output, **_LIST_OPTIONS)
set_output_options = option_group("output", _output, export=_export_option, **_LIST_OPTIONS)
