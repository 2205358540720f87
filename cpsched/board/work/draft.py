"""A plan at one moment, with the checker's verdict. It never changes, so any thread may look at it."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from cpsched.advising import advise
from cpsched.board.work.input import next_serial
from cpsched.core.advice import Advice
from cpsched.core.board import Position
from cpsched.core.garbage import collector_paused
from cpsched.core.result import Verdict, things_of
from cpsched.problem import Problem


class Subject:
    """An instance as the board has it. The page knows a thing by its number."""

    def __init__(self, problem: Problem[Any, Any], instance: Any) -> None:
        self.problem, self.instance, self.serial = problem, instance, next_serial()
        self.outline = problem.board.outline(instance)
        self.number = {thing.key: number for number, thing in enumerate(self.outline.things)}

    def numbers(self, keys: Iterable[Any]) -> list[int]:
        return [self.number[key] for key in dict.fromkeys(keys) if key in self.number]

    def name(self, key: Any) -> str:
        return self.outline.things[self.number[key]].name


class Draft:
    def __init__(self, subject: Subject, plan: Any) -> None:
        self.subject, self.plan, self.serial = subject, plan, next_serial()
        self.problem, self.instance, self.board = subject.problem, subject.instance, subject.problem.board
        with collector_paused():
            self.verdict: Verdict = self.problem.check(self.instance, plan)
            self.positions: Mapping[Any, Position] = self.board.positions(self.instance, plan)
        self._advice: dict[Any, Advice[Any]] = {}

    @cached_property
    def tidied(self) -> Any:
        """Just what the page shows of the plan."""
        return self.board.tidy(self.instance, self.plan)

    @cached_property
    def figures(self) -> Mapping[str, float]:
        return self.board.figures(self.instance, self.plan, self.verdict)

    @cached_property
    def faults(self) -> list[str]:
        """The violations, except that something has no place yet, which the page shows by itself."""
        if self.subject.outline.is_choice:
            return self.verdict.violations if self.plan != self.board.blank else []

        def is_about_absence(violation: str) -> bool:
            things = things_of(violation)
            return bool(things) and not any(key in self.positions for key in things)

        return [violation for violation in self.verdict.violations if not is_about_absence(violation)]

    def advice(self, key: Any) -> Advice[Any]:
        """The last is kept, as the user may take up one of its swaps."""
        advice = self._advice.get(key) or advise(self.problem, self.instance, self.plan, key)
        self._advice = {key: advice}
        return advice
