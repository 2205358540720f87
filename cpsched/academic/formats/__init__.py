"""Academic conferences and plans in files. A plan has the formats of any conference, and CoSPLib's besides."""

import re
from collections.abc import Iterable, Mapping

from attrs import evolve

from cpsched.academic.formats import cosplib, cosplib_plan, spreadsheet
from cpsched.academic.formats.layouts import TALKS_IN_A_PERIOD, VOCABULARY
from cpsched.academic.instance import Instance
from cpsched.academic.programme import as_conference, programme_of
from cpsched.academic.records import Solution
from cpsched.academic.weights import FIGURES
from cpsched.conference import formats as conference
from cpsched.conference.weights import parse_weights
from cpsched.core.errors import InputError
from cpsched.core.plan import Output
from cpsched.core.validate import require_whole
from cpsched.core.words import listing
from cpsched.reading.account import first_names, record
from cpsched.reading.source import Source
from cpsched.reading.tables.headers import header_key
from cpsched.reading.tables.recognition.header_row import HEADER_SEARCH
from cpsched.reading.tables.recognition.terms import Strength

DECISIVE = 3 * Strength.CHOSEN  # more than any evidence for a plain conference, which such tables also are


def _may_count_talks(source: Source) -> bool:
    """A quick look, which spares most inputs the recognition of their tables."""
    cells = (cell for sheet in source.sheets for _, row in sheet.rows[:HEADER_SEARCH] for cell in row)
    is_chosen = any(choice.means("talks") for choice in source.columns)
    return is_chosen or any(re.fullmatch(TALKS_IN_A_PERIOD, header_key(cell)) for cell in cells)


def recognises(source: Source) -> int:
    """What tells it from a plain conference is that its periods say how many talks they hold."""
    if not source.is_tables:
        return 0
    is_own = _may_count_talks(source) and source.has_column(VOCABULARY, "periods", "talks")
    return (
        DECISIVE if cosplib.recognises(source) or (is_own and source.has_column(VOCABULARY, "papers", "track")) else 0
    )


def read(
    source: Source,
    *,
    weight: Mapping[str, int] | Iterable[str] = (),
    slot_minutes: int | None = None,
    timezone: str = "",
) -> Instance:
    if not source.is_tables:
        raise source.error("an academic conference is read from a workbook, or from a folder of CSV files")
    if slot_minutes is not None:
        require_whole("--slot-minutes", slot_minutes, 1, 1440)
    if not cosplib.recognises(source):
        instance = spreadsheet.read_instance(source, slot_minutes, timezone)
    elif slot_minutes:
        raise InputError("--slot-minutes does not apply to a workbook of CoSPLib, which has its own slots")
    else:
        instance = cosplib.read_instance(source)
    source.account.names = {
        "talks": first_names(instance.labels.values()),
        "tracks": first_names(instance.track),
        "people": first_names(dict.fromkeys(name for talk in instance.talks for name in talk.presenters)),
        "rooms": first_names(instance.room_number),
        "periods": first_names(instance.period_number),
    }
    return evolve(instance, weights=evolve(instance.weights, **parse_weights(weight, FIGURES)))


def count(instance: Instance) -> dict[str, int]:
    numbers = {"talks": len(instance.talks), "tracks": len(instance.members), "rooms": len(instance.rooms)}
    numbers |= {"periods": len(instance.periods), "slots": sum(period.slots for period in instance.periods)}
    further = {
        "speakers": len({name for talk in instance.talks for name in talk.presenters}),
        "chairs": len({name for track in instance.tracks for name in track.chairs}),
        "breaks": len(instance.breaks),
    }
    return numbers | {noun: number for noun, number in further.items() if number}


def _with_edits(instance: Instance, source: Source, plan: Solution) -> Solution:
    """Our own workbook has the plan twice. The sheet that was edited counts, and if both were, they have to agree."""
    page, table = source.pages.get(cosplib_plan.TITLE), source.pages["Plan"]
    if page is None or page.is_as_written:
        return plan
    laid_out = cosplib_plan.read_solution(instance, page.sheet)
    differing = list(dict.fromkeys(own.talk for own in sorted({*laid_out.placements} ^ {*plan.placements}, key=str)))
    if differing and (
        not page.has_witness or table.removed or table.was_edited_under("Slot", "Start", "Room", "Session")
    ):
        cause = (
            f"the sheets 'Plan' and {cosplib_plan.TITLE!r} differ on {listing(differing, 5)}, and either may be meant"
        )
        raise source.error(f"{cause}; make all the edits on 'Plan', and then delete the other sheet")
    if differing:
        message = f"{page.sheet.label}: it was edited, so it counts, and not the sheet 'Plan'"
        record(source.account.guesses, message, harmless=True)
    return evolve(plan, placements=laid_out.placements)


def read_solution(instance: Instance, source: Source) -> Solution:
    if source.is_tables and not source.pages and source.sheets and cosplib_plan.is_laid_out(source.sheets[0]):
        return cosplib_plan.read_solution(instance, source.sheets[0])
    programme = programme_of(instance)
    plan = programme.taken_back(conference.read_solution(programme.plain, source))
    return _with_edits(instance, source, plan) if source.pages else plan


def require_format(instance: Instance, output: Output) -> None:
    conference.require_format(programme_of(instance).plain, output)


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    return conference.dump_solution(*as_conference(instance, solution), output)
