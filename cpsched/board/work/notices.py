"""What the board has to tell the user that the plan itself does not show."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from attrs import field, frozen

from cpsched.board.work.draft import Draft
from cpsched.board.work.input import next_serial
from cpsched.board.work.search import Search
from cpsched.core.words import count, listing


@frozen
class Notice:
    tone: Literal["news", "trouble"]
    title: str
    lines: Sequence[str] = ()
    offers_mending: bool = field(default=False, kw_only=True)
    explains: bool = field(default=False, kw_only=True)  # whether the names in its lines lead to their rows
    serial: int = field(factory=next_serial, kw_only=True)


def _state_of(draft: Draft) -> str:
    outline = draft.subject.outline
    unplaced = 0 if outline.is_choice else len(outline.things) - len(draft.positions)
    troubles = [f"breaks {count(len(draft.faults), 'rule')}"] if draft.faults else []
    troubles += [f"has no place for {count(unplaced, outline.nouns.thing)}"] if unplaced else []
    return listing(troubles)


def of_new_input(files: Sequence[Path], draft: Draft, warnings: Sequence[str]) -> Notice | None:
    """`files` are those that were saved again; none if the settings were changed on the board."""
    cause = f"{listing(file.name for file in files)} changed." if files else "The settings changed."
    if draft.plan != draft.board.blank and not draft.verdict.valid:
        return Notice("trouble", f"{cause} The plan now {_state_of(draft)}.", warnings, offers_mending=True)
    if files or warnings:
        return Notice("news", cause + " The plan still keeps every rule." * bool(draft.positions), warnings)
    return None


def of_loading(path: Path, draft: Draft, warnings: Sequence[str], is_news: bool) -> Notice | None:
    """`is_news` if the board showed another plan until now."""
    cause = f"The plan was taken from {path.name}."
    if draft.positions and not draft.verdict.valid:
        return Notice("trouble", f"{cause} It {_state_of(draft)}.", warnings, offers_mending=True)
    return Notice("news", cause, warnings) if is_news or warnings else None


def of_unreadable_plan(cause: str) -> Notice:
    promise = "The file stays as it is. If you make a new plan here, a copy of it is kept first."
    return Notice("trouble", "The plan cannot be read.", [cause, promise])


def of_search(search: Search, has_changed: bool) -> Notice:
    result = search.result
    if result is None:
        return Notice("trouble", "The search could not go on.", [search.error])
    if result.solution is None:
        title = "No plan can keep every rule." if result.status == "infeasible" else "No plan was found."
        return Notice("trouble", title, result.explanation, explains=True)
    if search.keep:
        moved, details = result.details["moved"], result.details
        fewest = "which is the fewest" if details["fewest_moved"] else "and fewer may be possible"
        others = [
            f"{kind.capitalize()}: {own}" for kind in ("added", "removed") for own in details[kind] if own not in moved
        ]
        lines = [line.replace(" -> ", " → ") for line in (*moved, *others)]
        return Notice(
            "news", f"Mended with {count(len(moved), 'move') + ', ' + fewest if moved else 'no move'}.", lines
        )
    if result.status == "optimal":
        pins = " with these pins" * bool(result.solution.pinned)
        return Notice("news", f"No better plan exists{pins}: that is proven.")
    ending = f"{'Stopped after' if result.interrupted else 'Searched for'} {result.seconds:.0f} s."
    return Notice(
        "news", f"{ending} " + ("This is the best plan found." if has_changed else "No better plan was found.")
    )
