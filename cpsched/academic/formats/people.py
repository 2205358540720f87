"""The people of an organiser's own sheets: who wrote, presents, attends or chairs what, and their own rows."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from cpsched.academic.records import Talk, Track
from cpsched.conference.formats import belief
from cpsched.conference.formats.crowd import Crowd
from cpsched.core.words import shown
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup, are_alike, nearest, note_lookalikes
from cpsched.reading.tables.table import Row

_ROLES = ("presenters", "authors", "attendees", "chairs")


class Cast(NamedTuple):
    """Of one paper."""

    presenters: list[str]
    coauthors: list[str]
    attendees: list[str]


class People:
    def __init__(self, own_rows: Sequence[Row], papers: Lookup[str], naming: Iterable[Row]) -> None:
        """`own_rows` are those of a table of people, and `naming` all others that can name any."""
        self._crowd, self.rows = Crowd(), defaultdict[str, list[Row]](list)
        self._authorships: dict[str, dict[str, Row]] = defaultdict(dict)  # by paper and person
        for row in own_rows:
            self.rows[name := str(self._crowd.id_of(self._crowd.of_row(row)))].append(row)
            for key in row.find_all(row.each("paper"), papers, "paper"):
                self._authorships[key][name] = row
        self._crowd.expect(cell for row in naming for role in _ROLES for cell in row.each(role))

    def _written(self, rows: Iterable[Row], role: str) -> dict[str, Row]:
        return {name: row for row in rows for cell in row.each(role) for name in self._crowd.split(cell, row.table)}

    def _enrolled(self, written: Mapping[str, Row]) -> list[str]:
        crowd = self._crowd
        return list(dict.fromkeys(str(crowd.id_of(crowd.enrol(name, row))) for name, row in written.items()))

    def named(self, rows: Iterable[Row], role: str) -> list[str]:
        return self._enrolled(self._written(rows, role))

    def _presenter(self, name: str, row: Row, authors: Sequence[str]) -> str:
        """A surname will do for one of the paper's authors."""
        alike = [author for author in authors if are_alike(name, author)]
        if len(alike) == 1 and name not in authors:
            note = f"the presenter {shown(name)} was taken for the author {shown(alike[0])}"
            record(row.table.account.guesses, str(row.error(note)), harmless=True)
            return alike[0]
        (person,) = self._enrolled({name: row})
        if authors and person not in authors:
            row.warn(f"the presenter {shown(name)} is none of its authors, who therefore count only as attendees")
        return person

    def cast(self, key: str, rows: Sequence[Row]) -> Cast:
        """Without a presenter, all its authors are."""
        listed = self._authorships.get(key, {})
        authors = list(dict.fromkeys([*self.named(rows, "authors"), *listed]))
        presenters = [self._presenter(name, row, authors) for name, row in self._written(rows, "presenters").items()]
        presenters += [name for name, row in listed.items() if row.flag("presents")]
        presenters = list(dict.fromkeys(presenters or authors))
        coauthors = [name for name in authors if name not in presenters]
        listeners = dict.fromkeys([*coauthors, *self.named(rows, "attendees")])
        return Cast(presenters, coauthors, [name for name in listeners if name not in presenters])

    def note_doubts(self, talks: Sequence[Talk], tracks: Sequence[Track], source: Source) -> None:
        """A row of someone who takes no part is most likely that of a misspelt speaker."""
        known = {name for talk in talks for name in (*talk.presenters, *talk.attendees)}
        known.update(chair for track in tracks for chair in track.chairs)
        for name, rows in self.rows.items():
            if name not in known and not any(row.given("paper") for row in rows):
                rows[0].note_unmatched(f"{name} has no paper, and chairs no track{nearest(name, known)}")
        if not any(talk.presenters for talk in talks):
            cause = "no paper has an author or a presenter, so nobody's clashes can be seen; add a column Authors"
            record(source.account.warnings, f"{source.name}: {cause}")
        note_lookalikes(source.account, source.name, "person", sorted(known))
        belief.check_initials(self._crowd.people(), source)
