"""What each part of a plan's cost is for, in words."""

from collections.abc import Iterator

from cpsched.academic.costs import Charge, Seats, charges
from cpsched.academic.instance import Instance
from cpsched.academic.records import Solution
from cpsched.academic.zones import hours_in
from cpsched.core.words import count, listing

_SENTENCES = {
    "track_periods": "{track} is in {period}, which it should avoid.",
    "track_rooms": "{track} is in {room} in {period}, and should avoid that room.",
    "room_periods": "{room} is used in {period}, when it should not be.",
    "similar_tracks": "{track} runs beside {other_track} in {period}.",
    "rooms_per_track": "{track} is in {rooms}.",
    "parallel_tracks": "{track} is in {rooms} at once in {period}.",
    "split_tracks": "{track} pauses between its sessions, which are in {periods}.",
    "time_zones": "{talk} is in {period}, which is {at_home} for its speaker.",
    "order": "{talk} is number {place} of {track}, and should be number {order}.",
    "talk_periods": "{talk} is in {period}, which it should avoid.",
    "talk_rooms": "{talk} is in {room}, which it should avoid.",
    "presenter_clashes": "{presenter} is needed at {talk} and at {other_talk}, in two rooms in {period}.",
    "attendee_clashes": "{attendee} wants to be at {talk} and at {other_talk}, in two rooms in {period}.",
    "chair_clashes": "{chair} chairs both {track} and {other_track} in {period}.",
    "presenter_overlaps": "{presenter} is needed at {talk} and at {other_talk} at once, in {period}.",
    "attendee_overlaps": "{attendee} wants to be at {talk} and at {other_talk} at once, in {period}.",
    "sessions": "{track} is in {room} in {period}.",
    "thin_sessions": "{track} has only {talks} in {room} in {period}.",
    "gaps": "{track} leaves a slot empty before a talk in {room} in {period}.",
}


def sentence(instance: Instance, seats: Seats, charge: Charge) -> str:
    talk, other = instance.talk[charge.talks[0]], instance.talk[charge.talks[-1]]
    own = [seats[key] for key in charge.talks]
    period, conflict = instance.periods[own[0].period], instance.conflicts[talk.id].get(other.id)
    if charge.figure == "order" and len(charge.talks) > 1:
        return f"{instance.labels[talk.id]} and {instance.labels[other.id]} have an order, and run at once."
    at_home = hours_in(talk.zone, period, instance.zone_of_periods) if talk.zone else ()
    return _SENTENCES[charge.figure].format(
        talk=instance.labels[talk.id],
        other_talk=instance.labels[other.id],
        track=talk.track,
        other_track=other.track,
        period=period.name,
        room=instance.rooms[own[0].room].name,
        periods=listing(dict.fromkeys(instance.periods[seat.period].name for seat in own), 6),
        rooms=listing(dict.fromkeys(instance.rooms[seat.room].name for seat in own), 6),
        talks=count(len(own), "talk"),
        order=talk.order,
        place=1 + sum(seats[t.id] < own[0] for t in instance.members[talk.track] if t.id in seats),
        at_home="–".join(f"{moment:%H:%M}" for moment in at_home),
        chair=instance.common_chair(talk.track, other.track),
        presenter=conflict and conflict.presenter,
        attendee=conflict and conflict.attendee,
    )


def priced(instance: Instance, solution: Solution) -> Iterator[tuple[int, str, Charge]]:
    """Each part of the objective, with what it adds, and its sentence."""
    seats = instance.seats(solution.placements)
    for charge in charges(instance, seats):
        if price := instance.price({charge.figure: charge.amount}):
            yield price, sentence(instance, seats, charge), charge


def with_price(price: int, words: str) -> str:
    return f"{words} That costs {price:,}."
