"""Pins and the past as rules: showings that are required as they are, and a minute before which no other starts."""

import re
from datetime import datetime

from attrs import evolve

from cpsched.core.clock import minutes_between, stamp
from cpsched.core.errors import InputError, log
from cpsched.core.holding import Held, Past, note_lost_pins
from cpsched.core.words import count, listing, shown
from cpsched.reading.tables.names import nearest
from cpsched.reading.times.clocks import parse_clock
from cpsched.reading.times.since import moment_from, refusal
from cpsched.tv.check import placed
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Period, Pin, Showing

DAY = 1440


def find(instance: Instance, solution: Solution, name: str) -> Key:
    """Of several programmes with one title, the one in the plan is meant."""
    matches = instance.matches(name)
    if not matches:
        titles = (programme.label for _, programme in instance.guide.values())
        raise InputError(f"there is no programme {shown(name)}{nearest(name, titles, cutoff=0.4)}")
    shown_now = {showing.key for showing in solution.showings}
    return instance.only([key for key in matches if key in shown_now] or matches, name)


def _whole(instance: Instance, showing: Showing) -> Period:
    return instance.view_of(showing).whole(instance.guide[showing.key].programme)


def on_air(instance: Instance, showing: Showing) -> Showing:
    """The showing as today's guide has it: a programme that has overrun or was shifted is followed."""
    programme = instance.guide[showing.key].programme
    whole = _whole(instance, showing)
    start, end = max(showing.start, programme.start), min(showing.end, programme.end)
    was_whole = showing.end - showing.start == whole.end - whole.start
    if not instance.partial or was_whole or end - start < instance.shortest:
        start, end = whole
    return evolve(showing, start=start, end=whole.end if programme.protected else end)


def _span(instance: Instance) -> list[datetime]:
    """The last night of a week is left out, so that it does not make a second Monday."""
    openings = list(filter(None, (instance.moment(day.opening_time) for day in instance.days)))
    if instance.has_days and openings:
        return [*openings, openings[-1].replace(hour=23, minute=59)]
    return [*openings, *filter(None, [instance.moment(instance.closing_time)])]


def _minute(instance: Instance, past: Past) -> int:
    if instance.midnight and (times := _span(instance)):
        moment = moment_from(past.since, times, instance.timezone, past.date_order)
        return minutes_between(instance.midnight, moment.replace(tzinfo=instance.midnight.tzinfo))
    text = str(past.since).strip()
    if late := re.fullmatch(r"(\d{1,4}):([0-5]\d)", text):  # the hours of such a guide run on past 24
        minute = 60 * int(late[1]) + int(late[2])
    elif not text.isdigit() and (clock := parse_clock(text)) is not None:
        minute = int(clock.total_seconds()) // 60
    else:
        raise refusal(f"the guide has no date, so give a time such as 17:00, not {shown(text)}")
    return minute + DAY if minute < instance.opening_time and minute + DAY <= instance.closing_time else minute


def _pin(instance: Instance, showing: Showing, is_running: bool) -> Pin:
    """What is on at the moment can be left on for longer, as when it overruns."""
    own = on_air(instance, showing)
    return Pin(own, _whole(instance, own).end if is_running else own.end)


def hold(instance: Instance, plan: Solution, past: Past | None) -> Held[Instance]:
    since = _minute(instance, past) if past else 0
    known = {showing.key for showing in plan.showings if showing.key in instance.guide}
    for key in (key for key in plan.pinned if key in instance.guide and key not in known):
        raise InputError(f"{instance.label(key)} is pinned, but the plan does not show it; --require puts it in")
    note_lost_pins(plan, instance.guide)
    if over := [s for s in plan.showings if s.key not in known and s.start < since]:
        times = listing((instance.clock(showing.start) for showing in over), 5)
        log.warning("the guide no longer has %s (at %s), so the plan has none", count(len(over), "past showing"), times)
    showings = placed(instance, plan)
    begun = [s for s in showings if max(s.start, on_air(instance, s).start) < since]
    pinned = [s for s in showings if s.key in plan.pinned]
    pins = {
        (s.key, s.screen, instance.day_number(s)): _pin(instance, s, is_running=s not in pinned and s.end >= since)
        for s in showings
        if s in begun or s in pinned
    }
    faults = [
        f"{instance.label(s.key)} is held on screen {s.screen}, and there is no such screen."
        for s in plan.showings
        if s.key in known and s not in showings and (s.key in plan.pinned or s.start < since)
    ]
    required = dict.fromkeys([*instance.required, *(pin.showing.key for pin in pins.values())])
    return Held(
        evolve(instance, pins=pins.values(), required=required, not_before=max(0, since)),
        pinned=list(dict.fromkeys(instance.label(showing.key) for showing in pinned)),
        begun=list(dict.fromkeys(instance.label(showing.key) for showing in begun)),
        since=(stamp(instance.moment(since)) if instance.has_days else instance.clock(since)) if past else "",
        faults=faults,
    )
