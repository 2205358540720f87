"""Plans that are made as by hand: each session goes to the best place that is free. That needs no kernels."""

import random
from collections.abc import Callable, Iterable

from cpsched.conference.instance import Instance
from cpsched.conference.records import Session, Solution
from cpsched.conference.revising.desk import Desk
from cpsched.conference.revising.inquiry import InHand, rank
from cpsched.conference.shape.measure import shape_of
from cpsched.conference.shape.roles import ORDINARY
from cpsched.core.advice import Place
from cpsched.core.result import Verdict
from cpsched.solving.run import DIRECT, Run

MOST_FRAMED = 30  # sessions
MOST_PLACES = 600_000  # sessions times rooms times slots, for a whole draft
LEEWAY = 60  # points of the penalty
REDRAFTED = 5  # sessions in a row, which are lifted together and put down again


def _put(desk: Desk, session: Session, late: bool = False) -> Desk:
    """If it has no free place, it stays off. `late` takes the last start that keeps the order."""
    instance, hand = desk.instance, InHand.lift(desk, session.id, {})
    starts = range(len(instance.slots))
    free = [
        (place, room)
        for room in instance.rooms
        for place in hand.places(room, [at for at, broken in zip(starts, hand.breaks(room, starts)) if not broken])
    ]

    def order(place: Place[Solution]) -> tuple[float, ...]:
        lateness = (place.figures.get("soft_wishes_missed", 0), place.figures.get("out_of_order", 0), -place.slot)
        return (*lateness, *rank(place)) if late else (*rank(place), place.slot)

    if not free:
        return hand.desk
    place, room = min(free, key=lambda own: order(own[0]))
    return hand.put(place.slot - 1, room)


def _framing(instance: Instance) -> list[Session]:
    """Openings, closings and keynotes, the outermost first."""
    roles = shape_of(instance).roles
    keynotes = [s for s in instance.sessions if s.role == "keynote" and instance.point == 1]
    ranked = [s for s in instance.sessions if roles.rank(s) != ORDINARY]
    return [*sorted(ranked, key=lambda s: -abs(roles.rank(s))), *keynotes][:MOST_FRAMED]


def _framed(instance: Instance, run: Run[Solution]) -> Desk:
    desk, roles = Desk(instance, Solution()), shape_of(instance).roles
    fixed = [instance.session[pin.session] for pin in instance.pins if pin.slots][:MOST_FRAMED]
    for session in [*fixed, *_framing(instance)]:
        run.checkpoint()
        desk = _put(desk, session, late=roles.rank(session) > ORDINARY)
    return desk


def frame(instance: Instance, run: Run[Solution]) -> Solution:
    """The sessions around which the others go. In a full plan, a search could hardly bring them to their places."""
    return _framed(instance, run).solution() if instance.shape and _framing(instance) else Solution()


def _hardest_first(instance: Instance, sessions: Iterable[Session]) -> list[Session]:
    """Tracks stay together, and short talks come last, as they fit anywhere."""
    hours, pinned = shape_of(instance).hours, {pin.session for pin in instance.pins}

    def order(s: Session) -> tuple[object, ...]:
        is_bound = s.id in pinned or s.plenary or any(n.time_needs or n.room_needs for n in instance.needers(s.id))
        return not is_bound, hours.is_short(s), s.track, -(s.audience or 0), -hours.length(s)

    return sorted(sessions, key=order)


def _to_redraft(desk: Desk, chance: random.Random) -> list[Session]:
    """Two stretches of the plan, and whatever has no place."""
    instance, in_order = desk.instance, sorted(desk.spots, key=lambda key: desk.spots[key].used)
    keys = [key for key in instance.session if key not in desk.spots]
    for first in (chance.randint(0, len(in_order)) for _ in range(2)):
        keys += in_order[first : first + chance.randint(1, REDRAFTED)]
    sessions = [instance.session[key] for key in dict.fromkeys(keys)]
    chance.shuffle(sessions)
    return _hardest_first(instance, sessions) if chance.random() < 0.5 else sessions


def _is_close(verdict: Verdict, best: Verdict) -> bool:
    """Going on from a plan that is a little worse gets past some dead ends."""
    is_as_good = verdict.objective >= best.objective and verdict.details["unscheduled"] == best.details["unscheduled"]
    return verdict.valid and is_as_good and verdict.details["penalty"] <= best.details["penalty"] + LEEWAY


def draft(instance: Instance, run: Run[Solution], until: Callable[[], bool]) -> None:
    """Offers a whole plan, and better ones until it is told to stop."""
    if until() or len(instance.sessions) * len(instance.rooms) * len(instance.slots) > MOST_PLACES:
        return
    desk, chance = _framed(instance, run), random.Random(run.options.seed)
    waiting = _hardest_first(instance, (s for s in instance.sessions if s.id not in desk.spots))
    waiting += [session for session in _framing(instance) if session.role.startswith("closing")][::-1]
    while not until():
        for session in waiting:
            run.checkpoint()
            desk = _put(desk, session)
        verdict = run.consider(desk.solution(), DIRECT)
        if run.best and not _is_close(verdict, run.best.verdict):
            desk = Desk(instance, run.best.solution)
        waiting = _to_redraft(desk, chance)
        for session in waiting:
            desk = desk.without(session.id)
