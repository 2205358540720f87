"""An academic conference, by docs/academic.md. A plan gives each talk's period, room and first slot, from 0."""

from datetime import timedelta
from itertools import combinations, product


def plans(instance):
    """All in which talks end in time and share no slot."""

    def extend(plan, taken, talks):
        if not talks:
            yield plan
            return
        for (p, period), r in product(enumerate(instance.periods), range(len(instance.rooms))):
            for start in range(period.slots - talks[0].slots + 1):
                own = {(p, r, slot) for slot in range(start, start + talks[0].slots)}
                if own.isdisjoint(taken):
                    yield from extend(plan | {talks[0].id: (p, r, start)}, taken | own, talks[1:])

    return extend({}, set(), instance.talks)


def at_once(plan, a, b):
    slots = [{(plan[t.id][0], plan[t.id][2] + n) for n in range(t.slots)} for t in (a, b)]
    return len(slots[0] & slots[1])


def conflicts(instance, a, b):
    """Whether of a presenter, and of an attendee."""
    chairs = {track.name: set(track.chairs) for track in instance.tracks}
    presenter = attendee = False
    for one, other in ((a, b), (b, a)):
        busy = set(other.presenters) | (chairs[other.track] if a.track != b.track else set())
        presenter |= bool(set(one.presenters) & busy)
        attendee |= bool(set(one.attendees) & (busy | set(other.attendees)))
    return presenter, attendee


def is_valid(instance, plan):
    for talk in instance.talks:
        period, room = instance.periods[plan[talk.id][0]].name, instance.rooms[plan[talk.id][1]]
        pins = [(pin.period, pin.room, pin.slot) for pin in instance.pins if pin.talk == talk.id]
        if (
            period in talk.barred
            or period in room.closed
            or pins not in ([], [(period, room.name, plan[talk.id][2] + 1)])
        ):
            return False
    for a, b in combinations(instance.talks, 2):
        if plan[a.id][:2] == plan[b.id][:2] and a.track != b.track:
            return False
        if not instance.cosplib and at_once(plan, a, b) and conflicts(instance, a, b)[0]:
            return False
    return True


def zone_penalty(instance, talk, period):
    if not talk.zone:
        return 0
    shift, hours = timedelta(hours=int(talk.zone[3:]) - int(instance.local_zone[3:])), instance.hours
    start, end = (period.start + shift).time(), (period.end + shift).time()
    if start < hours.bearable_from or end < hours.bearable_from or end > hours.bearable_to:
        return hours.night_penalty
    return hours.bearable_penalty * (start < hours.suitable_from or end > hours.suitable_to)


def figures(instance, plan):
    """The sixteen, in their order."""
    f, tracks = [0] * 17, {track.name: track for track in instance.tracks}
    cells = {plan[talk.id][:2]: tracks[talk.track] for talk in instance.talks}
    for (p, r), track in cells.items():
        period, room = instance.periods[p].name, instance.rooms[r]
        f[1] += track.period_penalties.get(period, 0)
        f[2] += track.room_penalties.get(room.name, 0)
        f[3] += room.period_penalties.get(period, 0)
    for (one, t), (other, u) in combinations(cells.items(), 2):
        if one[0] == other[0] and t is not u:
            f[4] += max(t.similar.get(u.name, 0), u.similar.get(t.name, 0))
            f[14] += bool(set(t.chairs) & set(u.chairs))
    for track in set(cells.values()):
        periods, rooms = zip(*(cell for cell, own in cells.items() if own is track))
        f[5] += len(set(rooms)) - 1
        f[6] += len(periods) - len(set(periods))
        f[7] += set(periods) != set(range(min(periods), max(periods) + 1))
        listed = sorted((talk for talk in instance.talks if talk.track == track.name), key=lambda talk: plan[talk.id])
        f[9] += sum(talk.order not in (0, place) for place, talk in enumerate(listed, 1))
        f[9] += sum(at_once(plan, a, b) for a, b in combinations(listed, 2) if a.order and b.order)
    for talk in instance.talks:
        period, room = instance.periods[plan[talk.id][0]], instance.rooms[plan[talk.id][1]]
        f[8] += talk.slots * zone_penalty(instance, talk, period)
        f[10] += talk.slots * talk.period_penalties.get(period.name, 0)
        f[11] += talk.slots * talk.room_penalties.get(room.name, 0)
    for a, b in combinations(instance.talks, 2):
        if plan[a.id][0] == plan[b.id][0] and plan[a.id][1] != plan[b.id][1]:
            for number, holds in zip((12, 13), conflicts(instance, a, b)):
                f[number] += holds
                f[number + 3] += holds * at_once(plan, a, b)
    return f[1:]
