"""The options that make the events of a log the letters of a word."""

from __future__ import annotations

import re
from collections.abc import Sequence

import click

from scatfact.cli.options import Decorator, at_most_one, typed
from scatfact.cli.output import note
from scatfact.formats.events import NUMBERS, EventRule


def _last_key(_context: click.Context, _parameter: click.Parameter, keys: Sequence[str]) -> str | None:
    if len(keys) > 1:
        note("only the last --key counts; to leave out several parts of a line, repeat --mask")
    return keys[-1] if keys else None


LOG_OPTIONS: dict[str, Decorator] = {
    "lines": click.option("--lines", is_flag=True, help="Each line of a file is one letter."),
    "key": click.option(
        "--key",
        metavar="REGEX",
        multiple=True,
        callback=_last_key,
        help="Of a line or a cell, compare only the first group, or the match.",
    ),
    "masks": click.option(
        "--mask",
        "masks",
        metavar="REGEX",
        multiple=True,
        help="Of a line or a cell, do not compare what this matches. Repeatable.",
    ),
    "mask_numbers": click.option(
        "--mask-numbers",
        is_flag=True,
        help="Mask each run of non-space characters that has a digit: times, ids, addresses.",
    ),
    "columns": click.option(
        "--column",
        "columns",
        metavar="NAME",
        multiple=True,
        help="Files are tables or JSON lines, and a letter is this column or field. Repeatable.",
    ),
}


def event_rule(
    tokens: bool,
    separator: str | None,
    *,
    lines: bool = False,
    key: str | None = None,
    masks: Sequence[str] = (),
    mask_numbers: bool = False,
    columns: Sequence[str] = (),
) -> EventRule | None:
    """What the options say of events, or `None` if the words are no logs."""
    given = {"lines": lines, "key": key is not None, "mask": bool(masks), "mask_numbers": mask_numbers}
    at_most_one(tokens=tokens, column=bool(columns))
    for name, is_given in given.items():
        at_most_one(tokens=tokens, **{name: is_given})
        if not columns:  # beside a table, a separator serves the words that are typed
            at_most_one(separator=separator, **{name: is_given})
    if not (columns or any(given.values())):
        return None
    rule = EventRule(
        tuple(dict.fromkeys(_filled(name, "--column") for name in columns)),
        None if key is None else _compiled(key, "--key"),
        tuple(_compiled(mask, "--mask") for mask in [*masks, *[NUMBERS] * mask_numbers]),
    )
    if rule.key and rule.key.groups > 1:
        note(
            f"--key has {rule.key.groups} groups, and only the first is compared; "
            "write the others as (?:...), or leave out several parts with --mask"
        )
    return rule


def _filled(text: str, option: str) -> str:
    if not text:
        raise click.BadParameter("it must not be empty.", param_hint=f"'{option}'")
    return typed(text)


def _compiled(pattern: str, option: str) -> re.Pattern[str]:
    try:
        return re.compile(_filled(pattern, option))
    except (re.error, OverflowError, RecursionError) as error:
        raise click.BadParameter(f"it is no regular expression: {error}.", param_hint=f"'{option}'") from None
