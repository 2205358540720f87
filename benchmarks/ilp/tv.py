"""The TV ILP with its four extensions, for any number of screens and days, and the RILP."""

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
    gain: float  # of its score and bonuses, those above 0
    loss: float  # and those below
    event: object  # its own key, if it has no copies

    @property
    def value(self) -> float:
        return self.gain + self.loss


def candidates(instance: Instance, screen: Screen, day: int = 0) -> list[Candidate]:
    """The set P: the programmes that are left after filtering."""
    opening = instance.opening_time if screen.opening_time is None else screen.opening_time
    closing = instance.closing_time if screen.closing_time is None else screen.closing_time
    if screen.days:
        opening, closing = screen.days[day].start, screen.days[day].end
    found, least = [], instance.shortest
    for channel in instance.channels:
        closed = [b for b in instance.priority_blocks + screen.priority_blocks if channel.id not in b.allowed_channels]
        for p in channel.programmes:
            start, end = (max(p.start, opening), min(p.end, closing)) if p.live or p.protected else (p.start, p.end)
            blocked = any(max(start, b.start) < min(end, b.end) for b in closed)
            blocked |= (channel.id, p.id) in screen.barred or (
                screen.channels is not None and channel.id not in screen.channels
            )
            if opening <= start <= end - least and end <= closing and not blocked:
                score = screen.scores.get((channel.id, p.id), p.score)
                amounts = [score * (end - start) / 60 if instance.by_the_hour else score]
                for w in instance.time_preferences + screen.time_preferences:
                    if w.genre in (p.genre, *p.categories) and min(end, w.end) - max(start, w.start) >= least:
                        amounts.append(w.bonus)
                found.append(
                    Candidate(
                        channel=channel.id,
                        id=p.id,
                        start=start,
                        end=end,
                        genre=p.genre if p.in_runs else object(),
                        gain=screen.weight * sum(max(0, amount) for amount in amounts),
                        loss=screen.weight * sum(min(0, amount) for amount in amounts),
                        event=p.event or (channel.id, p.id),
                    )
                )
    return found


class _Screen(NamedTuple):
    shown: dict[tuple[object, object], Any]
    earning: dict[str, Any]  # by event: how often it earns
    score: Any
    switches: Any
    minutes: Any


def _add_screen(m: Program, instance: Instance, screen: Screen, day: int) -> _Screen:
    P = candidates(instance, screen, day)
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
    earns = [m.binary() if P[i].event in instance.copies else x[i] for i in n]
    earning = {event: m.sum(earns[i] for i in n if P[i].event == event) for event in instance.copies}
    for i in (i for i in n if P[i].event in earning):
        m.add(earns[i] <= x[i])
    for times in earning.values():
        m.add(times <= 1)
    score = m.sum(P[i].gain * earns[i] + P[i].loss * x[i] for i in n) - instance.switch_penalty * switches
    score -= (instance.genre_penalty or 0) * m.sum(violation.values())
    return _Screen({(p.channel, p.id): chosen for p, chosen in zip(P, x)}, earning, score, switches, minutes)


def _add_day(m: Program, instance: Instance, day: int) -> list[_Screen]:
    screens = [_add_screen(m, instance, screen, day) for screen in instance.screens]
    for key, (_, p) in instance.guide.items():
        copies = [other for _, other in instance.guide.values() if p.event and other.event == p.event]
        most = max(other.screens for other in (p, *copies))
        m.add(m.sum(screen.shown[key] for screen in screens if key in screen.shown) <= most)
        if len(copies) > 1:
            m.add(m.sum(screen.earning[p.event] for screen in screens) <= most)
    return screens


def solve_ilp(instance: Instance, seconds: float) -> Answer:
    """The values are (score,), or (best score, -switches, minutes) under the lexicographic objective."""
    m = Program(seconds)
    days = [_add_day(m, instance, day) for day in range(max(1, len(instance.screens[0].days)))]
    screens = [screen for day in days for screen in day]
    for key in instance.required:
        m.add(m.sum(screen.shown[key] for screen in screens if key in screen.shown) >= 1)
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
