"""What the board has to tell the user that the plan itself does not show."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

from attrs import evolve, field, frozen

from cpsched.board.work.draft import Draft
from cpsched.board.work.input import next_serial
from cpsched.board.work.search import Search
from cpsched.core.result import Result
from cpsched.core.words import count, listing

MOST_FAULTS = 3  # the page lists all of them elsewhere


@frozen
class Notice:
    tone: Literal["news", "trouble"]
    title: str
    lines: Sequence[str] = ()
    offers_mending: bool = field(default=False, kw_only=True)
    explains: bool = field(default=False, kw_only=True)  # whether the names in its lines lead to their rows
    serial: int = field(factory=next_serial, kw_only=True)


def _to_mend(lead: str, draft: Draft, warnings: Sequence[str]) -> Notice:
    """`lead` ends with the subject of a sentence."""
    outline, violations = draft.subject.outline, draft.verdict.violations
    unplaced = 0 if outline.is_choice else len(outline.things) - len(draft.positions)
    troubles = [f"breaks {count(len(draft.faults), 'rule')}"] if draft.faults else []
    troubles += [f"has no place for {count(unplaced, outline.nouns.thing)}"] if unplaced else []
    more = [f"And {len(violations) - MOST_FAULTS:,} more."] if violations[MOST_FAULTS:] else []
    return Notice(
        "trouble", f"{lead} {listing(troubles)}.", [*violations[:MOST_FAULTS], *more, *warnings], offers_mending=True
    )


def of_new_input(files: Sequence[Path], draft: Draft, warnings: Sequence[str]) -> Notice | None:
    """`files` are those that were saved again; none if the settings were changed on the board."""
    cause = f"{listing(file.name for file in files)} changed." if files else "The settings changed."
    if draft.plan != draft.board.blank and not draft.verdict.valid:
        return _to_mend(f"{cause} The plan now", draft, warnings)
    if files or warnings:
        return Notice("news", cause + " The plan still keeps every rule." * bool(draft.positions), warnings)
    return None


def of_loading(path: Path, draft: Draft, warnings: Sequence[str], is_news: bool) -> Notice | None:
    """`is_news` if the board showed another plan until now."""
    cause = f"The plan was taken from {path.name}."
    if draft.positions and not draft.verdict.valid:
        return _to_mend(f"{cause} It", draft, warnings)
    return Notice("news", cause, warnings) if is_news or warnings else None


def of_unreadable_plan(cause: str) -> Notice:
    promise = "The file stays as it is. If you make a new plan here, a copy of it is kept first."
    return Notice("trouble", "The plan cannot be read.", [cause, promise])


def _of_mending(search: Search, result: Result[Any]) -> Notice:
    start, details = search.start, result.details
    changes = start.problem.revising.diff(start.instance, start.plan, result.solution).changes
    verbs = {"moved": "", "added": "Added: ", "removed": "Taken off: "}
    lines = [f"{verbs[own.kind]}{own.name}: " + " → ".join(filter(None, [own.before, own.after])) for own in changes]
    if not (moves := sum(change.kind == "moved" for change in changes)):
        return Notice("news", "Mended, and nothing that stays had to move.", lines)
    is_fewest = details["fewest_moved"] and not (search.has_rehoused and details["moved"])
    fewest = "which is the fewest" if is_fewest else "and fewer may be possible"
    return Notice("news", f"Mended with {count(moves, 'move')}, {fewest}.", lines)


def _of_outcome(search: Search, has_changed: bool) -> Notice:
    result = search.result
    if result is None:
        return Notice("trouble", "The search could not go on.", [search.error])
    if result.solution is None:
        title = "No plan can keep every rule." if result.status == "infeasible" else "No plan was found."
        way_out = search.start.board.way_out(search.start.instance)
        is_new = way_out and way_out.split()[0] not in " ".join(result.explanation)
        return Notice("trouble", title, [*result.explanation, *([way_out] if is_new else [])], explains=True)
    if search.keep:
        return _of_mending(search, result)
    if result.status == "optimal":
        pins = " with these pins" * bool(search.best and search.best.plan.pinned)
        return Notice("news", f"No better plan exists{pins}: that is proven.", result.details.get("dark", ()))
    ending = f"{'Stopped after' if result.interrupted else 'Searched for'} {result.seconds:.0f} s."
    return Notice(
        "news", f"{ending} " + ("This is the best plan found." if has_changed else "No better plan was found.")
    )


def of_search(search: Search, has_changed: bool) -> Notice:
    notice = _of_outcome(search, has_changed)
    return evolve(notice, lines=[*search.warnings, *notice.lines])
