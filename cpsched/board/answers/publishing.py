"""The formats on offer, and the changes since the plan was last published."""

from collections.abc import Iterable

from attrs import asdict

from cpsched.board.answers.links import with_options
from cpsched.board.answers.plan import Json
from cpsched.board.work.input import Input
from cpsched.board.work.publishing import Format, Published
from cpsched.core.changes import Notice, whereabouts
from cpsched.core.clock import stamp
from cpsched.core.errors import InputError
from cpsched.core.plan import Paper

MOST_ROWS = 300


def on_offer(entries: Iterable[Format | Paper], own: Input) -> list[Json]:
    return [
        entry._asdict() | {"refusal": with_options(entry.refusal, own) if entry.refusal else []} for entry in entries
    ]


def _notice(notice: Notice) -> Json:
    now = whereabouts(notice.when, notice.room, notice.seat)
    return {"person": notice.person, "name": notice.name, "before": notice.before, "after": now}


def changes(published: Published) -> Json:
    answer: Json = {"path": str(published.path), "time": stamp(published.time), "refusal": ""}
    answer |= {"changes": [], "change_count": 0, "tell": [], "tell_count": 0, "people_count": 0}
    try:
        diff = published.changes() if published.time else None
    except InputError as error:
        return answer | {"refusal": str(error)}
    if diff:
        answer |= {"changes": list(map(asdict, diff.changes[:MOST_ROWS])), "change_count": len(diff.changes)}
        answer |= {"tell": list(map(_notice, diff.tell[:MOST_ROWS])), "tell_count": len(diff.tell)}
        answer["people_count"] = len(diff.people)
    return answer
