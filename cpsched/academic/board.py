"""What the board needs. Its lanes and times are those of the plain conference."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

from attrs import evolve

from cpsched.academic.costs import charges
from cpsched.academic.instance import Instance
from cpsched.academic.programme import as_conference, programme_of
from cpsched.academic.records import Solution, Talk
from cpsched.academic.revising.inquiry import Desk, all_seats, with_seats
from cpsched.academic.sentences import priced, sentence
from cpsched.academic.weights import FIGURES, TIDINESS_WORDS, Weights
from cpsched.conference.board import moves as plain_moves
from cpsched.conference.board import outline as plain_outline
from cpsched.core.board import Cause, Measure, Nouns, Offer, Outline, Position, Spot
from cpsched.core.form import Field, Section
from cpsched.core.result import Verdict
from cpsched.core.words import count, listing
from cpsched.reading.source import Source

MEASURES = {
    "objective": Measure("penalty point"),
    **{name: Measure(*words, is_a_flaw=name != "sessions") for name, words in (FIGURES | TIDINESS_WORDS).items()},
}


def form(_source: Source, instance: Instance | None, options: list[Field]) -> list[Section]:
    usual = instance.weights if instance else Weights()
    weights = [
        Field(f"weight.{name}", "number", f"Each {words.one}", example=str(getattr(usual, name)))
        for name, words in FIGURES.items()
    ]
    return [Section("Rules", options)] * bool(options) + [Section("Penalty points", weights)]


def _facts(instance: Instance, talk: Talk) -> Iterator[str]:
    yield count(talk.slots, "slot")
    if chairs := instance.track[talk.track].chairs:
        yield f"chaired by {listing(chairs)}"
    if talk.order:
        yield f"number {talk.order} of its track"
    if talk.zone and talk.zone != instance.local_zone:
        yield f"from {talk.zone}"


def outline(instance: Instance) -> Outline:
    plain = plain_outline.outline(programme_of(instance).plain)
    things = [evolve(thing, facts=list(_facts(instance, instance.talk[thing.key]))) for thing in plain.things]
    names = {first: period.name for first, period in zip(programme_of(instance).first_position, instance.periods)}
    times = [
        evolve(time, break_name=", then ".join(filter(None, [time.break_name, names.get(position)])))
        for position, time in enumerate(plain.times)
    ]
    return evolve(plain, nouns=Nouns("talk", "room", "person", "track"), things=things, times=times)


def positions(instance: Instance, solution: Solution) -> dict[int | str, Position]:
    return plain_outline.positions(*as_conference(instance, solution))


def people(instance: Instance, _solution: Solution) -> dict[str, list[str]]:
    """Each with the talks that they give, chair or want to hear."""
    agendas = defaultdict(list)
    for talk in instance.talks:
        for person in dict.fromkeys([*talk.presenters, *talk.attendees, *instance.track[talk.track].chairs]):
            agendas[person].append(talk.id)
    return agendas


def figures(instance: Instance, _solution: Solution, verdict: Verdict) -> dict[str, float]:
    """Those that have no weight are left out."""
    values = verdict.details | {"objective": verdict.objective}
    return {name: values[name] for name in MEASURES if instance.prices.get(name, 1)}


def causes(instance: Instance, solution: Solution, name: str) -> Iterator[Cause]:
    if name == "objective":
        return (Cause(price, words, charge.talks) for price, words, charge in priced(instance, solution))
    seats = instance.seats(solution.placements)
    own = (charge for charge in charges(instance, seats) if charge.figure == name and charge.amount)
    return (Cause(charge.amount, sentence(instance, seats, charge), charge.talks) for charge in own)


def offers(instance: Instance, solution: Solution, key: str) -> Iterator[Offer[Solution]]:
    desk, programme = Desk(instance, solution), programme_of(instance)
    elapsed = programme.plain.timeline.elapsed
    for seat in all_seats(instance):
        broken, position = list(desk.broken({key: seat})), programme.position(seat)
        spot = Spot(elapsed[position], elapsed[position + 1], (seat.room,))
        yield Offer(spot, broken, None if broken else desk.place(key, {key: seat}, broken))


def put(instance: Instance, solution: Solution, key: str, spot: Spot) -> Solution:
    programme = programme_of(instance)
    position = bisect_right(programme.plain.timeline.elapsed, spot.start) - 1
    return with_seats(instance, solution, {key: programme.seat_at(position, spot.lanes[0])})


def exchange(instance: Instance, solution: Solution, key: str, other: str) -> Solution:
    """A talk that would start after the end of its new period stays behind, where it breaks a rule."""
    moves = Desk(instance, solution).exchange(key, other).items()
    return with_seats(instance, solution, {own: s for own, s in moves if s.start < instance.periods[s.period].slots})


def lift(_instance: Instance, solution: Solution, key: str) -> Solution:
    return evolve(solution, placements=(placement for placement in solution.placements if placement.talk != key))


def rehouse(instance: Instance, solution: Solution) -> Solution:
    if all(placement.room in instance.room_number for placement in solution.placements):
        return solution
    return programme_of(instance).taken_back(plain_moves.rehouse(*as_conference(instance, solution)))


def tidy(instance: Instance, solution: Solution) -> Solution:
    on_board = {placement.talk: placement for placement in solution.placements if instance.seat(placement)}
    return evolve(solution, placements=on_board.values(), breaks=None)
