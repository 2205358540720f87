"""A run that starts from an earlier plan: what it holds in place, and what the new plan takes over."""

import re
from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from attrs import evolve

from cpsched.core.errors import InputError, log
from cpsched.core.holding import Held, Past
from cpsched.core.options import Options
from cpsched.core.result import Progress, Result
from cpsched.core.words import count, listing
from cpsched.problem import Problem

S = TypeVar("S")


class Replanning(Generic[S]):
    """Without an earlier plan, it holds nothing, and only completes the result."""

    def __init__(
        self, problem: Problem[Any, S], instance: Any, options: Options, pin: Iterable[str], past: Past | None
    ):
        self._problem, self._instance, self._keep, self._earlier = problem, instance, options.keep, options.initial
        names = list(pin)
        for flag, is_given in (("--keep", options.keep), ("--pin", names), ("--from", past)):
            if is_given and self._earlier is None:
                raise InputError(f"{flag} needs --initial, the plan to keep to")
        if names:
            pinned = self._earlier.pinned | set(map(self._named_by_pin, names))
            self._earlier = evolve(self._earlier, pinned=pinned)
        self.held: Held[Any] = Held(instance, [], [])
        if self._earlier is not None and (self._earlier.pinned or past):
            self.held = problem.revising.hold(instance, self._earlier, past)
            self._say_what_is_held()
        self._last: tuple[Any, Any] = None, None  # a solver's schedule, and the plan that was made of it

    def _named_by_pin(self, name: str) -> Any:
        try:
            return self._problem.revising.find(self._instance, self._earlier, str(name))
        except InputError as error:
            raise InputError(error.cause, place="--pin") from None

    def _say_what_is_held(self) -> None:
        if self.held.pinned:
            log.info("holding what is pinned: %s", listing(self.held.pinned))
        if self.held.since:
            log.info("holding what began before %s: %s", self.held.since, listing(self.held.begun, 6) or "nothing")

    def _plan(self, solution: Any) -> Any:
        if solution is not self._last[0]:
            earlier, complete, plan = self._earlier, self._problem.revising.complete, solution
            if earlier is not None:
                plan = evolve(plan, pinned=earlier.pinned, tags=earlier.tags, gone={})
            keep = self._keep or bool(self.held.since)
            self._last = solution, complete(self._instance, earlier, plan, keep) if complete else plan
        return self._last[1]

    def relay(self, on_progress: Callable[[Progress[S]], object] | None) -> Callable[[Progress[S]], object] | None:
        """A plan that is saved on the way has to carry all that the last one does."""
        if on_progress is None or self._earlier is None:
            return on_progress
        return lambda progress: on_progress(
            evolve(progress, solution=progress.solution and self._plan(progress.solution))
        )

    def _blame_on_holding(self, explanation: list[str]) -> list[str]:
        """Explanations name rules, and do not know which of those an earlier plan has set."""
        held, text = self.held, " ".join(explanation)

        def concerned(names: list[str]) -> list[str]:
            return [name for name in names if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text)]

        sentences = []
        if pinned := concerned(held.pinned):
            sentences.append(f"Pinned where the earlier plan has it: {listing(pinned)}.")
        if begun := concerned(held.begun):
            sentences.append(f"Held, as it began before {held.since}: {listing(begun)}.")
        if held.since:
            sentences.append(f"Nothing else may start before {held.since}.")
        elif held.pinned and not pinned:
            sentences.append(f"The {count(len(held.pinned), 'pin')} may take part in that.")
        return sentences

    def finish(self, result: Result[S], fewest_proven: bool) -> Result[S]:
        if result.solution is None:
            further = self._blame_on_holding(result.explanation) if result.status == "infeasible" else []
            return evolve(result, explanation=[*result.explanation, *further])
        plan = self._plan(result.solution)
        details = result.details | self._problem.views.remarks(self.held.instance, plan)
        if self.held.instance is not self._instance or (self._earlier is not None and self._problem.revising.complete):
            verdict = self._problem.check(self._instance, plan)
            if not verdict.valid:
                raise RuntimeError(f"the checker refused a revised plan: {verdict.violations[0]}")
            if self._problem.revising.complete:  # what it has added has figures too
                details |= verdict.details
        if self._keep:
            diff = self._problem.revising.diff(self._instance, self._earlier, plan)
            details |= diff.as_dict()
            details["moved"] += [str(change) for change in diff.of_kind("removed") if change.after]
            details["fewest_moved"] = fewest_proven or not (details["moved"] or details["removed"])
        return evolve(result, solution=plan, details=details)
