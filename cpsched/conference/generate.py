"""Seeded conferences that look like real ones. Each is built around a hidden plan, so one always exists."""

import math
import random
from datetime import datetime, timedelta
from itertools import accumulate
from typing import NamedTuple

from cpsched.conference.instance import Instance
from cpsched.conference.records import Person, Room, Session, Slot, Wish
from cpsched.core.errors import InputError

TOPICS = ["Gardens", "Cycling", "Libraries", "Repair", "Music", "Energy", "Housing", "Maps", "Water", "Markets"]
FORMS = ["First steps in", "The future of", "Funding", "Teaching", "Open data for", "Volunteers and"]
BLOCK = 4  # slots in a morning, and in an afternoon


class _Cell(NamedTuple):
    """Where a session starts in the hidden plan."""

    room: int
    slot: int


def _slot(number: int) -> Slot:
    day, at = divmod(number, 2 * BLOCK)
    start = datetime(2027, 5, 10, 9 + at + at // BLOCK) + timedelta(days=day)
    return Slot(number, ["afternoon" if at >= BLOCK else "morning"], start=start, end=start + timedelta(hours=1))


def _title(number: int) -> str:
    rest, topic = divmod(number, len(TOPICS))
    part, form = divmod(rest, len(FORMS))
    return f"{FORMS[form]} {TOPICS[topic].lower()}" + (f" {part + 1}" if part else "")


def _room(number: int, typical_audience: float, chance: random.Random) -> Room:
    size = 2.5 if number % 5 == 0 else chance.uniform(0.6, 1.4)
    return Room(
        number,
        capacity=max(2, round(typical_audience * size)),
        name=f"Room {number + 1}",
        labels=["projector"] if number % 2 == 0 else [],
    )


def generate(
    seed: int = 0, *, sessions: int = 30, people: int = 100, rooms: int | None = None, slots: int | None = None
) -> Instance:
    chance = random.Random(seed)
    slots = slots or 2 * BLOCK * max(1, round(math.sqrt(sessions) / 4))
    rooms = rooms or math.ceil(1.8 * sessions / slots)
    if sessions > rooms * slots:
        raise InputError(f"{sessions} sessions do not fit into {rooms} rooms and {slots} slots")
    cells = [_Cell(room, slot) for room in range(rooms) for slot in range(slots)]
    hidden = chance.sample(cells, sessions)
    taken = set(hidden)
    made, duties = [], [dict[int, int]() for _ in range(people)]  # each person's sessions by slot
    for number, (room, slot) in enumerate(hidden):
        can_go_on = (slot + 1) % BLOCK != 0 and slot + 1 < slots and _Cell(room, slot + 1) not in taken
        duration = 2 if can_go_on and chance.random() < 0.4 else 1
        used = range(slot, slot + duration)
        for own in chance.sample(duties, min(people, 10)):
            if own.keys().isdisjoint(used):
                own.update(dict.fromkeys(used, number))
                break
        other = chance.randrange(sessions)
        needs_projector = room % 2 == 0 and chance.random() < 0.4
        needs_time_of_day = chance.random() < 0.15
        follows_other = hidden[other].slot + 2 <= slot and chance.random() < 0.1
        made.append(
            Session(
                number,
                duration=duration,
                name=_title(number),
                room_needs=["projector"] if needs_projector else [],
                time_needs=_slot(slot).labels if needs_time_of_day else [],
                dependencies=[other] if follows_other else [],
            )
        )
    popularity = [chance.lognormvariate(0, 0.7) for _ in made]
    tracks = max(1, sessions // 12)
    cumulative = list(accumulate(popularity))
    crowd = []
    for number, own in enumerate(duties):
        track = range(chance.randrange(tracks), sessions, tracks)
        picks = chance.choices(track, [popularity[a] for a in track], k=chance.randint(2, 7))
        picks += chance.choices(range(sessions), cum_weights=cumulative, k=chance.randint(1, 8))
        wishes = [Wish(a, chance.choice((1, 1, 2))) for a in picks] + [Wish(a, -1, required=True) for a in own.values()]
        crowd.append(Person(number, wishes, f"Participant {number + 1}"))
    typical_audience = 8 * people / sessions
    return Instance(
        sessions=made,
        rooms=[_room(number, typical_audience, chance) for number in range(rooms)],
        blocks=[[_slot(n) for n in range(first, min(slots, first + BLOCK))] for first in range(0, slots, BLOCK)],
        people=crowd,
        name="Town Forum",
    )
