"""The people of a conference, gathered from several tables by their names."""

from collections import defaultdict
from collections.abc import Iterable

from attrs import evolve

from cpsched.conference.formats.authors import ASIDE, name_key, names_alone, split_people
from cpsched.conference.records import Person, SoftWish, Wish
from cpsched.core.validate import Id
from cpsched.core.words import fold, shown
from cpsched.reading.account import record
from cpsched.reading.tables.names import nearest
from cpsched.reading.tables.table import Row, Table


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
        if plain and ASIDE.search(name) and ASIDE.search(plain.name) and fold(plain.name) != fold(name):
            key = fold(name)  # Kim (Oslo) is not Kim (Lima)
        if identity and self._identified.setdefault(key, identity) != identity and identity not in self._by_id:
            row.table.guess(f"{name} has several ids, and counts as several people")
            name = f"{name} [{row.get('person id')}]"
            key = fold(name)
        if identity:
            self._by_id[identity] = key
        known = self._people.setdefault(key, Person(name, name=name))
        if fold(known.name) != fold(name) and fold(name) not in self._by_id:
            record(row.table.account.guesses, f"{shown(name)} and {shown(known.name)} were taken to be one person")
        return key

    def of_row(self, row: Row) -> str:
        name = written_name(row)
        if not name:
            raise row.error("the person is missing")
        return self.enrol(name, row, row.get("person id"))

    def id_of(self, key: str) -> Id:
        return self._people[key].id

    def wish(self, key: str, wish: Wish) -> None:
        self._wishes[key].append(wish)

    def require(self, key: str, room_needs: Iterable[str], time_needs: Iterable[str]) -> None:
        person = self._people[key]
        self._people[key] = evolve(
            person,
            room_needs=dict.fromkeys([*person.room_needs, *room_needs]),
            time_needs=dict.fromkeys([*person.time_needs, *time_needs]),
        )

    def prefer(self, key: str, wishes: Iterable[SoftWish]) -> None:
        person = self._people[key]
        self._people[key] = evolve(person, soft_wishes=dict.fromkeys([*person.soft_wishes, *wishes]))

    def _knows(self, name: str) -> bool:
        return name_key(name) in self._people or name_key(name) in self.expected or fold(name) in self._by_id

    def split(self, cell: str, table: Table) -> list[str]:
        """The people in a cell."""
        people = split_people(cell, self._knows, lambda name: name_key(name) in self._people)
        if people.is_guess:
            table.guess(
                "names such as `Lim, Ada` were taken as one person each; put semicolons between people to be sure"
            )
        if people.is_cut_short:
            table.warn("`et al.` stands for people who are not named, and whose clashes cannot be seen; name them")
        return people.names

    def expect(self, cells: Iterable[str]) -> None:
        """Names that stand alone help to cut up those that do not."""
        self.expected |= {name_key(name) for cell in cells for name in names_alone(cell)}

    def note_idle(self, key: str, row: Row) -> None:
        """The needs of someone who takes no part are most likely those of a misspelt speaker."""
        person = self._people[key]
        if not self._wishes[key] and (person.time_needs or person.room_needs or person.soft_wishes):
            others = [other.name for own, other in self._people.items() if self._wishes[own]]
            cause = f"{person.name} has needs, but no session and no wish{nearest(person.name, others)}"
            row.note_unmatched(cause)

    def people(self) -> list[Person]:
        return [evolve(person, wishes=self._wishes[key]) for key, person in self._people.items()]
