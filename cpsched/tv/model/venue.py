"""The CP-SAT formulation of several screens: that of one screen for each, with a programme on at most one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve

from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Sum, Values
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.model.formulation import Formulation
from cpsched.tv.records import Key
from cpsched.tv.spans import Spans, spans_by_screen


class VenueFormulation:
    """It has the attributes of a `Formulation`, summed over the screens, and:

    screens: the formulation of each.
    """

    def __init__(
        self, instance: Instance, spans: Sequence[Spans] | None = None, model: cp_model.CpModel | None = None
    ) -> None:
        self.model, self.scale = model or cp_model.CpModel(), instance.unit
        self.screens = [
            Formulation(view, own, self.model) for view, own in zip(instance.views, spans or spans_by_screen(instance))
        ]
        self.shown = self._show_each_programme_once()
        for key in instance.required:
            self.model.add_bool_or([self.shown[key]] if key in self.shown else [])
        self.score = Sum([screen.score for screen in self.screens])
        self.minutes = Sum([screen.minutes for screen in self.screens])
        self.switches = Sum([screen.switches for screen in self.screens])
        self.model.maximize(self.score)

    def _show_each_programme_once(self) -> dict[Key, cp_model.IntVar]:
        on_screens = defaultdict(list)
        for screen in self.screens:
            for key, literal in screen.shown.items():
                on_screens[key].append(literal)
        shown = {key: self.model.new_bool_var("") for key in on_screens}
        for key, literals in on_screens.items():
            self.model.add_exactly_one([*literals, ~shown[key]])
        return shown

    def solution(self, solver: Values) -> Solution:
        each = enumerate((screen.solution(solver) for screen in self.screens), 1)
        return Solution(evolve(showing, screen=number) for number, own in each for showing in own.showings)
