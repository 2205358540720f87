"""Changes by hand. Each gives a new plan, whatever rules that breaks, and says what it did."""

from collections.abc import Collection
from typing import Any, NamedTuple

from attrs import evolve

from cpsched.board.work.draft import Draft
from cpsched.core.board import Spot
from cpsched.core.errors import InputError
from cpsched.core.words import count, listing


class Pinned(InputError):
    """A move would shift something that is pinned."""


class Move(NamedTuple):
    label: str
    plan: Any


def _done(draft: Draft, label: str, plan: Any) -> Move:
    """A pin moves with its thing, and goes when that leaves the board."""
    if plan.pinned:
        plan = evolve(plan, pinned=plan.pinned & draft.board.positions(draft.instance, plan).keys())
    return Move(label, plan)


def _without(draft: Draft, keys: Collection[Any], spot: Spot | None = None) -> Any:
    plan, board = draft.tidied, draft.board
    for key in keys:
        if spot and board.make_room:
            plan = board.make_room(draft.instance, plan, key, spot)
        else:
            plan = board.lift(draft.instance, plan, key)
    return plan


def _names(draft: Draft, keys: Collection[Any]) -> str:
    is_few = len(keys) <= 2
    return listing(map(draft.subject.name, keys)) if is_few else count(len(keys), draft.subject.outline.nouns.thing)


def _require_unpinned(draft: Draft, keys: Collection[Any]) -> None:
    if pinned := [key for key in keys if key in draft.plan.pinned]:
        raise Pinned(f"Unpin {_names(draft, pinned)} first.")


def put(draft: Draft, key: Any, spot: Spot, displaced: Collection[Any] = ()) -> Move:
    _require_unpinned(draft, displaced)
    plan = draft.board.put(draft.instance, _without(draft, displaced, spot), key, spot)
    if displaced:
        return _done(draft, f"put {draft.subject.name(key)} in place of {_names(draft, displaced)}", plan)
    return _done(draft, f"{'move' if key in draft.positions else 'place'} {draft.subject.name(key)}", plan)


def swap(draft: Draft, key: Any, other: Any) -> Move:
    """One that has no place takes the other's."""
    if key == other or other not in draft.positions:
        raise InputError("To swap, choose another that has a place.")
    _require_unpinned(draft, [other])
    if draft.board.exchange and key in draft.positions:
        plan = draft.board.exchange(draft.instance, draft.tidied, key, other)
        after = draft.board.positions(draft.instance, plan)
        moved = [own for own, position in draft.positions.items() if after.get(own) != position]
        _require_unpinned(draft, [own for own in moved if own != key])
        return _done(draft, f"swap {_names(draft, [key, other])}" + ", and others with them" * (len(moved) > 2), plan)
    take_over = draft.board.take_over or draft.board.put
    spot = draft.positions[other].spot
    plan = take_over(draft.instance, _without(draft, [other], spot), key, spot)
    if key not in draft.positions:
        return _done(draft, f"put {draft.subject.name(key)} in place of {draft.subject.name(other)}", plan)
    plan = take_over(draft.instance, plan, other, draft.positions[key].spot)
    return _done(draft, f"swap {_names(draft, [key, other])}", plan)


def take_advice(draft: Draft, key: Any, number: int) -> Move:
    swaps = draft.advice(key).swaps
    if not 0 <= number < len(swaps):
        raise InputError("There is no such suggestion.")
    plan = draft.board.tidy(draft.instance, swaps[number].plan())
    return _done(draft, f"{draft.subject.name(key)}: {swaps[number].how}", plan)


def unplace(draft: Draft, keys: Collection[Any]) -> Move:
    return _done(draft, f"unplace {_names(draft, keys)}", _without(draft, keys))


def pin(draft: Draft, keys: Collection[Any], is_pinned: bool) -> Move:
    pinned = draft.plan.pinned | set(keys) if is_pinned else draft.plan.pinned - set(keys)
    plan = evolve(draft.tidied, pinned=pinned)
    return _done(draft, f"{'pin' if is_pinned else 'unpin'} {_names(draft, keys)}", plan)
