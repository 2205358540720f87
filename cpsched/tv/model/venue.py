"""The CP-SAT formulation of several screens, and of several days: that of one screen for each, and what they share."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from attrs import evolve

from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Sum, Values
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.model.formulation import Formulation
from cpsched.tv.records import Key
from cpsched.tv.spans import Spans, spans_by_screen

T = TypeVar("T")


def _gathered(parts: Iterable[Mapping[T, cp_model.IntVar]]) -> dict[T, list[cp_model.IntVar]]:
    together = defaultdict(list)
    for part in parts:
        for key, literal in part.items():
            together[key].append(literal)
    return together


class VenueFormulation:
    """It has the attributes of a `Formulation` except `earns`, summed over the screens, and:

    screens: the formulation of each.
    """

    def __init__(
        self, instance: Instance, spans: Sequence[Spans] | None = None, model: cp_model.CpModel | None = None
    ) -> None:
        self.model, self.scale = model or cp_model.CpModel(), instance.unit
        self.screens = [
            Formulation(view, own, self.model) for view, own in zip(instance.views, spans or spans_by_screen(instance))
        ]
        self._instance = instance
        self.shown = self._share_out_programmes()
        self._share_out_events()
        self.score = Sum([screen.score for screen in self.screens])
        self.minutes = Sum([screen.minutes for screen in self.screens])
        self.switches = Sum([screen.switches for screen in self.screens])
        self.model.maximize(self.score)

    def _share_out_programmes(self) -> dict[Key, cp_model.IntVar]:
        instance, on_screens = self._instance, _gathered(screen.shown for screen in self.screens)
        shown = {key: self.model.new_bool_var("") for key in on_screens}
        for key, literals in on_screens.items():
            if key in instance.shared:
                self.model.add_max_equality(shown[key], literals)
                self.model.add(Sum(literals) <= instance.shared[key])
            else:
                self.model.add_exactly_one([*literals, ~shown[key]])
        for key, times in instance.needed.items():
            self.model.add(Sum(on_screens.get(key, [])) >= times)
        return shown

    def _share_out_events(self) -> None:
        instance = self._instance
        for event, literals in _gathered(screen.earns for screen in self.screens).items():
            self.model.add(Sum(literals) <= instance.most_screens(instance.copies[event][0]))

    def solution(self, solver: Values) -> Solution:
        each = enumerate((screen.solution(solver) for screen in self.screens), 1)
        return Solution(evolve(showing, screen=number) for number, own in each for showing in own.showings)


class DaysFormulation:
    """It has the attributes of a `Formulation` except `earns`, summed over the days, and:

    days: the `VenueFormulation` of each.
    """

    def __init__(self, instance: Instance) -> None:
        self.model, self.scale = cp_model.CpModel(), instance.unit
        self.days = [VenueFormulation(day, model=self.model) for day in instance.days]
        self.shown: dict[Key, cp_model.IntVar] = {}
        for key, literals in _gathered(day.shown for day in self.days).items():
            self.shown[key] = self.model.new_bool_var("")
            self.model.add_max_equality(self.shown[key], literals)
        self.score = Sum([day.score for day in self.days])
        self.minutes = Sum([day.minutes for day in self.days])
        self.switches = Sum([day.switches for day in self.days])
        self.model.maximize(self.score)

    def solution(self, solver: Values) -> Solution:
        return Solution(showing for day in self.days for showing in day.solution(solver).showings)
