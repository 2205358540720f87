"""What the user says that a table or a column is: `--table ROLE=NAME` and `--column ROLE=HEADER`."""

import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from attrs import define

from cpsched.core.errors import InputError
from cpsched.core.validate import several
from cpsched.core.words import fold, shown
from cpsched.reading.tables.headers import words

IGNORE = "ignore"
_SYNONYMS = {
    "date": "day",
    "capacity": "seat",
    "length": "duration",
    "enrollment": "enrolment",
    "wishe": "preference",
    "vote": "preference",
    "talk": "session",
    "availability": "available",
}


def role_key(role: str) -> str:
    """`Room needs`, `room-need` and `room_needs` are one role."""
    key = re.sub(r"[\W_]", "", fold(role)).removesuffix("s")
    return _SYNONYMS.get(key, key)


@define
class Choice:
    option: str
    table: str  # the kind of table, or the sheet, that a column's role is limited to; may be empty
    role: str
    name: str

    def __str__(self) -> str:
        return f"{self.option} {self.role}={self.name}"

    @property
    def is_by_number(self) -> bool:
        return bool(re.match(r"#\d", self.name))

    def means(self, role: str) -> bool:
        return role_key(self.role) == role_key(role)


def parse_choices(option: str, given: Mapping[str, Any] | Iterable[str] | None) -> list[Choice]:
    """From `ROLE=NAME` texts, or from a mapping of roles to one name or several."""
    if isinstance(given, Mapping):
        given = [f"{role}={name}" for role, names in given.items() for name in several(names)]
    choices = []
    for text in several(given or ()):
        role, _, name = (part.strip() for part in str(text).partition("="))
        if not (role and name):
            raise InputError(
                f"expected ROLE={'HEADER' if option == '--column' else 'NAME'}, not {shown(text)}", place=option
            )
        table, _, role = role.rpartition(".")
        choices.append(Choice(option, table, role, name))
    return choices


def find_columns(name: str, header: Sequence[str]) -> list[int]:
    """Those that a choice names: by header, by `#NUMBER`, or several joined by `+` or commas."""
    for names in ([name], name.split("+"), name.split(",")):
        found = []
        for part in map(fold, names):
            exact = [at for at, cell in enumerate(header) if cell and fold(cell) == part]
            numbered = [int(part[1:]) - 1] if re.fullmatch(r"#[1-9]\d{0,3}", part) else []
            alike = (at for at, cell in enumerate(header) if cell and words(cell) == words(part))
            found.append(exact or numbered or list(alike))
        if all(found):
            return [at for own in found for at in own]
    return []


def quoted(text: str) -> str:
    """As a shell takes it."""
    if "'" not in text:
        return f"'{text}'"
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def column_option(role: str, name: str, table: str = "") -> str:
    scope = table if re.fullmatch(r"[\w.-]*", table) else quoted(table)
    return f"--column {scope}{'.' if table else ''}{role.replace(' ', '-')}={quoted(name)}"
