"""The finite computation in the proof that |C(w,u)| ≤ 3^(|w|/3) on every alphabet.

docs/bound.md has the proof, and defines views, rivals and the operator T. This file uses whole numbers
only, and nothing else of scatfact. `python -m scatfact.research.growth` repeats the computation.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

W_AHEAD, U_AHEAD = 5, 4  # how many letters of w and of u a view shows
EXACT_STEPS = 18  # rounding up starts here, where the numbers are large enough to bear it
_MOST_ROUNDS = 100


class View(NamedTuple):
    """What a walk has before it: the next letters x of w and y of u, and the leads of its rivals."""

    x: tuple[int, ...]
    y: tuple[int, ...]
    leads: tuple[int, ...]


def renamed(x: Iterable[Hashable], y: Iterable[Hashable], leads: Iterable[int]) -> View:
    """The view with its letters numbered in the order of their first occurrence."""
    names: dict[Hashable, int] = {}
    return View(
        tuple([names.setdefault(letter, len(names)) for letter in x]),
        tuple([names.setdefault(letter, len(names)) for letter in y]),
        tuple(leads),
    )


def first_views() -> list[View]:
    """Every view without rivals: one for each way in which its letters can be equal or differ."""
    words: list[tuple[int, ...]] = [()]
    for _ in range(W_AHEAD + U_AHEAD):
        words = [(*word, letter) for word in words for letter in _old_or_new(word)]
    return [View(word[:W_AHEAD], word[W_AHEAD:], ()) for word in words]


def _old_or_new(letters: tuple[int, ...]) -> range:
    return range(len(set(letters)) + 1)


def moves(view: View) -> Iterator[tuple[View, list[View]]]:
    """For each further letter of w: the view after keeping, and those that deleting can lead to."""
    x, y, leads = view
    reached = {0, *leads}
    for lead in range(U_AHEAD):
        if lead in reached and x[lead] == y[lead]:
            reached.add(lead + 1)
    after_keeping = [lead for lead in range(1, W_AHEAD) if lead in reached and x[lead] == x[0]]
    after_deleting = [lead - 1 for lead in leads]
    may_delete = x[0] == y[0] and 1 not in leads
    for of_w in _old_or_new(x + y):
        rest = (*x[1:], of_w)
        letters_of_u = _old_or_new((*x, *y, of_w)) if may_delete else ()
        deleted = [renamed(rest, (*y[1:], of_u), after_deleting) for of_u in letters_of_u]
        yield renamed(rest, y, after_keeping), deleted


def is_plain(view: View) -> bool:
    """Whether y repeats one letter a, and any three consecutive letters of x hold exactly two a's."""
    x, y, _ = view
    return len(set(y)) == 1 and all(x[start : start + 3].count(y[0]) == 2 for start in range(W_AHEAD - 2))


class Operator:
    """T, on all views that moves lead to. A function on them is a list, in the order of `views`."""

    def __init__(self) -> None:
        self.views = first_views()
        numbers = {view: number for number, view in enumerate(self.views)}

        def number(view: View) -> int:
            if view not in numbers:
                numbers[view] = len(self.views)
                self.views.append(view)
            return numbers[view]

        self._moves = [  # the list of views grows while it is read
            [(number(kept), [*map(number, deleted)]) for kept, deleted in moves(view)] for view in self.views
        ]

    def __call__(self, values: Sequence[int]) -> list[int]:
        at = values.__getitem__
        return [
            max([at(kept) + max(map(at, deleted)) if deleted else at(kept) for kept, deleted in choices])
            for choices in self._moves
        ]


def potential(step: Operator, least: Sequence[int]) -> list[int]:
    """A function V ≥ `least` with T³V ≤ 3V at every view, and T³V < 3V at those that are not plain."""
    slack = [0 if is_plain(view) else 1 for view in step.views]
    values = list(least)
    for _ in range(_MOST_ROUNDS):
        needed = [later + more for later, more in zip(step(step(step(values))), slack, strict=True)]
        if all(need <= 3 * value for need, value in zip(needed, values, strict=True)):
            return values
        values = [max(value, (need + 2) // 3) for need, value in zip(needed, values, strict=True)]
    raise ArithmeticError("there is no such potential, or it takes more rounds: nothing is proved")


def walk_bounds(step: Operator) -> list[int]:
    """Bounds g(0), g(1), ... on the number of tidy walks of that many steps. Then g(n) = 3·g(n − 3)."""
    values, bounds = [1] * len(step.views), []
    for steps in range(EXACT_STEPS + 3):
        if steps == EXACT_STEPS:
            values = potential(step, values)
        bounds.append(max(values))
        values = step(values)
    return bounds


if __name__ == "__main__":
    operator = Operator()
    print(f"{len(operator.views)} views, {sum(map(is_plain, operator.views))} of them plain")
    print(*walk_bounds(operator))
