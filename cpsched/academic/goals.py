"""What makes one plan better than another."""

from collections.abc import Mapping

from cpsched.academic.instance import Instance
from cpsched.academic.records import Solution
from cpsched.academic.revising.homes import homes, moves_between
from cpsched.academic.weights import POINT, UNTIDINESS
from cpsched.core.goals import Goals


def untidiness(figures: Mapping[str, float]) -> float:
    return sum(weight * figures.get(name, 0) for name, weight in UNTIDINESS.items())


def _displacement(instance: Instance, solution: Solution) -> int:
    """How far the talks of each track are from the order in which it lists them."""
    seats, places = instance.seats(solution.placements), 0
    for talks in instance.members.values():
        listed = [seats[talk.id] for talk in talks]
        places += sum(
            abs(place - wanted) for place, wanted in enumerate(sorted(range(len(listed)), key=listed.__getitem__))
        )
    return places


def goals(instance: Instance, kept: Solution | None, _record: float | None) -> Goals[Solution]:
    """Before the cost come the moves. After it comes tidiness, which `optimal` does not cover."""
    home = homes(instance, kept)

    return Goals(
        maximise=False,
        before=(lambda solution, _: moves_between(home, instance.seats(solution.placements))) if home else None,
        after=lambda solution, verdict: POINT * untidiness(verdict.details) + _displacement(instance, solution),
        proves_after=False,
    )
