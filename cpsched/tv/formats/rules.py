"""A venue's scoring rules, each of which asks for several things together."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from attrs import frozen

from cpsched.core import limits
from cpsched.core.validate import require_whole
from cpsched.core.words import fold, is_digits, listing, loosely, shown
from cpsched.reading.files.document import Node
from cpsched.reading.tables.names import nearest

KINDS = ("titles", "words", "genres", "channels")  # of names, in the order in which their scores apply
MARKS = ("live", "repeat", "highlights", "sport", "shopping")
EFFECTS = ("score", "screens", "protect")
_LISTS = (*KINDS, "teams", "all_words", *(f"not_{kind}" for kind in KINDS))
_KEYS = (*_LISTS, *MARKS, *EFFECTS)

Names = dict[str, Node]  # by loose name, where each is written


class Facts(NamedTuple):
    """What the settings can ask of a listing."""

    names: Mapping[str, Collection[str]]  # what it can be called, by kind; the most particular first
    marks: Collection[str]  # those that it has


@frozen(kw_only=True)
class Rule:
    node: Node
    wanted: dict[str, Names]  # by kind: one of each
    all_words: Names
    unwanted: dict[str, Names]
    marks: dict[str, bool]
    score: int | None
    screens: int | None
    only_on: Names  # screens, where it names them
    protect: bool | None

    def applies(self, facts: Facts) -> bool:
        return (
            all((mark in facts.marks) == is_wanted for mark, is_wanted in self.marks.items())
            and all(not own.keys().isdisjoint(facts.names[kind]) for kind, own in self.wanted.items())
            and all(own.keys().isdisjoint(facts.names[kind]) for kind, own in self.unwanted.items())
            and all(word in facts.names["words"] for word in self.all_words)
        )


def points(node: Node) -> int:
    return node.build(require_whole, "a score", node.integer(), -limits.NUMBER // 4, limits.NUMBER // 4)


def listed(node: Node) -> Names:
    items = node.items() if isinstance(node.value, list) else [node]
    return {name: item for item in items if (name := loosely(str(item.id())))}


def yes_or_no(node: Node) -> bool:
    """The board's menus save words."""
    return fold(node.value) == "yes" if str(node.value).lower() in ("yes", "no") else node.flag()


def _parts(node: Node) -> dict[str, Node]:
    """By key. People write `genre` as often as `genres`."""
    parts = {}
    for written, child in node.entries():
        key = fold(written).replace("-", "_")
        key += "s" * (f"{key}s" in _LISTS)
        if key not in _KEYS:
            raise child.error(f"unknown key{nearest(key, _KEYS) or f'; the keys here are {listing(_KEYS, 30)}'}")
        if key in parts:
            raise child.error(f"this rule has {key} twice; put them into one list")
        parts[key] = child
    return parts


def _screens(node: Node) -> tuple[int, Names]:
    """On how many, and on which, if it names them."""
    names = listed(node)
    only = next(iter(names)) if len(names) == 1 else ""
    if only == "all":
        return limits.SCREENS, {}
    if is_digits(only.lstrip("-")):
        return node.build(require_whole, "the number of screens", int(only), 1, limits.SCREENS), {}
    if not names:
        raise node.error(f'expected "all", a number of screens, or their names, found {shown(node.value)}')
    return min(len(names), limits.SCREENS), names


def read_rule(node: Node, is_of_venue: bool) -> Rule:
    parts = _parts(node)
    if parts.keys().isdisjoint(EFFECTS):
        raise node.error("this rule does nothing; give it a score, screens or protect")
    for key in ("screens", "protect"):
        if key in parts and not is_of_venue:
            raise parts[key].error("this holds for all screens, so it belongs in the venue's [[rules]]")
    names = {key: listed(parts[key]) for key in _LISTS if key in parts}
    for key in (key for key in (*KINDS, "teams", "all_words") if key in names and not names[key]):
        raise parts[key].error("this list is empty; fill it in, or delete the line")
    screens, only_on = _screens(parts["screens"]) if "screens" in parts else (None, {})
    return Rule(
        node=node,
        wanted={kind: names[kind] for kind in (*KINDS, "teams") if kind in names},
        all_words=names.get("all_words", {}),
        unwanted={kind: names[f"not_{kind}"] for kind in KINDS if f"not_{kind}" in names},
        marks={mark: yes_or_no(parts[mark]) for mark in MARKS if mark in parts},
        score=points(parts["score"]) if "score" in parts else None,
        screens=screens,
        only_on=only_on,
        protect=yes_or_no(parts["protect"]) if "protect" in parts else None,
    )
