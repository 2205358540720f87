"""A form for settings, as data."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from attrs import field, frozen

# `list` holds texts, `pairs` a value for each of some names, and `rows` any number of tables.
Input = Literal["text", "number", "flag", "choice", "file", "list", "pairs", "rows"]


@frozen
class Field:
    key: str  # in the file of settings; a dot leads into a table
    input: Input
    label: str
    hint: str = ""
    example: str = field(default="", kw_only=True)  # or the value that holds if none is given
    suggestions: Sequence[str] = field(default=(), kw_only=True)  # for a choice, all that there are
    is_optional: bool = field(default=False, kw_only=True)  # whether a row is complete without this column
    is_ranked: bool = field(default=False, kw_only=True)  # whether earlier rows win, so that they can be moved up
    parts: Sequence["Field"] = field(default=(), kw_only=True)  # the name and value of pairs, or the columns of rows


class Section(NamedTuple):
    title: str
    fields: Sequence[Field]


def only_rules(_source: object, _instance: object, options: list[Field]) -> list[Section]:
    return [Section("Rules", options)]
