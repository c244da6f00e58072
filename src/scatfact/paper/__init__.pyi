"""The types of the public names, by the rules of scatfact/__init__.pyi."""

# A str is also a sequence of letters, so the overloads overlap on purpose: the first that fits holds.
# mypy: disable-error-code="overload-overlap"
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, overload

from scatfact.limits import Limits
from scatfact.paper.disjoint import trace_back
from scatfact.paper.intersection import Intersection
from scatfact.words import Letter, WordLike

__all__ = [
    "Intersection",
    "disjoint_embedding_table",
    "prefix_table",
    "recover_by_intersection",
    "suffix_table",
    "trace_back",
]
_Bytes: TypeAlias = bytes | bytearray

@overload
def disjoint_embedding_table(
    pairs: Iterable[tuple[str, str]], *, limits: Limits | None = None
) -> dict[tuple[tuple[str, str], ...], bool]: ...
@overload
def disjoint_embedding_table(
    pairs: Iterable[tuple[_Bytes, _Bytes]], *, limits: Limits | None = None
) -> dict[tuple[tuple[bytes, bytes], ...], bool]: ...
@overload
def disjoint_embedding_table(
    pairs: Iterable[tuple[Sequence[Letter], Sequence[Letter]]], *, limits: Limits | None = None
) -> dict[tuple[tuple[tuple[Letter, ...], tuple[Letter, ...]], ...], bool]: ...
@overload
def disjoint_embedding_table(
    pairs: Iterable[tuple[WordLike, WordLike]], *, limits: Limits | None = None
) -> dict[tuple[tuple[Any, Any], ...], bool]: ...
@overload
def prefix_table(
    w: str, u: str, *, prune: bool = False, limits: Limits | None = None
) -> list[list[frozenset[str]]]: ...
@overload
def prefix_table(
    w: _Bytes, u: _Bytes, *, prune: bool = False, limits: Limits | None = None
) -> list[list[frozenset[bytes]]]: ...
@overload
def prefix_table(
    w: str | _Bytes, u: WordLike, *, prune: bool = False, limits: Limits | None = None
) -> list[list[frozenset[Any]]]: ...
@overload
def prefix_table(
    w: Sequence[Letter], u: Sequence[Letter], *, prune: bool = False, limits: Limits | None = None
) -> list[list[frozenset[tuple[Letter, ...]]]]: ...
@overload
def prefix_table(
    w: WordLike, u: WordLike, *, prune: bool = False, limits: Limits | None = None
) -> list[list[frozenset[Any]]]: ...
@overload
def recover_by_intersection(
    w: str, S: Iterable[str], *, limits: Limits | None = None
) -> Intersection[str]: ...
@overload
def recover_by_intersection(
    w: _Bytes, S: Iterable[_Bytes], *, limits: Limits | None = None
) -> Intersection[bytes]: ...
@overload
def recover_by_intersection(
    w: str | _Bytes, S: Iterable[WordLike], *, limits: Limits | None = None
) -> Intersection[Any]: ...
@overload
def recover_by_intersection(
    w: Sequence[Letter], S: Iterable[Sequence[Letter]], *, limits: Limits | None = None
) -> Intersection[tuple[Letter, ...]]: ...
@overload
def recover_by_intersection(
    w: WordLike, S: Iterable[WordLike], *, limits: Limits | None = None
) -> Intersection[Any]: ...
@overload
def suffix_table(w: str, u: str, *, limits: Limits | None = None) -> list[list[Counter[str]]]: ...
@overload
def suffix_table(w: _Bytes, u: _Bytes, *, limits: Limits | None = None) -> list[list[Counter[bytes]]]: ...
@overload
def suffix_table(
    w: str | _Bytes, u: WordLike, *, limits: Limits | None = None
) -> list[list[Counter[Any]]]: ...
@overload
def suffix_table(
    w: Sequence[Letter], u: Sequence[Letter], *, limits: Limits | None = None
) -> list[list[Counter[tuple[Letter, ...]]]]: ...
@overload
def suffix_table(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> list[list[Counter[Any]]]: ...
