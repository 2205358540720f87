"""The two columns by which a plan lives on: Pinned, which people fill in, and Identity, which they leave alone."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from cpsched.core.identity import Tag, digest
from cpsched.core.words import fold, shown
from cpsched.reading.tables.cells import tick
from cpsched.reading.tables.recognition.terms import headed
from cpsched.reading.tables.table import Row, Table

T = TypeVar("T", bound=Hashable)

PINNED, IDENTITY = "Pinned", "Identity"
MARK = "x"
ROLES = {"pinned": headed("pin(s|ned)?|locked|fixed", many=True), "identity": headed("identity")}
_PIN_WORDS = ("pin", "pinned", "p", "lock", "locked", "fixed", "keep", "hold", "📌", "🔒", "✗", "×", "wahr", "vrai")


class Identity(NamedTuple):
    """The digests tell whose it is, also after the row's name, or the input's, was changed."""

    tag: Tag
    id_digest: str
    name_digest: str

    def __str__(self) -> str:
        return f"id:{self.id_digest}{self.name_digest} {self.tag}"

    @classmethod
    def of(cls, tag: Tag, key: object, name: str) -> "Identity":
        return cls(tag, digest(key), digest(name))

    @classmethod
    def parse(cls, text: str) -> "Identity | None":
        match = re.fullmatch(r"id:([0-9a-f]{8})([0-9a-f]{8}) (.+)", text)
        tag = Tag.parse(match[3]) if match else None
        return cls(tag, match[1], match[2]) if match and tag else None


def is_of_version_2(plan: Table) -> bool:
    return "as written" in plan.columns and "identity" not in plan.columns


def identity_in(row: Row) -> Identity | None:
    identity = Identity.parse(text := row.get("identity"))
    if text and identity is None:
        row.warn(f"{shown(text)} is not what was written under {IDENTITY}, so the row goes by its name alone")
    return identity


def ids_in(row: Row, role: str) -> tuple[str, ...]:
    """Where the name in this role was edited by hand, that name is meant."""
    identity = identity_in(row)
    return (identity.id_digest,) if identity and identity.name_digest == digest(row.get(role)) else ()


def carried_tags(rows: Iterable[tuple[Row, T]], things: Iterable[T], role: str) -> dict[T, Tag]:
    """Each goes to the thing of its row. Where that row's name was edited, it goes to the thing it was written for."""
    by_digest: Mapping[str, T] = {digest(thing): thing for thing in things}
    own, inherited = {}, {}
    for row, thing in rows:
        if identity := identity_in(row):
            if ids_in(row, role):
                own[thing] = identity.tag
            elif identity.id_digest in by_digest:
                own.setdefault(by_digest[identity.id_digest], identity.tag)
            else:
                inherited[thing] = identity.tag
    return inherited | own


def is_pinned(row: Row) -> bool:
    marks = [(cell, fold(cell) in _PIN_WORDS or tick(cell)) for cell in row.each("pinned")]
    for cell, means in marks:
        if means is None:
            raise row.error(f"{shown(cell)} under {PINNED} is no mark; write x, or leave it empty")
    return any(means for _, means in marks)
