"""The table of figures in docs/programme.md, slot by slot. It takes valid plans whose slots have dates."""

import math
from datetime import timedelta
from itertools import combinations, permutations
from statistics import mean, median_low

from judges.conference import _end, _event, _speaks

ORDER = ["opening", "opening keynote", "", "closing keynote", "closing"]


class _Programme:
    def __init__(self, instance, solution):
        self.instance, self.slots = instance, [slot for block in instance.blocks for slot in block]
        self.events = [_event(instance, placement) for placement in solution.placements]
        self.talks = [event for event in self.events if event.session.role != "break"]
        self.dates = sorted({slot.start.date() for slot in self.slots})

    def day(self, slot):
        return self.dates.index(slot.start.date())

    def open_rooms(self, slot):
        return sum(set(room.time_needs) <= set(slot.labels) for room in self.instance.rooms)

    def minutes(self, slots):
        return sum(slot.length for slot in slots if self.open_rooms(slot))

    def length(self, session):
        return session.minutes or session.duration * round(mean(slot.length for slot in self.slots))

    def concerned(self, session):
        return [session, *(person for person in self.instance.people if _speaks(person, session))]

    def frames_a_track(self, session):
        alike = [s for s in self.instance.sessions if s.role == session.role and s.track and not s.plenary]
        return session.role in ("opening", "closing") and session in alike and len({s.track for s in alike}) > 1

    def is_for_all(self, session):
        return session.plenary or (session.role != "" and not self.frames_a_track(session))

    def rank(self, session, within_track=False):
        counts = session.role in ORDER and (within_track or not self.frames_a_track(session))
        return ORDER.index(session.role if counts else "") - 2

    def own_day(self, session):
        needs = {need for one in self.concerned(session) for need in one.time_needs}
        wished = [own for one in self.concerned(session) for w in one.soft_wishes for own in (w.slots, w.starts) if own]
        suiting = [slot for slot in self.slots if needs <= set(slot.labels) and all(slot.id in own for own in wished)]
        days = [self.day(slot) for slot in suiting or self.slots]
        return min(days) if self.rank(session) < 0 else max(days)

    def is_round(self, slot):
        return slot.start.minute % 15 == 0 or slot.length >= 15 or any(b[0] is slot for b in self.instance.blocks)

    def busy(self, event):
        later = self.slots[max(event.times) + 1 :]
        free_at = _end(event) + timedelta(minutes=self.instance.changeover)
        changing = [slot for slot in later if slot.start < free_at]
        rest = later[len(changing) :]
        waiting = rest[: next((at for at, slot in enumerate(rest) if self.is_round(slot)), len(rest))]
        may_wait = self.length(event.session) > 10 and sum(slot.length for slot in waiting) <= 10
        return [*event.slots, *changing, *waiting * may_wait]

    def holes(self, events, excused=()):
        times, taken = (
            [t for e in events for t in e.times],
            [slot for e in (*events, *excused) for slot in self.busy(e)],
        )
        return self.minutes(slot for slot in self.slots[min(times) : max(times)] if slot not in taken) if events else 0

    def missed(self, event):
        wishes = [wish for one in self.concerned(event.session) for wish in one.soft_wishes]
        return sum(
            (wish.slots is not None and any(slot.id not in wish.slots for slot in event.slots))
            or (wish.starts is not None and event.slots[0].id not in wish.starts)
            or (wish.rooms is not None and event.room.id not in wish.rooms)
            for wish in wishes
        )

    def should_precede(self, one, other):
        in_a_framed_track = one.track == other.track and (self.frames_a_track(one) or self.frames_a_track(other))
        in_track = in_a_framed_track and self.rank(one, True) < self.rank(other, True)
        is_framing = self.rank(one) or self.rank(other)
        return in_track or bool(is_framing and self.rank(one) < self.rank(other))

    def out_of_order(self):
        pairs = [(a, b) for a, b in permutations(self.talks, 2) if self.day(a.slots[0]) == self.day(b.slots[0])]
        wrong = sum(self.should_precede(a.session, b.session) and min(b.times) <= max(a.times) for a, b in pairs)
        return wrong + sum(
            abs(self.day(e.slots[0]) - self.own_day(e.session)) for e in self.talks if self.rank(e.session)
        )

    def larger_rooms(self, event, or_earlier):
        def size(room):
            return math.inf if room.capacity == -1 else room.capacity

        rooms, needs = self.instance.rooms, {n for one in self.concerned(event.session) for n in one.room_needs}
        earlier = rooms[: rooms.index(event.room)] if or_earlier else ()
        suitable = [room for room in rooms if needs <= set(room.labels)]
        return sum(size(r) > size(event.room) or (size(r) == size(event.room) and r in earlier) for r in suitable)

    def on_one_day(self):
        def kind(s):
            if s.role.endswith("keynote"):
                return "keynote"
            return (s.role, s.name) if s.role == "break" else "plenary" if s.plenary and not s.role else None

        pairs = [
            (a, b) for a, b in combinations(self.events, 2) if kind(a.session) and kind(a.session) == kind(b.session)
        ]
        return sum(self.day(a.slots[0]) == self.day(b.slots[0]) for a, b in pairs) if len(self.dates) > 1 else 0

    def lateness(self, event):
        day = self.day(event.slots[0])
        openings = [s for s in self.instance.sessions if self.rank(s) < 0 and self.own_day(s) == day]
        allowed = sum(15 * math.ceil((self.length(s) + self.instance.changeover) / 15) for s in openings)
        return max(0, self.minutes(slot for slot in self.slots[: min(event.times)] if self.day(slot) == day) - allowed)

    def cuts(self):
        short = [s for s in self.instance.sessions if self.length(s) <= 10 and not s.role]
        where = {e.session.id: (e.room, [e.slots[0] in b for b in self.instance.blocks]) for e in self.events}
        before = {s.id: [b.id for b in short[:at] if b.track == s.track][-1:] for at, s in enumerate(short)}
        return sum(where[a] != where[b] for a, own in before.items() for b in own if a in where and b in where)

    def of_day(self, day):
        slots = [slot for slot in self.slots if self.day(slot) == day]
        events = [event for event in self.events if event.slots[0] in slots]
        running, busy = {s for e in events for s in e.slots}, {s for e in events for s in self.busy(e)}
        side_by_side = sum(self.minutes(event.slots) for event in events) - self.minutes(running)
        lengths = [self.length(session) for session in self.instance.sessions]
        hours = [sum(slot.length * self.open_rooms(slot) for slot in own) for own in (slots, self.slots)]
        off = abs(sum(self.length(event.session) for event in events) - sum(lengths) * hours[0] // max(1, hours[1]))
        plenaries = [event for event in events if self.is_for_all(event.session)]
        rooms = [[e for e in events if e.room is room and e in self.talks] for room in self.instance.rooms]
        return {
            "late_starts": self.minutes(s for s in slots if all(s.start < own.start for own in running))
            * (bool(events) or day == 0),
            "day_holes": self.holes(events),
            "room_holes": sum(self.holes(own, plenaries) for own in rooms),
            "early_ends": min(side_by_side, self.minutes(s for s in slots if all(s.start > own.start for own in busy))),
            "uneven_days": max(0, off - median_low(lengths) // 2 - 1),
        }


def figures(instance, solution):
    p = _Programme(instance, solution)
    days, keynotes = list(map(p.of_day, range(len(p.dates)))), [e for e in p.talks if e.session.role == "keynote"]
    return {name: sum(day[name] for day in days) for name in days[0]} | {
        "soft_wishes_missed": sum(map(p.missed, p.events)),
        "out_of_order": p.out_of_order(),
        "small_plenaries": sum(p.is_for_all(e.session) and p.larger_rooms(e, False) > 0 for e in p.talks),
        "keynotes_together": p.on_one_day(),
        "beside_keynotes": sum(bool(k.times & e.times) for k in keynotes for e in p.talks if e is not k),
        "late_keynotes": sum(map(p.lateness, keynotes)),
        "odd_starts": sum(not p.is_round(e.slots[0]) and p.length(e.session) > 10 for e in p.events),
        "short_talks_apart": p.cuts(),
        "side_rooms": sum(p.larger_rooms(event, True) for event in p.talks),
    }
