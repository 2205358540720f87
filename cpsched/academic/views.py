"""A plan for people, by its sessions: on a terminal, in a workbook, and on the page of any conference."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from attrs import evolve

from cpsched.academic.costs import sessions_of
from cpsched.academic.formats import cosplib_plan
from cpsched.academic.instance import Instance
from cpsched.academic.programme import as_conference, credits, programme_of
from cpsched.academic.records import Solution
from cpsched.academic.sentences import priced, with_price
from cpsched.academic.weights import FIGURES
from cpsched.conference import programme as published
from cpsched.conference.formats.plan_table import plan_grid
from cpsched.conference.programme import Entry, Moment, by_time, room_of
from cpsched.conference.views import calendar, grid
from cpsched.conference.views.signs import signs
from cpsched.core.plan import Event, Grid, Output
from cpsched.core.result import Verdict
from cpsched.core.words import count, noun_for

MOST_COSTS = 40  # that the page lists one by one


class _Listed(NamedTuple):
    """A session, or a break."""

    heading: Entry
    period: str = ""
    room: int | None = None
    chairs: tuple[str, ...] = ()
    talks: tuple[Entry, ...] = ()

    @property
    def chaired(self) -> str:
        return f"{noun_for(len(self.chairs), 'Chair')}: {', '.join(self.chairs)}" if self.chairs else ""


def _listed(instance: Instance, solution: Solution) -> list[_Listed]:
    """By time and room."""
    programme, (plain, plan) = programme_of(instance), as_conference(instance, solution)
    entries, seats = {entry.key: entry for entry in published.entries(plain, plan)}, instance.seats(solution.placements)
    listed = [_Listed(entry) for entry in published.break_entries(plain)]
    for track, period, room, keys in sessions_of(instance, seats, seats):
        first, end = programme.first_position[period : period + 2]
        last = plain.slots[end - 1]
        ends = Moment(last, last.length) if last.length and instance.periods[period].length else None
        heading = evolve(
            entries[keys[0]], title=track, talk=None, position=first, begins=Moment(plain.slots[first]), ends=ends
        )
        talks = tuple(entries[key] for key in keys)
        listed.append(_Listed(heading, instance.periods[period].name, room, instance.track[track].chairs, talks))
    return sorted(listed, key=lambda own: (*by_time(own.heading)[:2], own.room is not None))


def _in_words(instance: Instance, verdict: Verdict) -> Iterator[tuple[str, int, str]]:
    """The name, the value and the words of each figure that costs anything."""
    for name, words in FIGURES.items():
        if (value := verdict.details[name]) and instance.prices[name]:
            yield name, value, noun_for(value, *words)


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    costs = (
        f"{n:,} {words} ({name}), at {instance.prices[name]:,} each" for name, n, words in _in_words(instance, verdict)
    )
    return [f"{count(len(instance.talks), 'talk')} in {count(verdict.details['sessions'], 'session')}", *costs]


def _sessions(instance: Instance, solution: Solution) -> Iterator[list[object]]:
    for own in (own for own in _listed(instance, solution) if own.room is not None):
        room = instance.rooms[own.room or 0].name
        talks = "; ".join(instance.labels[str(talk.key)] for talk in own.talks)
        yield [own.period, room, own.heading.begins.label, own.heading.title, "; ".join(own.chairs), talks]


def overview(instance: Instance, solution: Solution) -> Grid:
    """A row for each talk. The first of a session names that."""
    rows: list[list[object]] = [["Period", "Room", "Track", "Start", "Talk"]]
    for own in (own for own in _listed(instance, solution) if own.room is not None):
        session = [own.period, instance.rooms[own.room or 0].name, own.heading.title]
        for talk in own.talks:
            rows.append([*session, talk.begins.clock, instance.labels[str(talk.key)]])
            session = [""] * len(session)
    return rows


def events(instance: Instance, solution: Solution) -> list[Event]:
    def described(event: Event) -> Event:
        further = credits(instance, instance.talk[event.name]) if event.name in instance.talk else ""
        return evolve(event, description="\n\n".join(filter(None, [event.description, further])))

    return list(map(described, calendar.events(*as_conference(instance, solution))))


def table(instance: Instance, solution: Solution, output: Output) -> Grid:
    """Always as for the public: nobody attends but the speakers."""
    return plan_grid(*as_conference(instance, solution), evolve(output, public=True))


def sheets(instance: Instance, solution: Solution, output: Output) -> dict[str, Grid]:
    sessions: dict[str, Grid] = {
        "Sessions": [["Period", "Room", "Start", "Track", "Chairs", "Talks"], *_sessions(instance, solution)]
    }
    if instance.cosplib:
        return {cosplib_plan.TITLE: cosplib_plan.grid(instance, solution), **sessions}
    return sessions | grid.sheets(*as_conference(instance, solution), output)


def _described(instance: Instance, entry: Entry) -> grid.Talk:
    about, coauthors = grid.described(programme_of(instance).plain, entry), instance.talk[str(entry.key)].coauthors
    return about._replace(speakers=f"{about.speakers}, with {', '.join(coauthors)}") if coauthors else about


def _cell(instance: Instance, own: _Listed, hues: dict[str, int]) -> grid.Cell:
    plain, track = programme_of(instance).plain, own.heading.title
    if own.room is None:
        return grid.Cell(about=grid.described(plain, own.heading), room=room_of(plain, own.heading), is_break=True)
    return grid.Cell(
        about=grid.Talk(track, own.heading.period if own.heading.ends else own.period, own.chaired),
        room=room_of(plain, own.heading),
        talks=[_described(instance, talk) for talk in own.talks],
        track=track,
        hue=hues[track],
    )


def _day(instance: Instance, listed: list[_Listed], hues: dict[str, int]) -> grid.Day:
    """Where two tracks share a room, against the rules, the second gets a row of its own."""
    rooms, rows, period = sorted({own.room for own in listed if own.room is not None}), list[grid.Row](), ""
    for own in listed:
        time = own.heading.begins.clock or own.period
        if own.room is None:
            rows.append(grid.Row(time, _cell(instance, own, hues)))
        else:
            if own.period != period or rooms.index(own.room) in rows[-1].cells:
                rows.append(grid.Row(time))
            rows[-1].cells[rooms.index(own.room)] = _cell(instance, own, hues)
        period = own.period
    heading = grid.day_heading(programme_of(instance).plain, listed[0].heading.day)
    return grid.Day(heading, [instance.rooms[room].name for room in rooms], rows)


def _for_signs(listed: list[_Listed]) -> Iterator[Entry]:
    for own in listed:
        yield evolve(own.heading, title=". ".join(filter(None, [own.heading.title, own.chaired])))
        yield from own.talks


def _dearest(instance: Instance, solution: Solution) -> list[str]:
    costs = sorted(priced(instance, solution), key=lambda own: -own[0])
    rest = [f"{len(costs) - MOST_COSTS:,} more cost as little, or less."] if len(costs) > MOST_COSTS else []
    return [with_price(price, words) for price, words, _ in costs[:MOST_COSTS]] + rest


def _zone_tiles(instance: Instance) -> list[tuple[str, str]]:
    """For those who join from afar."""
    zone = instance.zone_of_periods
    return [(zone, "the zone of all times")] if any(talk.zone not in ("", zone) for talk in instance.talks) else []


def page(instance: Instance, solution: Solution, verdict: Verdict, output: Output) -> dict[str, Any]:
    plain, listed = programme_of(instance).plain, _listed(instance, solution)
    hues = grid.hues(plain)
    counts = {
        "talk": sum(len(own.talks) for own in listed),
        "session": verdict.details["sessions"],
        "track": len(instance.members),
        "speaker": len(plain.people),
    }
    return {
        "title": instance.name or "Conference programme",
        "tiles": [(f"{number:,}", noun_for(number, noun)) for noun, number in counts.items() if number]
        + _zone_tiles(instance),
        "days": [_day(instance, list(own), hues) for _, own in groupby(listed, lambda own: own.heading.day)],
        "tracks": sorted(hues.items()),
        "signs": signs(plain, list(_for_signs(listed))),
        "unscheduled": [],
        "figures_heading": "What the plan costs",
        "figures": [] if output.public else [(words, value) for _, value, words in _in_words(instance, verdict)],
        "not_met": [] if output.public else _dearest(instance, solution),
        "personal": False,
    }
