"""Tiny seeded instances in which every rule binds now and then, and some of which are infeasible."""

import random
from collections.abc import Collection

from cpsched import conference, exam, tv

EXTENSIONS = ("genre_penalty", "min_length", "required", "lexicographic")


def tv_instance(seed: int, extensions: Collection[str] = (), *, partial: bool = False, day: int = 30) -> tv.Instance:
    r, genres = random.Random(seed), ["news", "news", "sport", "film"]
    channels = []
    for c in range(r.randint(2, 3)):
        programmes: list[tv.Programme] = []
        start = r.randint(0, 2)
        while start < day:
            end = start + r.randint(1, 8)
            programmes.append(tv.Programme(f"p{len(programmes)}", start, end, r.choice(genres), r.randint(-3, 30)))
            start = end + r.choice((-1, 0, 0, 0, 2))
        channels.append(tv.Channel(c, programmes))
    keys = [(channel.id, p.id) for channel in channels for p in channel.programmes[1:-1] or channel.programmes]
    starts = [r.randrange(day) for _ in range(4)]
    return tv.Instance(
        channels=channels,
        opening_time=r.randint(0, 2),
        closing_time=day,
        min_duration=r.randint(1, 3),
        max_consecutive_genre=r.choice((1, 1, 2, 2, 3, 6)),
        switch_penalty=r.choice((0, 2, 6, 12)),
        termination_penalty=r.choice((0, 2, 5)),
        time_preferences=[
            tv.TimePreference(s, s + r.randint(1, 10), r.choice(genres), r.randint(-8, 20)) for s in starts[1:]
        ],
        priority_blocks=[tv.PriorityBlock(starts[0], starts[0] + r.randint(0, 4), {0})],
        partial=partial,
        genre_penalty=r.choice((0, 4, 9, 15)) if "genre_penalty" in extensions else None,
        min_length=r.randint(day * 6 // 10, day * 9 // 10) if "min_length" in extensions else 0,
        required=r.sample(keys, r.randint(1, 2)) if "required" in extensions else (),
        lexicographic="lexicographic" in extensions,
        epsilon=r.choice((0, 5, 20)) if "lexicographic" in extensions else 0,
    )


def conference_instance(seed: int, sessions: int = 5, people: int = 6) -> conference.Instance:
    r, ids = random.Random(seed), [10 + 3 * a for a in range(sessions)]

    def sometimes(chance: float, *things: object) -> list:
        return [r.choice(things)] if r.random() < chance else []

    numbers = iter(range(100, 200, 2))
    blocks = [
        [conference.Slot(next(numbers), sometimes(0.7, "a") + sometimes(0.7, "b")) for _ in range(length)]
        for length in (r.randint(2, 4), r.randint(1, sessions - 2))
    ]
    rooms = [
        conference.Room(n, r.choice((-1, 1, 2, 2, 3)), "", sometimes(1 - n / 2, "ramp"), sometimes(0.2, "a", "b"))
        for n in range(2)
    ]
    made = [
        conference.Session(
            a,
            r.choice((1, 1, 2)),
            room_needs=sometimes(0.15, "ramp"),
            time_needs=sometimes(0.15, "a", "b"),
            conflicts=sometimes(0.2, *ids),
            dependencies=sometimes(0.15, *(b for b in ids if b != a)),
        )
        for a in ids
    ]
    crowd = [
        conference.Person(
            p,
            [
                conference.Wish(a, r.choice((0, 1, 1, 2)), r.random() < 0.08)
                for a in r.choices(ids, k=r.randint(0, sessions + 1))
            ],
            room_needs=sometimes(0.2, "ramp"),
            time_needs=sometimes(0.2, "a", "b"),
        )
        for p in range(people)
    ]
    pin = conference.Placement(
        r.choice(ids), r.choice((None, 0, 1)), [r.choice(blocks[0]).id], sometimes(0.5, *range(people))
    )
    return conference.Instance(
        sessions=made,
        rooms=rooms,
        blocks=blocks,
        people=crowd,
        pins=sometimes(0.4, pin),
        mu=r.choice((2, 2, 3.5)),
        break_after=r.choice((0, 0, 1, 2, 2)),
        allow_changing_rooms=r.random() < 0.3,
        allow_unscheduled=r.random() < 0.35,
    )


def exam_instance(seed: int, exams: int = 6) -> exam.Instance:
    r, names = random.Random(seed), [f"E{e}" for e in range(exams)]
    slots, per_day, ruled = r.randint(3, 7), r.randint(2, 3), seed % 3 > 0
    students = [exam.Student(f"S{s}", r.sample(names, r.choice((1, 2, 2, 3)))) for s in range(r.randint(4, 9))]
    return exam.Instance(
        exams=[
            exam.Exam(name, r.sample(range(1, slots + 1), r.randint(1, 3)) if ruled and r.random() < 0.25 else None)
            for name in names
        ],
        students=students,
        slots=[
            exam.Slot(r.randint(2, 7) if ruled and r.random() < 0.5 else None, f"day {t // per_day}")
            for t in range(slots)
        ],
        max_per_day=r.choice((None, 1, 1, 2)) if ruled else None,
    )
