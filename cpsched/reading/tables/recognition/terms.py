"""The terms in which a problem describes its tables, and in which rules say what they see."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, IntEnum, auto
from functools import cached_property
from typing import Any, TypeVar

from attrs import field, frozen

from cpsched.reading.tables.choices import IGNORE, Choice, column_option, find_columns, quoted, role_key
from cpsched.reading.tables.headers import words
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.profile import Column, Columns, Frame

T = TypeVar("T")

NEVER = "(?!)"  # a pattern
GROUPED = "grouped"  # a manner: an empty cell means the same as the one above


class Strength(IntEnum):
    FAINT = 1  # only a sheet's name, or the user, makes it believable
    WEAK = 2  # it will do if there is nothing better
    LIKELY = 3
    CLEAR = 4
    CERTAIN = 7  # more than a sheet's name can outweigh
    CHOSEN = 10  # by the user


class Voice(Enum):
    """What the user hears of a proposal that wins. `inspect` shows all of them."""

    SILENT = auto()
    NOTE = auto()
    GUESS = auto()  # a warning, with the option that gives the runner-up
    DOUBT = auto()  # the runner-up is as likely, so reading stops, and names the options for both


def _columns(columns: Iterable[Column]) -> tuple[Column, ...]:
    return tuple(columns)


@frozen(eq=False)
class Proposal:
    """That these columns have this role."""

    role: str
    columns: tuple[Column, ...] = field(converter=_columns)
    strength: Strength
    evidence: str
    voice: Voice = field(default=Voice.SILENT, kw_only=True)
    rank: tuple[int, ...] = field(default=(), kw_only=True)  # among those of one strength, the lowest wins
    manner: str = field(default="", kw_only=True)  # if set, it is about how the role's cells are read
    denies: bool = field(default=False, kw_only=True)  # it says that they do not have the role, or that manner
    word: str = field(default="", kw_only=True)  # what `--column` calls it, if not by the role
    gloss: str = field(default="", kw_only=True)  # what that option means, as in `for a list`
    way_out: str = field(default="", kw_only=True)  # advice, where the runner-up's option is none
    rule: str = field(default="", kw_only=True)  # its name, which the resolver fills in


@frozen(kw_only=True)
class Role:
    """Patterns match a whole header as `header_key` gives it, and the best come first."""

    headers: Sequence[str] = ()
    loose: Sequence[str] = ()  # headers that other things have too, such as Name
    many: bool = False  # it takes every column that fits, such as Speaker 1 and Speaker 2
    numeric: bool = False  # 12.00 is 12 here, and of two columns that fit, the one with the better header will do
    names: bool = False  # it names the row's thing, so that one such column is enough


def headed(*headers: str, many: bool = False, numeric: bool = False, names: bool = False) -> Role:
    return Role(headers=headers, many=many, numeric=numeric, names=names)


Rule = Callable[["Reading"], Iterable[Proposal]]


@frozen(eq=False)
class Shape:
    """A rule for a whole sheet: with these roles, it is a table of this shape."""

    name: str
    strength: Strength
    needs: Sequence[str]  # all of these roles; `a|b` is either
    when: Callable[[Reading], bool] | None = None
    passed_over: str = field(default="", kw_only=True)  # why such a sheet is not read; {} is its name for --table
    harmless: bool = field(default=False, kw_only=True)  # to pass over


@frozen(eq=False, kw_only=True, slots=False)
class Layout:
    """A kind of table."""

    name: str
    roles: Mapping[str, Role]  # where two fit a column equally, the earlier has it
    needs: Sequence[str]  # the roles that a refusal asks for
    shapes: Sequence[Shape] = ()  # without any, it is a table of this kind wherever it has what it needs
    rounds: Sequence[Sequence[Rule]] = ()  # the rules of a round see the outcome of earlier ones, and never each other
    titles: str = NEVER  # a pattern for the words that name such a sheet or file
    known: str = NEVER  # a pattern for further headers, to which its rules give roles
    alarming: str = NEVER  # a pattern for further words that make an unused column worth a warning
    alarming_cells: str = NEVER  # the same, for words in its cells
    aliases: Mapping[str, str] = {}  # further names of roles, for --column
    insists: bool = False  # a sheet that is named for it, and is no table, is refused

    def title_end(self, title: str) -> int:
        """Where the last of its words ends in a sheet's title; 0 if it has none."""
        found = re.finditer(rf"\b({self.titles})(s|es)?\b|({self.titles})s$", words(title))
        return max((match.end() for match in found), default=0)

    @cached_property
    def _known_keys(self) -> tuple[re.Pattern[str], re.Pattern[str]]:
        """For whole keys, and for keys without their counter."""
        patterns = {False: [NEVER], True: [self.known]}
        for role in self.roles.values():
            patterns[role.many] += [*role.headers, *role.loose]
        return re.compile("|".join(patterns[False])), re.compile("|".join(patterns[True]))

    def knows(self, key: str, family: str) -> bool:
        """Whether a header with this key, and this key without its counter, means anything here."""
        keys, families = self._known_keys
        return bool(keys.fullmatch(key) or families.fullmatch(family))

    def role_of(self, choice: Choice) -> str | None:
        roles = {role: role for role in (*self.roles, IGNORE)} | dict(self.aliases)
        return next((role for name, role in roles.items() if choice.means(name)), None)


@frozen(eq=False, kw_only=True)
class Vocabulary:
    """The tables of a problem."""

    layouts: Sequence[Layout]  # the first is the one without which there is no input
    wanted: Sequence[str] = ()  # kinds for which a weak claim will do, if no sheet has a better one
    telling: Sequence[str] = ()  # kinds that tell the problem, even as the name of a sheet that cannot be read

    def __getitem__(self, kind: str) -> Layout:
        return next(layout for layout in self.layouts if layout.name == kind)

    @property
    def kinds(self) -> list[str]:
        return [layout.name for layout in self.layouts]

    def takes(self, choice: Choice) -> bool:
        if choice.option == "--table":
            return any(map(choice.means, [*self.kinds, IGNORE]))
        return any(layout.role_of(choice) for layout in self.layouts)


@frozen(eq=False, slots=False)
class Setting:
    """What lies around a sheet."""

    choices: Sequence[Choice]  # of columns
    frames: Sequence[Frame]  # of all the sheets
    tables: Sequence[Reading] = ()  # the other sheets, as they read on their own

    @cached_property
    def _lookups(self) -> dict[tuple[str, ...], Lookup[str]]:
        return {}

    def of_kind(self, kind: str) -> list[Reading]:
        return [table for table in self.tables if table.layout.name == kind]

    def names(self, kind: str, *roles: str) -> Lookup[str]:
        """What the other tables of a kind hold in these roles."""
        if (key := (kind, *roles)) not in self._lookups:
            columns = (column for table in self.of_kind(kind) for role in roles for column in table[role])
            names = (value.replace("\n", " ") for column in columns for value in column.values)
            self._lookups[key] = Lookup((name, name) for name in names)
        return self._lookups[key]


@frozen(eq=False, slots=False)
class Reading:
    """A sheet as a table of one kind, as far as the rules have been heard."""

    frame: Frame
    layout: Layout
    setting: Setting
    proposals: Sequence[Proposal] = ()  # the strongest first
    winners: Sequence[Proposal] = ()

    @cached_property
    def roles(self) -> dict[str, Proposal]:
        return {p.role: p for p in self.winners if not (p.manner or p.denies or p.role == IGNORE)}

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def __getitem__(self, role: str) -> tuple[Column, ...]:
        return self.roles[role].columns if role in self.roles else ()

    def has(self, need: str) -> bool:
        """`a|b` is either."""
        return any(role in self.roles for role in need.split("|"))

    def strength(self, role: str) -> int:
        return self.roles[role].strength if role in self.roles else 0

    def is_clear(self, role: str) -> bool:
        return self.strength(role) >= Strength.CLEAR

    def is_chosen(self, role: str) -> bool:
        return self.strength(role) == Strength.CHOSEN

    def word(self, role: str) -> str:
        """The role as it was proposed or chosen, such as `minutes` for a duration."""
        return (self.roles[role].word if role in self.roles else "") or role

    def denied(self, role: str) -> set[Column]:
        return {column for p in self.winners if p.role == role and p.denies and not p.manner for column in p.columns}

    @cached_property
    def _derived(self) -> dict[object, Any]:
        return {}

    def derived(self, fact: Callable[[Reading], T]) -> T:
        """A fact that several rules of a round need, worked out once."""
        if fact not in self._derived:
            self._derived[fact] = fact(self)
        return self._derived[fact]

    def manners(self, role: str) -> list[str]:
        return [p.manner for p in self.winners if p.role == role and p.manner and not p.denies]

    @cached_property
    def ignored(self) -> set[Column]:
        return {column for p in self.winners if p.role == IGNORE for column in p.columns}

    @cached_property
    def free(self) -> list[Column]:
        """The columns that have no role."""
        taken = self.ignored.union(*(p.columns for p in self.roles.values()))
        return [column for column in self.frame.columns if column not in taken]

    def free_headed(self, pattern: str) -> list[Column]:
        return [column for column in self.free if column.is_headed(pattern)]

    @property
    def is_titled(self) -> bool:
        return bool(self.layout.title_end(self.frame.sheet.title))

    @property
    def choices(self) -> list[Choice]:
        """Those that are not limited to another table."""
        own = ("", role_key(self.layout.name), role_key(self.frame.sheet.title))
        return [choice for choice in self.setting.choices if role_key(choice.table) in own]

    def option(self, word: str, columns: Columns) -> str:
        """The `--column` that gives these columns this role, and touches no other sheet."""
        name, indices = "+".join(column.title for column in columns), [column.index for column in columns]
        if find_columns(name, self.frame.header) != indices:
            name = "+".join(f"#{index + 1}" for index in indices)
        is_shared = any(find_columns(name, frame.header) for frame in self.setting.frames if frame is not self.frame)
        title = self.frame.sheet.title
        return column_option(word, name, "" if not is_shared else self.layout.name if "=" in title else title)

    def table_option(self, kind: str) -> str:
        return f"--table {kind.replace(' ', '-')}={quoted(self.frame.sheet.name)}"
