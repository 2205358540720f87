"""The people of a conference, gathered from several tables by their names."""

import re
from collections import defaultdict
from collections.abc import Iterable

from attrs import evolve

from cpsched.conference.instance import Person, Wish
from cpsched.core.words import fold, shown, tidy
from cpsched.reading.account import record
from cpsched.reading.tables.cells import NOTHING, split_list
from cpsched.reading.tables.names import nearest
from cpsched.reading.tables.table import Row, Table

_JOINTS = re.compile(r"\s*(?:[|/+&]|,? (?:and|und|with|feat\.) )\s*")
_ASIDE = re.compile(r"\s*(\([^()]*\)|<[^<>]*>)")
_HONOUR = re.compile(r"(jr|sr|ii|iii|iv|phd|ph\.d|md|msc|mba|esq|obe|mbe)\.?", re.IGNORECASE)
_TITLE = re.compile(r"^((dr|prof|professor|mr|mrs|ms|mx)\.? )+(?=\S+ \S)")
_PARTICLES = ("van", "von", "de", "der", "den", "da", "di", "del", "la", "le", "al", "el", "bin", "ten", "ter", "dos")


def name_key(name: str) -> str:
    """`Lim, Ada`, `Dr. Ada Lim` and `Ada Lim (Acme)` are one person."""
    parts = [
        part.strip() for part in fold(_ASIDE.sub("", name) or name).split(",") if not _HONOUR.fullmatch(part.strip())
    ]
    return _TITLE.sub("", " ".join(reversed(parts) if len(parts) == 2 else parts)) or fold(name)


def written_name(row: Row) -> str:
    first, last, name = row.get("first name"), row.get("last name"), row.get("person")
    parts = (
        f"{first or name} {last}"
        if last and not (first and name) and not fold(name).endswith(fold(last))
        else name or first
    )
    return parts.strip() or row.get("person id")


class Crowd:
    def __init__(self) -> None:
        self._people: dict[str, Person] = {}  # by key
        self._wishes: dict[str, list[Wish]] = defaultdict(list)
        self._by_id: dict[str, str] = {}
        self._identified: dict[str, str] = {}  # the id that a key was first seen with
        self.expected: set[str] = set()  # keys of names that stand alone somewhere

    def enrol(self, name: str, row: Row, identity: str = "") -> str:
        """Returns the person's key. An id beats a name, so namesakes with different ids are two people."""
        key, identity = self._by_id.get(fold(identity or name)) or name_key(name), fold(identity)
        plain = self._people.get(key)
        if plain and _ASIDE.search(name) and _ASIDE.search(plain.name) and fold(plain.name) != fold(name):
            key = fold(name)  # Kim (Oslo) is not Kim (Lima)
        if identity and self._identified.setdefault(key, identity) != identity and identity not in self._by_id:
            row.table.guess(f"{name} has several ids, and counts as several people")
            name = f"{name} [{row.get('person id')}]"
            key = fold(name)
        if identity:
            self._by_id[identity] = key
        known = self._people.setdefault(key, Person(name, name=name))
        if fold(known.name) != fold(name) and fold(name) not in self._by_id:
            record(
                row.table.sheet.account.guesses, f"{shown(name)} and {shown(known.name)} were taken to be one person"
            )
        return key

    def of_row(self, row: Row) -> str:
        name = written_name(row)
        if not name:
            raise row.error("the person is missing")
        return self.enrol(name, row, row.get("person id"))

    def wish(self, key: str, wish: Wish) -> None:
        self._wishes[key].append(wish)

    def require(self, key: str, room_needs: Iterable[str], time_needs: Iterable[str]) -> None:
        person = self._people[key]
        needs = dict.fromkeys([*person.room_needs, *room_needs]), dict.fromkeys([*person.time_needs, *time_needs])
        self._people[key] = evolve(person, room_needs=needs[0], time_needs=needs[1])

    def _knows(self, name: str) -> bool:
        return name_key(name) in self._people or name_key(name) in self.expected or fold(name) in self._by_id

    def _between_commas(self, text: str, table: Table) -> list[str]:
        """`Ada Lim, Bo Ray` are two people, and `Lim, Ada` is one."""
        parts: list[str] = []
        for part in filter(None, map(str.strip, text.split(","))):
            parts = [*parts[:-1], f"{parts[-1]}, {part}"] if parts and _HONOUR.fullmatch(part) else [*parts, part]
        if len(parts) < 2 or (len(parts) == 2 and self._knows(text)):
            return [text]
        lone = [
            sum(word.lower() not in _PARTICLES and not re.fullmatch(r"(\w\.)+|\w", word) for word in part.split()) <= 1
            for part in parts
        ]
        pairs = [f"{last}, {first}" for last, first in zip(parts[::2], parts[1::2])]
        inverted = len(parts) % 2 == 0 and all(a or b for a, b in zip(lone[::2], lone[1::2]))
        if inverted and (any(map(self._knows, pairs)) or not any(map(self._knows, parts))):
            if not all(map(self._knows, pairs)):
                table.guess(
                    "names such as `Lim, Ada` were taken as one person each; put semicolons between people to be sure"
                )
            return pairs
        return parts

    def split(self, cell: str, table: Table) -> list[str]:
        """The people in a cell."""
        asides = {aside: f"({number})" for number, aside in enumerate(_ASIDE.findall(cell))}
        for aside, mask in asides.items():
            cell = cell.replace(aside, mask)
        names = []
        for item in split_list(cell):
            whole = name_key(item) in self._people or fold(item) in NOTHING
            names += (
                [item]
                if whole
                else [name for part in _JOINTS.split(item) for name in self._between_commas(part.strip(" ,"), table)]
            )
        for aside, mask in asides.items():
            names = [name.replace(mask, aside) for name in names]
        return [tidy(name) for name in names if fold(name) not in NOTHING]

    def expect(self, cells: Iterable[str]) -> None:
        """Names that stand alone help to cut up those that do not."""
        parts = (part for cell in cells for item in split_list(cell) for part in _JOINTS.split(item))
        self.expected |= {name_key(part) for part in parts if "," not in part}

    def note_idle(self, key: str, row: Row) -> None:
        """The needs of someone who takes no part are most likely those of a misspelt speaker."""
        person = self._people[key]
        if not self._wishes[key] and (person.time_needs or person.room_needs):
            others = [other.name for own, other in self._people.items() if self._wishes[own]]
            cause = f"{person.name} has needs, but no session and no wish{nearest(person.name, others)}"
            record(row.table.sheet.account.unmatched, str(row.error(cause)))

    def people(self) -> list[Person]:
        return [evolve(person, wishes=self._wishes[key]) for key, person in self._people.items()]
