"""The sessions of a spreadsheet, from their rows: speakers, needs, links to one another, and roles."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from cpsched.conference.formats import breaks, details, talks
from cpsched.conference.formats.crowd import Crowd
from cpsched.conference.formats.grid import Grid
from cpsched.conference.formats.needs import Needs, room_needs
from cpsched.conference.formats.roles import day_named
from cpsched.conference.formats.several import block_members
from cpsched.conference.formats.soft_wishes import SoftWishes
from cpsched.conference.records import Session, SoftWish, Wish
from cpsched.core.validate import Id
from cpsched.core.words import fold
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.table import Row, Table

_EVERYTHING = ("all", "*", "everything", "all others", "all sessions", "all other sessions", "any")


def _is_one_name_in_parts(table: Table) -> bool:
    """As `--column speaker=First+Last` has it."""
    return len(table.reading["speakers"]) > 1 and not table.reading.word("speakers").endswith("s")


class Setting(NamedTuple):
    """What the other tables give."""

    grid: Grid
    needs: Needs
    crowd: Crowd
    soft_wishes: SoftWishes
    features: Collection[str]  # of any room


class SessionRows:
    def __init__(self, tables: Sequence[Table]) -> None:
        self.rows, left_out = talks.accepted_rows(tables)
        self.left_out = left_out
        self.roles = talks.roles_of(self.rows)
        self._pauses: Mapping[str, list[breaks.Pause]] = {}
        named = self.firsts | left_out
        names = [*((key, key) for key in named), *((talks.title_of(row), key) for key, row in named.items())]
        self.named = Lookup[Id]([*names, *((name, keys[0]) for name, keys in block_members(self.firsts).items())])

    @property
    def firsts(self) -> dict[str, Row]:
        return {key: rows[0] for key, rows in self.rows.items()}

    @property
    def break_rows(self) -> dict[str, breaks.BreakRow]:
        return {
            key: breaks.BreakRow(row, talks.title_of(row), next(iter(talks.likely_minutes([row])), None))
            for key, row in self.firsts.items()
            if self.roles[key] == "break"
        }

    def take_out(self, pauses: Mapping[str, list[breaks.Pause]]) -> None:
        """Breaks that have their times lie between the slots, and are no sessions."""
        self._pauses = pauses
        self.left_out |= {key: self.rows.pop(key)[0] for key in pauses}

    def _speakers(self, key: str, crowd: Crowd) -> list[Id]:
        people = []
        for row in self.rows[key]:
            names = [name for cell in row.each("speakers") for name in crowd.split(cell, row.table)]
            if _is_one_name_in_parts(row.table):
                names = [row.get("speakers")]
            for name in filter(None, [*names, f"{row.get('first name')} {row.get('last name')}".strip()]):
                crowd.wish(person := crowd.enrol(name, row), Wish(key, -1, required=True))
                people.append(crowd.id_of(person))
        return list(dict.fromkeys(people))

    def _conflicts_with_everything(self, row: Row) -> bool:
        return fold(row.get("conflicts")) in _EVERYTHING and self.named.get(row.get("conflicts")) is None

    def _named_under(self, row: Row, role: str) -> list[Id]:
        if role == "conflicts" and self._conflicts_with_everything(row):
            return []
        return row.find_all(row.each(role), self.named, "session")

    def _linked(self, row: Row, role: str) -> list[Id]:
        return [key for key in self._named_under(row, role) if key in self.rows]

    def _around_breaks(self, row: Row, setting: Setting) -> list[str]:
        """As time needs."""
        return [
            setting.needs.label(f"{side} {key}", setting.grid.slots_beside(self._pauses[str(key)], side == "after"))
            for side in ("after", "before")
            for key in self._named_under(row, side)
            if key in self._pauses
        ]

    def _is_plenary(self, row: Row) -> bool:
        kind = fold(row.get("type"))
        if "keynote" in kind and "plenary" not in row.table.columns and "plenary" not in kind:
            row.table.guess(
                "other sessions may run beside a keynote, if need be; "
                "write Plenary as its type, or yes in a column Plenary, to stop that"
            )
        is_so_named = "plenary" in kind or fold(row.get("track")) == "plenary"
        return self._conflicts_with_everything(row) or row.flag("plenary") or is_so_named

    def _soft_wishes(self, key: str, minutes: int | None, setting: Setting) -> list[SoftWish]:
        row = self.rows[key][0]
        own = list(setting.soft_wishes.of(row))
        if (
            self.roles[key] == "break"
            and not own
            and not any(map(row.given, ("fixed slot", "available", "time needs")))
        ):
            title = talks.title_of(row)
            row.warn(f"the break {title} has no time, so it gets one; write one under Fixed slot to keep it there")
            is_first = bool(re.search("registration|welcome|opening", fold(title))) and not row.given("day")
            return setting.soft_wishes.usual(breaks.usual_times(title), minutes or 1, on_first_day=is_first)
        if self.roles[key] in ("opening", "closing"):
            own += setting.soft_wishes.on_day(day_named(talks.title_of(row)))
        return own

    def sessions(self, setting: Setting) -> list[Session]:
        setting.crowd.expect(cell for rows in self.rows.values() for row in rows for cell in row.each("speakers"))
        firsts, tracks, follows = self.firsts, dict[str, str](), defaultdict(list)
        for key, row in firsts.items():
            for later in self._linked(row, "before"):
                follows[later].append(key)
        sessions = []
        for (key, row), length in zip(firsts.items(), talks.lengths(list(firsts.values()), setting.grid)):
            track = "" if self.roles[key] == "break" else row.given("track")
            session = row.build(
                Session,
                key,
                billing=self._speakers(key, setting.crowd),
                duration=length.slots,
                room_needs=room_needs(row, setting.features),
                time_needs=[*setting.needs.times(row), *self._around_breaks(row, setting)],
                conflicts=self._linked(row, "conflicts"),
                dependencies=[*self._linked(row, "after"), *follows[key]],
                minutes=length.minutes,
                track=tracks.setdefault(fold(track), track),
                audience=None if self.roles[key] == "break" else row.integer("audience"),
                plenary=self._is_plenary(row),
                role=self.roles[key],
                soft_wishes=self._soft_wishes(key, length.minutes, setting),
                name=talks.title_of(row),
                abstract=details.abstract(row),
                links=details.links(row),
                source=details.for_frab(row),
            )
            sessions.append(session)
        return sessions
