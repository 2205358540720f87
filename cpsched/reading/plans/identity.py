"""Which thing of today's input an entry of an earlier plan is. It is decided here, for every format.

An id counts first, then the name, and then a close name with the same people, which is said.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from typing import TypeVar

from attrs import field, frozen

from cpsched.core.identity import Gone
from cpsched.core.words import fold, shown, tidy, without_accents
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup

T = TypeVar("T", bound=Hashable)

CLOSE, CLOSE_WITH_SAME_PEOPLE = 0.8, 0.6  # shares of the letters that two names have in common
SAME_PEOPLE = 0.8  # the share of the smaller group that is in the other
SWAPPED = 2  # names under one another's ids; more than that are no edit of titles
MOST_PAIRS = 250_000  # with more things gone and new than this, the plan is of another event
_COUNTER = re.compile(r"\d+|(?<=\s)(?:[a-z]|[ivx]+)(?=$|[:,.)])")  # as in Part 2, Paper B and Latin III


def _names(people: Iterable[str]) -> tuple[str, ...]:
    return tuple(people)


@frozen(cache_hash=True)
class Trace:
    """A thing, as an input or a plan describes it."""

    name: str
    ids: tuple[str, ...] = ()  # the surest first
    people: tuple[str, ...] = field(default=(), converter=_names)  # empty where that is not known
    aliases: tuple[str, ...] = field(default=(), converter=_names)  # further names

    @cached_property
    def crowd(self) -> frozenset[str]:
        return frozenset(without_accents(fold(person)) for person in self.people)

    def is_called(self, name: str) -> bool:
        return fold(name) in map(fold, (self.name, *self.aliases))

    @property
    def gone(self) -> Gone:
        return Gone(self.name, self.people)


def _have_other_people(old: Trace, new: Trace) -> bool:
    return len(old.crowd & new.crowd) < SAME_PEOPLE * min(len(old.crowd), len(new.crowd))


def _likeness(old: Trace, new: Trace) -> float:
    """0 for things that are not taken for the same."""
    one, other = (without_accents(fold(trace.name)) for trace in (old, new))
    are_known = bool(old.people and new.people)
    if _have_other_people(old, new):
        return 0
    least, matcher = CLOSE_WITH_SAME_PEOPLE if are_known else CLOSE, SequenceMatcher(None, one, other)
    counters, other_counters = _COUNTER.findall(one), _COUNTER.findall(other)
    if counters != other_counters and (counters and other_counters or not are_known):
        return 0
    if are_known and (one.startswith(other) or other.startswith(one)):  # a subtitle came or went
        return max(least, matcher.ratio())
    return ratio if matcher.quick_ratio() >= least and (ratio := matcher.ratio()) >= least else 0


def _clear_best(scores: Mapping[T, float]) -> T | None:
    top = max(scores.values(), default=0)
    best = [thing for thing, score in scores.items() if score == top > 0]
    return best[0] if len(best) == 1 else None


def _by_likeness(gone: Sequence[Trace], new: Mapping[T, Trace]) -> dict[Trace, T]:
    """Only where each of two is the other's best."""
    if len(gone) * len(new) > MOST_PAIRS:
        return {}
    scores = {old: {thing: _likeness(old, trace) for thing, trace in new.items()} for old in gone}
    bests = {old: thing for old in gone if (thing := _clear_best(scores[old])) is not None}
    return {old: thing for old, thing in bests.items() if _clear_best({o: scores[o][thing] for o in gone}) == old}


def _by_ids(present: Mapping[T, Trace], entries: Sequence[Trace]) -> dict[Trace, T]:
    owners = defaultdict(list)
    for thing, trace in present.items():
        for key in set(trace.ids):
            owners[key].append(thing)
    known = {old: [owners[key][0] for key in old.ids if len(owners.get(key, ())) == 1] for old in entries}
    return {old: things[0] for old, things in known.items() if things}


def _were_renumbered(present: Mapping[T, Trace], by_id: Mapping[Trace, T], names: Lookup[T], source: Source) -> bool:
    """People fill in a column of ids anew after deleting a row. Then names are under other ids, with their people."""
    named = {old: names.get(tidy(old.name)) for old, thing in by_id.items() if not present[thing].is_called(old.name)}
    elsewhere = {old: thing for old, thing in named.items() if thing is not None and thing != by_id[old]}
    if not elsewhere:
        return False
    has_moved = (
        _have_other_people(old, present[by_id[old]]) and not _have_other_people(old, present[thing])
        for old, thing in elsewhere.items()
    )
    were = len(elsewhere) > SWAPPED or any(has_moved)
    counts = "the ids seem to have been given anew, so the names count" if were else "the ids count"
    record(source.account.guesses, f"{source.name}: {shown(next(iter(elsewhere)).name)} now has another id; {counts}")
    return were


def identify(present: Mapping[T, Trace], former: Iterable[Trace], source: Source) -> dict[Trace, T]:
    """Entries whose thing is gone are left out."""
    spellings = [(trace.name, thing) for thing, trace in present.items()]
    spellings += [(alias, thing) for thing, trace in present.items() for alias in trace.aliases]
    entries, names = list(dict.fromkeys(former)), Lookup((tidy(name), thing) for name, thing in spellings)
    found = _by_ids(present, entries)
    if _were_renumbered(present, found, names, source):
        found = {}
    by_id = set(found.values())
    for old in (old for old in entries if old not in found):
        if (named := names.get(tidy(old.name))) is not None and not (old.ids and named in by_id):
            found[old] = named
    taken = set(found.values())
    new = {thing: trace for thing, trace in present.items() if thing not in taken}
    for old, thing in _by_likeness([old for old in entries if old not in found], new).items():
        found[old] = thing
        same = f"{shown(old.name)} was taken for the same as {shown(present[thing].name)}"
        record(source.account.guesses, f"{source.name}: {same}; if it is not, delete it from the plan")
    return found
