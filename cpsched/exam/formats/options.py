"""The options that change the rules of exams, as the command spells them."""

import re
from collections.abc import Iterable
from typing import Any

from attrs import evolve

from cpsched.core.errors import InputError
from cpsched.core.validate import several
from cpsched.core.words import is_digits, shown
from cpsched.exam.records import DAY_COSTS, Costs, Slot


def numbers(option: str, given: Any, form: str, count: int | None = None) -> list[Any]:
    """From text such as `16,4,1` or `3/2`, or from the numbers themselves."""
    values = list(several(given))
    if isinstance(given, str):
        values = [int(word) if is_digits(word) else None for word in re.split(r" ?(?:[,;/:]|in) ?| ", given.strip())]
    if None in values or len(values) != (count or len(values) or 1):
        raise InputError(f"expected whole numbers as {form}, not {shown(given)}", place=option)
    return values


def day_limits(given: Any) -> list[Any]:
    entries = list(several(given))
    entries = [entries] if entries and isinstance(entries[0], int) else entries
    return [numbers("--max-in-days", entry, "K/D, such as 3/2", 2) for entry in entries]


def with_costs(costs: Costs, spread: str | None, day_costs: Any, large_early: Any) -> Costs:
    if spread not in (None, "slots", "days"):
        raise InputError(f"expected slots or days, not {shown(spread)}", place="--spread")
    if day_costs is not None and spread != "days":
        raise InputError("--day-costs needs --spread days")
    if spread == "days":
        by_days = DAY_COSTS if day_costs is None else numbers("--day-costs", day_costs, "16,4,1")
        costs = evolve(costs, by_slots=(), by_days=by_days, two_in_a_row=0, two_in_a_day=0)
    if large_early is not None:
        exams, slots, penalty = numbers("--large-early", large_early, "N,LAST,COST, such as 20,6,100", 3)
        costs = evolve(costs, large_exams=exams, late_slots=slots, late_penalty=penalty)
    return costs


def fill_in(slots: Iterable[Slot], seats: int | None, per_day: int | None) -> list[Slot]:
    """`seats` is for the slots that have none of their own."""
    filled = [evolve(slot, seats=seats) if slot.seats is None else slot for slot in slots]
    if per_day and any(slot.day for slot in filled):
        raise InputError("--slots-per-day does not apply where the table of slots gives the days")
    return [evolve(slot, day=f"day {at // per_day + 1}") if per_day else slot for at, slot in enumerate(filled)]
