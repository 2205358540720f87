"""The TV ILP with its four extensions, for any number of screens, and the RILP."""

from itertools import combinations, pairwise
from typing import Any, NamedTuple

from benchmarks.ilp.mip import Answer, Program
from cpsched.tv import Instance, Screen


class Candidate(NamedTuple):
    channel: object
    id: object
    start: int
    end: int
    genre: object  # one of its own, if it is in no run
    value: float  # score and bonus


def candidates(instance: Instance, screen: Screen) -> list[Candidate]:
    """The set P: the programmes that are left after filtering."""
    opening = instance.opening_time if screen.opening_time is None else screen.opening_time
    closing = instance.closing_time if screen.closing_time is None else screen.closing_time
    found, least = [], instance.shortest
    for channel in instance.channels:
        closed = [b for b in instance.priority_blocks + screen.priority_blocks if channel.id not in b.allowed_channels]
        for p in channel.programmes:
            blocked = any(max(p.start, b.start) < min(p.end, b.end) for b in closed)
            blocked |= (channel.id, p.id) in screen.barred or (
                screen.channels is not None and channel.id not in screen.channels
            )
            if opening <= p.start <= p.end - least and p.end <= closing and not blocked:
                windows = [
                    w
                    for w in instance.time_preferences + screen.time_preferences
                    if w.genre in (p.genre, *p.categories)
                ]
                bonus = sum(w.bonus for w in windows if min(p.end, w.end) - max(p.start, w.start) >= least)
                score = screen.scores.get((channel.id, p.id), p.score) * (
                    (p.end - p.start) / 60 if instance.by_the_hour else 1
                )
                found.append(
                    Candidate(channel.id, p.id, p.start, p.end, p.genre if p.in_runs else object(), score + bonus)
                )
    return found


class _Screen(NamedTuple):
    shown: dict[tuple[object, object], Any]
    score: Any
    switches: Any
    minutes: Any


def _add_screen(m: Program, instance: Instance, screen: Screen) -> _Screen:
    P = candidates(instance, screen)
    n, R = range(len(P)), instance.max_consecutive_genre
    soft = instance.genre_penalty is not None
    K = max([R, *(sum(q.genre == p.genre for q in P) for p in P)]) if soft else R
    x, first, last = ([m.binary() for _ in n] for _ in range(3))
    seq = {(i, j): m.binary() for i in n for j in n if P[j].start >= P[i].end}
    run = {(i, k): m.binary() for i in n for k in range(1, K + 1)}

    for i, j in combinations(n, 2):  # 1
        if P[i].start < P[j].end and P[j].start < P[i].end:
            m.add(x[i] + x[j] <= 1)
    for i in n:
        m.add(m.sum(seq[i, j] for j in n if (i, j) in seq) + last[i] == x[i])  # 2a
        m.add(m.sum(seq[j, i] for j in n if (j, i) in seq) + first[i] == x[i])  # 2b
        m.add(m.sum(run[i, k] for k in range(1, K + 1)) == x[i])  # 3a
        m.add(run[i, 1] >= first[i])  # 3c
    m.add(m.sum(first) <= 1)  # 2c
    m.add(m.sum(last) <= 1)  # 2d
    for (j, i), follows in seq.items():
        if P[j].genre == P[i].genre:
            for k in range(1, K):
                m.add(run[i, k + 1] >= follows + run[j, k] - 1)  # 3b
            m.add(follows + run[j, K] <= 1)  # 3d
        else:
            m.add(run[i, 1] >= follows)  # 3c

    violation = {genre: m.nonnegative() for genre in dict.fromkeys(p.genre for p in P if soft)}
    for i in n if soft else ():
        m.add(m.sum(k * run[i, k] for k in range(1, K + 1)) <= R + violation[P[i].genre])
    minutes = m.sum((P[i].end - P[i].start) * x[i] for i in n)
    if instance.min_length:
        m.add(minutes >= instance.min_length)

    switches = m.sum(follows for (i, j), follows in seq.items() if P[i].channel != P[j].channel)
    score = m.sum(P[i].value * x[i] for i in n) - instance.switch_penalty * switches
    score -= (instance.genre_penalty or 0) * m.sum(violation.values())
    return _Screen({(p.channel, p.id): chosen for p, chosen in zip(P, x)}, score, switches, minutes)


def solve_ilp(instance: Instance, seconds: float) -> Answer:
    """The values are (score,), or (best score, -switches, minutes) under the lexicographic objective."""
    m = Program(seconds)
    screens = [_add_screen(m, instance, screen) for screen in instance.screens]
    for key in instance.guide:
        times = m.sum(screen.shown[key] for screen in screens if key in screen.shown)
        m.add(times == 1 if key in instance.required else times <= 1)
    score = m.sum(screen.score for screen in screens)
    if not instance.lexicographic:
        return m.maximise(score)
    return m.maximise(
        score, -m.sum(s.switches for s in screens), m.sum(s.minutes for s in screens), slack=instance.epsilon
    )


def solve_rilp(instance: Instance, seconds: float) -> Answer:
    m, P = Program(seconds), candidates(instance, instance.screens[0])
    n, R = range(len(P)), instance.max_consecutive_genre
    x = [m.binary() for _ in n]
    cliques = {frozenset(i for i in n if P[i].start <= p.start < P[i].end) for p in P}
    for clique in cliques:  # 1
        if not any(clique < other for other in cliques):
            m.add(m.sum(x[i] for i in clique) <= 1)
    for genre in {p.genre for p in P}:  # 2
        G = sorted((i for i in n if P[i].genre == genre), key=lambda i: P[i].start)
        for W in (G[at : at + R + 1] for at in range(len(G) - R)):
            if P[W[0]].end <= P[W[-1]].start and all(
                P[b].start - P[a].end < instance.min_duration for a, b in pairwise(W)
            ):
                m.add(m.sum(x[i] for i in W) <= R)
    return m.maximise(m.sum(P[i].value * x[i] for i in n))
