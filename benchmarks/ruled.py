"""Tiny seeded instances with the rules that go beyond the published problems. Each rule binds now and then."""

import random
from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from attrs import evolve

from benchmarks import seeded
from cpsched import conference, exam, tv

EXAM_RULES = ("rooms", "whole rooms", "lengths", "links", "days", "spread", "itc costs", "clashes")
CONFERENCE_RULES = (
    "plenary",
    "changeover",
    "minutes",
    "tracks",
    "audiences",
    "shape",
    "soft wishes",
    "breaks",
    "repeats",
)


def _sittings(r: random.Random, slots: int) -> list[exam.Slot]:
    starts = [datetime(2027, 6, day, hour) for day in (10, 11, 14, 15) for hour in (8, 12, 16)]
    chosen = sorted(r.sample(starts[: slots + 3], slots))
    return [exam.Slot(None, str(s.date()), s, s + timedelta(hours=r.choice((2, 3, 3)))) for s in chosen]


def _rooms(r: random.Random, slots: int, largest: int) -> list[exam.Room]:
    return [
        exam.Room(
            name,
            r.randint(2, largest),
            features=["lab"] if name == "A" else [],
            unavailable=r.sample(range(1, slots + 1), r.choice((0, 0, 1))),
            penalty=r.choice((0, 0, 3)),
        )
        for name in "AB"
    ]


def exam_instance(seed: int, rules: Collection[str], exams: int = 5) -> exam.Instance:
    r, names = random.Random(seed), [f"E{e}" for e in range(exams)]
    slots = r.randint(2, 3) if "clashes" in rules else r.randint(3, 5) + exams // 8
    students = [exam.Student(f"S{s}", r.sample(names, r.choice((1, 1, 2, 2, 3)))) for s in range(r.randint(3, 7))]
    has_rooms, made = bool({"rooms", "whole rooms", "itc costs"} & {*rules}), []
    for name in names:
        own: dict[str, Any] = {"minutes": r.choice((60, 120, 180))} if {"lengths", "itc costs"} & {*rules} else {}
        if "links" in rules and r.random() < 0.45:
            own[r.choice(("same_slot", "same_day", "not_with", "not_same_day", "after"))] = r.choice(names)
        if has_rooms and r.random() < 0.45:
            own |= r.choice(({"own_room": True}, {"own_room": True}, {"needs": ["lab"]}, {"rooms": ["B"]}))
        made.append(exam.Exam(name, **own))
    costs, sittings = exam.Costs(), _sittings(r, slots)
    if "spread" in rules:
        costs = exam.Costs(by_slots=(), by_days=r.choice(((16, 4, 1), (9, 9), (5, 0, 0, 2))))
    if "itc costs" in rules:
        costs = exam.Costs(
            by_slots=[1] * r.randint(0, 3),
            two_in_a_row=7,
            two_in_a_day=5,
            mixed_lengths=4,
            large_exams=2,
            late_slots=r.randint(1, 6),
            late_penalty=3,
        )
        sittings = [evolve(slot, penalty=r.choice((0, 0, 2))) for slot in sittings]
    return exam.Instance(
        exams=made,
        students=students,
        slots=sittings,
        rooms=_rooms(r, slots, 4 if "rooms" in rules else 6) if has_rooms else (),
        allow_splits="rooms" in rules or not has_rooms,
        max_in_days=[r.choice(((1, 2), (2, 2), (2, 4), (1, 1)))] if "days" in rules else [],
        costs=costs,
        allow_clashes="clashes" in rules,
    )


def _with_shape(instance: conference.Instance, r: random.Random) -> conference.Instance:
    """Half of them run faster, so that their slots are off the quarter hours, and some talks are short."""
    roles: list[Any] = [
        "",
        "",
        "",
        "",
        "",
        "opening",
        "closing",
        "opening",
        "closing",
        "keynote",
        "keynote",
        "opening keynote",
        "closing keynote",
    ]
    sessions, blocks = [evolve(session, role=r.choice(roles)) for session in instance.sessions], instance.blocks
    if pace := r.choice((0, 0, 1, 2)):  # fifths of the time

        def faster(slot: conference.Slot, origin: Any) -> conference.Slot:
            start, end = (
                origin + timedelta(minutes=(own - origin).seconds // 300 * pace) for own in (slot.start, slot.end)
            )
            return evolve(slot, start=start, end=end)

        blocks = tuple(tuple(faster(slot, block[0].start) for slot in block) for block in blocks)
        sessions = [evolve(s, minutes=s.minutes * pace // 5) if s.minutes else s for s in sessions]
    return evolve(instance, sessions=sessions, blocks=blocks, shape=True, tracks_first=r.random() < 0.3)


def _with_soft_wishes(instance: conference.Instance, r: random.Random) -> conference.Instance:
    def drawn() -> list[conference.SoftWish]:
        slots, room = [slot.id for slot in instance.slots if r.random() < 0.6], r.choice(instance.rooms).id
        kinds: list[dict[str, Any]] = [{"slots": slots}, {"starts": slots}, {"rooms": [room]}]
        return [conference.SoftWish("a wish", **kind) for kind in kinds if r.random() < 0.3]

    sessions = [evolve(session, soft_wishes=drawn()) for session in instance.sessions]
    return evolve(instance, sessions=sessions, people=[evolve(p, soft_wishes=drawn()) for p in instance.people])


def _with_break(instance: conference.Instance, _r: random.Random) -> conference.Instance:
    first, *others = instance.sessions
    return evolve(instance, sessions=[evolve(first, role="break", track="", audience=None), *others])


def _with_repeats(instance: conference.Instance, r: random.Random) -> conference.Instance:
    """The second session runs again as one or two of the others."""
    first = instance.sessions[1].id
    again = r.sample([s.id for s in instance.sessions if s.id != first], r.randint(1, 2))
    return evolve(instance, sessions=[evolve(s, repeats=first) if s.id in again else s for s in instance.sessions])


def conference_instance(seed: int, rules: Collection[str], sessions: int = 3, people: int = 2) -> conference.Instance:
    base, r = seeded.conference_instance(seed, sessions, people), random.Random(seed + 1)
    blocks = []
    for day, block in enumerate(base.blocks):
        now, own = datetime(2027, 5, 15 + day * (seed % 2), 9 + 5 * day), []
        for slot in block:
            end = now + timedelta(minutes=r.choice((30, 30, 45)) if "minutes" in rules else 30)
            own.append(evolve(slot, start=now, end=end))
            now = end + timedelta(minutes=r.choice((0, 0, 10)))
        blocks.append(own)
    made = [
        evolve(
            session,
            plenary="plenary" in rules and r.random() < 0.4,
            minutes=r.choice((20, 30, 40, 60)) if "minutes" in rules else None,
            track=r.choice(("red", "red", "red", "blue")) if "tracks" in rules else "",
            audience=r.randint(0, 4) if "audiences" in rules else None,
        )
        for session in base.sessions
    ]
    instance = evolve(
        base, blocks=blocks, sessions=made, changeover=r.choice((5, 10, 15)) if "changeover" in rules else 0
    )
    for rule, add in (
        ("shape", _with_shape),
        ("soft wishes", _with_soft_wishes),
        ("breaks", _with_break),
        ("repeats", _with_repeats),
    ):
        instance = add(instance, r) if rule in rules else instance
    return instance


def venue_instance(seed: int, extensions: Collection[str] = (), *, partial: bool = False, day: int = 20) -> tv.Instance:
    """Two or three screens, alike or not; every other seed scores by the hour."""
    base, r = seeded.tv_instance(seed, extensions, partial=partial, day=day), random.Random(seed + 1)
    keys = list(base.guide)
    own = tv.Screen(
        "Terrace",
        opening_time=r.choice((None, day // 4)),
        channels=r.choice((None, {0, 1})),
        barred=r.sample(keys, 1),
        scores={key: r.randint(-5, 60) for key in r.sample(keys, 2)},
        priority_blocks=[tv.PriorityBlock(day // 2, day // 2 + r.randint(0, 2), {1})],
    )
    channels = [
        evolve(
            c,
            programmes=[
                evolve(
                    p,
                    in_runs=r.random() < 0.8,
                    categories=r.choice(((), (), ("film",))),
                    score=p.score * (12 if seed % 2 else 1),
                )
                for p in c.programmes
            ],
        )
        for c in base.channels
    ]
    screens = r.choice(
        ([tv.Screen()] * 2, [tv.Screen(), own], [own], [tv.Screen(), tv.Screen(), own][: 2 if partial else 3])
    )
    return evolve(
        base, channels=channels, screens=screens, by_the_hour=seed % 2 == 1, min_length=base.min_length * 2 // 3
    )


def aligned_tv_instance(seed: int) -> tv.Instance:
    """Partial viewing with any of the other rules, and as many negative scores as positive.

    Every edge lies at a multiple of D, so that a cut at any other minute has to come from a rule.
    """
    r = random.Random(seed)
    step, genres = r.choice((3, 4)), ("news", "film")

    def period(most_steps: int) -> tuple[int, int]:
        start = step * r.randrange(4)
        return start, min(4 * step, start + step * r.randint(1, most_steps))

    def programme(name: str, start: int, end: int) -> tv.Programme:
        return tv.Programme(name, start, end, r.choice(genres), 30 * r.randint(-9, 9))

    channels = [
        tv.Channel(0, [programme("early", 0, 2 * step), programme("late", 2 * step, 4 * step)]),
        tv.Channel(1, [programme("other", *period(2))]),
    ]
    lexicographic = r.random() < 0.5
    return tv.Instance(
        channels=channels,
        closing_time=4 * step,
        min_duration=step,
        max_consecutive_genre=r.choice((1, 2, 3)),
        switch_penalty=r.choice((0, 1, 4)),
        termination_penalty=r.choice((0, 0, 1, 3)),
        time_preferences=[tv.TimePreference(*period(3), r.choice(genres), r.randint(-6, 9))] * (r.random() < 0.5),
        priority_blocks=[tv.PriorityBlock(*period(1), {r.randrange(2)})] * (r.random() < 0.2),
        partial=True,
        by_the_hour=r.random() < 0.8,
        genre_penalty=r.choice((None, 0, 3)),
        min_length=r.choice((0, r.randint(step, 4 * step), r.randint(2 * step, 4 * step))),
        required=r.sample([(0, "early"), (0, "late"), (1, "other")], r.choice((0, 0, 1))),
        lexicographic=lexicographic,
        epsilon=r.randint(0, 20) if lexicographic else 0,
        screens=2 if r.random() < 0.2 else 1,
    )
