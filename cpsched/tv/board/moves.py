"""Putting a programme on a screen by hand. Its time is the guide's."""

from collections.abc import Iterator

from attrs import evolve

from cpsched.core.board import Offer, Spot
from cpsched.tv.board.outline import spot_of
from cpsched.tv.check import placed
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key
from cpsched.tv.revising.inquiry import Inquiry


def offers(instance: Instance, solution: Solution, key: Key) -> Iterator[Offer[Solution]]:
    inquiry = Inquiry(instance, solution, key)
    for showing in (*inquiry.homes, *inquiry.showings()):
        place = (inquiry.here() if showing in inquiry.homes else None) or inquiry.place(showing)
        yield Offer(spot_of(showing), place.broken, None if place.broken else place)


def lift(_instance: Instance, solution: Solution, key: Key) -> Solution:
    return evolve(solution, showings=[showing for showing in solution.showings if showing.key != key])


def make_room(_instance: Instance, solution: Solution, key: Key, spot: Spot) -> Solution:
    """It stays on any other screens."""
    return solution.without(*(own for own in solution.showings if own.key == key and own.screen - 1 in spot.lanes))


def put(instance: Instance, solution: Solution, key: Key, spot: Spot) -> Solution:
    """As much of it as the spot asks for, if that was on offer; and otherwise all that can be shown."""
    inquiry = Inquiry(instance, solution, key)
    pieces = [own for own in (*inquiry.showings(), *inquiry.homes) if own.screen - 1 in spot.lanes]
    showing = next((piece for piece in pieces if spot_of(piece) == spot), pieces[0])
    return solution if showing in inquiry.homes else inquiry.place(showing).plan()


def tidy(instance: Instance, solution: Solution) -> Solution:
    return evolve(solution, showings=placed(instance, solution))
