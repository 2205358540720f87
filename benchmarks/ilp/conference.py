"""The conference ILP, with the rules that its implementation adds: conflicts, dependencies, breaks and pins."""

from itertools import combinations, product

from benchmarks.ilp.mip import Answer, Program
from cpsched.conference import Instance


def solve_ilp(instance: Instance, seconds: float) -> Answer:
    """The values are (objective,), or (sessions scheduled, objective) where some may be left out."""
    m = Program(seconds)
    sessions, rooms, people = instance.sessions, instance.rooms, instance.people
    slots = [slot for block in instance.blocks for slot in block]
    pinned = {(pin.session, person) for pin in instance.pins for person in pin.attendees}
    wish = {(w.session, P.id): w for P in people for w in P.wishes if w.required or w.score}
    at = {(A.id, T.id): m.binary() for A in sessions for T in slots}
    in_room = {(A.id, R.id): m.binary() for A in sessions for R in rooms}
    # F[A, P] is 0 for people with no interest, so those variables are left out.
    goes = {
        (A.id, P.id): m.binary() for A in sessions for P in people if (A.id, P.id) in wish or (A.id, P.id) in pinned
    }
    held = {A.id: m.binary() for A in sessions}

    for A, B in combinations(sessions, 2):  # conflicting AKs
        shared = [in_room[A.id, R.id] + in_room[B.id, R.id] for R in rooms]
        shared += [goes[A.id, P.id] + goes[B.id, P.id] for P in people if (A.id, P.id) in goes and (B.id, P.id) in goes]
        for T in slots:
            both = at[A.id, T.id] + at[B.id, T.id]
            for X in shared:
                m.add(both + X <= 3)
            if A.id in B.conflicts or B.id in A.conflicts:
                m.add(both <= 1)

    for A in sessions:
        a = A.id
        if not instance.allow_unscheduled:
            m.add(held[a] == 1)
        in_block = [m.binary() for _ in instance.blocks]  # AK timing
        m.add(m.sum(at[a, T.id] for T in slots) >= A.duration * held[a])
        m.add(m.sum(in_block) <= held[a])
        for block, chosen in zip(instance.blocks, in_block):
            m.add(m.sum(at[a, T.id] for T in block) <= A.duration * chosen)
            for (s, S), (t, T) in combinations(enumerate(block), 2):
                if t - s >= A.duration:
                    m.add(at[a, S.id] + at[a, T.id] <= 1)

        keen = [P for P in people if (a, P.id) in goes]
        crowd = m.sum(goes[a, P.id] for P in keen)
        m.add(m.sum(in_room[a, R.id] for R in rooms) == held[a])
        m.add(crowd <= len(keen) * held[a])
        for R in rooms:  # room capacities, and room constraints
            if R.capacity >= 0:
                m.add(crowd + len(keen) * in_room[a, R.id] <= len(keen) + R.capacity)
            if not set(A.room_needs) <= set(R.labels):
                m.add(in_room[a, R.id] == 0)
        for P in keen:
            if (a, P.id) in pinned or wish[a, P.id].required:
                m.add(goes[a, P.id] == held[a])
            for R in rooms:
                if not set(P.room_needs) <= set(R.labels):
                    m.add(goes[a, P.id] + in_room[a, R.id] <= 1)
        for T in slots:  # time constraints
            if not set(A.time_needs) <= set(T.labels):
                m.add(at[a, T.id] == 0)
            for needs, X in [(R.time_needs, in_room[a, R.id]) for R in rooms] + [
                (P.time_needs, goes[a, P.id]) for P in keen
            ]:
                if not set(needs) <= set(T.labels):
                    m.add(X + at[a, T.id] <= 1)
        for earlier, (s, S), (t, T) in product(A.dependencies, enumerate(slots), enumerate(slots)):
            if s >= t:
                m.add(at[earlier, S.id] + at[a, T.id] <= 1)

    for pin in instance.pins:
        m.add(held[pin.session] == 1)
        for slot in pin.slots:
            m.add(at[pin.session, slot] == 1)
        if pin.room is not None and not instance.allow_changing_rooms:
            m.add(in_room[pin.session, pin.room] == 1)

    k = instance.break_after
    for P, block in product(people, instance.blocks) if k else ():
        busy = [m.binary() for _ in block]
        for A, (T, occupied) in product(sessions, zip(block, busy)):
            if (A.id, P.id) in goes:
                m.add(occupied >= at[A.id, T.id] + goes[A.id, P.id] - 1)
        for first in range(len(block) - k):
            m.add(m.sum(busy[first : first + k + 1]) <= k)

    wishes = {P.id: sum(person == P.id for _, person in wish) for P in people}
    weight = {key: 0 if w.required else {1: 1, 2: instance.mu}[w.score] for key, w in wish.items()}
    objective = m.sum(weight[a, p] / wishes[p] * goes[a, p] for a, p in wish)
    return m.maximise(m.sum(held.values()), objective) if instance.allow_unscheduled else m.maximise(objective)
