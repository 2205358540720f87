"""From the JSON of a request to the values that it means. Nothing in it is trusted."""

from collections.abc import Collection, Sequence
from typing import Any, TypeVar

from cpsched.board.work import moves
from cpsched.board.work.draft import Draft
from cpsched.board.work.workbench import Outdated, Workbench
from cpsched.core.board import Spot
from cpsched.core.words import shown, tidy
from cpsched.reading.files.document import Node
from cpsched.reading.source import Source

T = TypeVar("T")


def one_of(node: Node, known: Collection[str]) -> str:
    if node.text() not in known:
        raise node.error(f"there is no {shown(node.value)}")
    return node.text()


def item(node: Node, items: Sequence[T]) -> T:
    if not 0 <= node.integer() < len(items):
        raise node.error(f"there is no number {node.integer()}")
    return items[node.integer()]


def source(bench: Workbench, ask: Node) -> Source:
    """Of the input, if that is still the one that the page has."""
    if bench.input.serial != ask["input"].integer() or bench.input.source is None:
        raise Outdated
    return bench.input.source


def setting_value(node: Node) -> Any:
    """As TOML can hold it. What is empty is None."""
    if isinstance(node.value, dict):
        values = {tidy(name): setting_value(own) for name, own in node.entries()}
        return {name: value for name, value in values.items() if value is not None} or None
    if isinstance(node.value, list):
        return [value for value in map(setting_value, node.items()) if value is not None] or None
    return tidy(node.value) or None if isinstance(node.value, str) else node.value


def thing(draft: Draft, node: Node) -> Any:
    return item(node, draft.subject.outline.things).key


def _spot(draft: Draft, key: Any, node: Node) -> Spot:
    outline = draft.subject.outline
    lanes = tuple(dict.fromkeys(item(lane, range(len(outline.lanes))) for lane in node["lanes"].items()))
    spot = Spot(node["start"].integer(), node["end"].integer(), lanes)
    has_own_time = outline.things[draft.subject.number[key]].fixed_start is not None
    is_in_time = has_own_time or any(time.start <= spot.start < time.end for time in outline.times)
    if not is_in_time or (outline.layout == "timeline" and len(lanes) != 1):
        raise node.error("there is no such place")
    return spot


def move(draft: Draft, ask: Node) -> moves.Move:
    kind, keys = ask["kind"].text(), [thing(draft, node) for node in ask["things"].items()]
    if not keys:
        raise ask["things"].error("there are none")
    first, *others = dict.fromkeys(keys)
    if kind == "put":
        return moves.put(draft, first, _spot(draft, first, ask["spot"]), others)
    if kind == "swap" and len(others) == 1:
        return moves.swap(draft, first, others[0])
    if kind == "advice":
        return moves.take_advice(draft, first, ask["number"].integer())
    if kind == "unplace":
        return moves.unplace(draft, keys)
    if kind in ("pin", "unpin"):
        return moves.pin(draft, keys, kind == "pin")
    raise ask["kind"].error("there is no such move")
