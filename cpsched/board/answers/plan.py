"""The plan for the page: its outline, where everything is, its figures, and what causes them."""

import heapq
from collections.abc import Mapping
from typing import Any

from attrs import asdict

from cpsched.board.work.draft import Draft, Subject
from cpsched.core.board import Spot
from cpsched.core.result import things_of
from cpsched.core.words import fold, without_accents

MOST_LISTED = 200  # faults, or causes
MOST_PEOPLE = 12

Json = dict[str, Any]


def spot(own: Spot) -> Json:
    return {"start": own.start, "end": own.end, "lanes": own.lanes}


def outline(subject: Subject) -> Json:
    own = subject.outline
    things = (
        {
            "name": t.name,
            "length": t.length,
            "note": t.note,
            "facts": t.facts,
            "group": t.group,
            "fixed_start": t.fixed_start,
        }
        for t in own.things
    )
    return {
        "serial": subject.serial,
        "nouns": own.nouns._asdict(),
        "layout": own.layout,
        "lanes": [lane._asdict() for lane in own.lanes],
        "times": list(map(asdict, own.times)),
        "things": list(things),
        "closed": list(map(spot, own.closed)),
        "is_choice": own.is_choice,
    }


def fault(draft: Draft, violation: str) -> Json:
    return {"sentence": violation, "things": draft.subject.numbers(things_of(violation))}


def _figure(draft: Draft, name: str, value: float) -> Json:
    measure = draft.board.measures[name]
    return {"name": name, "value": value, "words": measure.words(value), "more_is_better": measure.more_is_better}


def effects(draft: Draft, changes: Mapping[str, float]) -> list[str]:
    """Changes in figures, in words."""
    rounded = ((round(changes.get(name, 0), 4), measure) for name, measure in draft.board.measures.items())
    return [f"{'+' if n > 0 else '−'}{abs(round(n, 2) or n):,.10g} {measure.words(n)}" for n, measure in rounded if n]


def plan(draft: Draft) -> Json:
    subject = draft.subject
    return {
        "serial": draft.serial,
        "is_valid": draft.verdict.valid,
        "positions": [
            spot(position.spot) | {"thing": subject.number[key], "note": position.note}
            for key, position in draft.positions.items()
        ],
        "asides": [
            spot(aside.spot) | {"thing": subject.number.get(aside.thing), "note": aside.note}
            for aside in (draft.board.asides(draft.instance, draft.plan) if draft.positions else ())
        ],
        "covered": subject.numbers(draft.board.covered(draft.instance, draft.plan)),
        "pinned": subject.numbers(draft.plan.pinned),
        "marked": subject.numbers(key for violation in draft.faults for key in things_of(violation)),
        "faults": [fault(draft, violation) for violation in draft.faults[:MOST_LISTED]],
        "fault_count": len(draft.faults),
        "figures": [
            _figure(draft, name, value)
            for name, value in draft.figures.items()
            if value or not draft.board.measures[name].is_a_flaw
        ],
    }


def trial(before: Draft, after: Draft) -> Json:
    """What a change would do."""
    known = set(before.faults)
    changes = {name: value - before.figures.get(name, 0) for name, value in after.figures.items()}
    return {
        "faults": [violation for violation in after.faults if violation not in known][:MOST_LISTED],
        "changes": effects(after, changes),
        "moved": sum(after.positions.get(key, own).spot != own.spot for key, own in before.positions.items()),
    }


def causes(draft: Draft, figure: str) -> Json:
    """The largest first."""
    found = [cause for cause in draft.board.causes(draft.instance, draft.plan, figure) if cause.amount]
    largest = heapq.nlargest(MOST_LISTED, found, key=lambda cause: abs(cause.amount))
    return {
        "causes": [cause._replace(things=draft.subject.numbers(cause.things))._asdict() for cause in largest],
        "count": len(found),
        "things": draft.subject.numbers(key for cause in found for key in cause.things),
    }


def people(draft: Draft, query: str) -> list[Json]:
    """Those whose name holds the query, the closest first."""
    wanted, agendas = without_accents(fold(query)), draft.board.people(draft.instance, draft.plan)
    keys = ((without_accents(fold(name)), name) for name in agendas)
    found = ((key != wanted, not key.startswith(wanted), name) for key, name in keys if wanted in key)
    names = [name for *_, name in heapq.nsmallest(MOST_PEOPLE, found)]
    return [{"name": name, "things": draft.subject.numbers(agendas[name])} for name in names]
