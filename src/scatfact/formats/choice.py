"""The words of a file, and the one of them that @FILE:ID chooses."""

from __future__ import annotations

from scatfact.errors import InputError, Option
from scatfact.formats.advice import Part, first_word
from scatfact.formats.records import Words
from scatfact.formats.streams.text import TextFile
from scatfact.words import brief


def chosen(file: TextFile, found: Words, choice: str) -> Words:
    """Only the word that has this id, or else this number."""
    index = _index(file, found, choice)
    return Words._make(column[index : index + 1] for column in found)


def how_to_choose(file: TextFile, found: Words) -> list[Part]:
    by_number: list[Part] = [f"by its number from 1 to {len(found.words)}, as in ", first_word(file.path)]
    if not any(found.ids):
        return ["choose one ", *by_number]
    by_id = Option("record=ID", "@FILE:ID")
    return ["choose one with ", by_id, f" (the first id is {brief(found.ids[0], 60)}) or ", *by_number]


def _index(file: TextFile, found: Words, choice: str) -> int:
    named = [index for index, name in enumerate(found.ids) if name == choice]
    number = choice.removeprefix("#")
    if not named and number.isdecimal() and len(number) < 10 and 1 <= int(number) <= len(found.words):
        return int(number) - 1
    # An accession is enough for an id such as gi|2765658|emb|Z78533.1|CIZ78533.
    named = named or [index for index, name in enumerate(found.ids) if choice in name.split("|")]
    if not named:
        advice = how_to_choose(file, found) if found.words else ["it is empty"]
        raise InputError.of(
            f"{file.name} has no {'record' if found.ids else 'word'} {brief(choice)}; ", *advice
        )
    if len({found.words[index] for index in named}) > 1:
        numbers = ", ".join(f"#{index + 1}" for index in named[:5]) + ", ..." * (len(named) > 5)
        raise InputError.of(
            f"{file.name} has different records named {brief(choice)} ({numbers}); "
            "choose one by its number, as in ",
            Option(f"record={named[0] + 1}", f"'@{file.path}:#{named[0] + 1}'"),
        )
    return named[0]
