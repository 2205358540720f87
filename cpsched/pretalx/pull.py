"""From pretalx to an input, with its settings, the memory of the schedule, and perhaps a plan."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from cpsched.conference import Instance
from cpsched.core.errors import InputError, log
from cpsched.core.files import keep_copy, require_writable, write_atomically
from cpsched.core.words import count, listing
from cpsched.opening import Opening
from cpsched.pretalx.client import Client, Forbidden, NotFound
from cpsched.pretalx.event import Event, Speaker, fetch_event, fetch_names, fetch_slots, fetch_speakers
from cpsched.pretalx.memory import Memory, digest, place_of_memory
from cpsched.pretalx.places import Places, dump_places, places_of, require_table, talks_of
from cpsched.pretalx.sheets import Pulled, Sheets
from cpsched.report.workbook import dump_workbook

T = TypeVar("T")


def _if_allowed(fetch: Callable[[], T], what: str, loss: str) -> T | None:
    try:
        return fetch()
    except (Forbidden, NotFound):
        log.warning("the token may not %s, so %s", what, loss)
        return None


def _say_what_is_hidden(event: Event, speakers: dict[str, Speaker]) -> None:
    """pretalx leaves these out without an error."""
    if any(room.hours is None for room in event.rooms.values()):
        log.warning("the token may not see the rooms' hours; its owner's team has to be allowed to change the settings")
    if any(speaker.hours is None for speaker in speakers.values()):
        cause = "the call for papers does not ask for them, or the team may not see them"
        log.warning("the token may not see the speakers' hours, so all count as always available: %s", cause)
    if not all(talk.is_seen_as_organiser for talk in event.talks.values()):
        log.warning("the token sees the talks as the public or a reviewer does, so some may be missing")


def _earlier_memory(workbook: Path, client: Client) -> Memory:
    address = str(client.address)
    memory = Memory.beside(workbook, address).for_event(address)
    for code, minutes in memory.lengths.items():
        cause = f"a push was cut off while {code} had another length than its {minutes} minutes"
        raise InputError(f"{cause}; run that push again first", str(memory.path))
    return memory


def _replace(path: Path, data: bytes, is_untouched: Callable[[bytes], bool]) -> None:
    if path.is_file() and not is_untouched(path.read_bytes()):
        log.warning("%s may hold work of yours, so a copy of it is kept as %s", path, keep_copy(path))
    write_atomically(path, data)


def _require_something(sheets: Sheets, event: Event, client: Client) -> None:
    needs = {
        "accepted or confirmed talks": sheets.talks,
        "rooms": event.rooms,
        "day with an open room": sheets.hours.days,
    }
    for name, found in needs.items():
        if not found:
            raise InputError(f"the event has no {name}, as far as the token may see", str(client.address))


def _say_what_does_not_fit(instance: Instance, event: Event, places: Places) -> None:
    starts = {slot.start for slot in instance.slots}
    odd = (
        (code, own)
        for code in talks_of(instance)
        for own in places.get(code, ())
        if event.local(own.start) not in starts
    )
    if named := [f"{event.title(code)} at {event.where(place)}" for code, place in odd]:
        log.warning("no slot of the input starts when these do, so solving moves them: %s", listing(named, 6))


def pull(client: Client, workbook: Path, plan: Path | None) -> list[str]:
    """Returns what was done, in words."""
    if workbook.suffix.lower() != ".xlsx":
        raise InputError("the name of the input must end in .xlsx", str(workbook))
    if plan and plan.resolve() == workbook.resolve():
        raise InputError("the input and the plan need a file each", str(plan))
    if plan:
        require_table(plan)
    for path in filter(None, (workbook, plan, place_of_memory(workbook))):
        require_writable(path)
    memory, event = _earlier_memory(workbook, client), fetch_event(client)
    slots = _if_allowed(lambda: fetch_slots(client, event), "retrieve schedules", "breaks and places are missing")
    speakers = _if_allowed(lambda: fetch_speakers(client), "list speakers", "they have codes for names, and no hours")
    tracks = _if_allowed(lambda: fetch_names(client, event, "tracks"), "list tracks", "they have numbers for names")
    kinds = _if_allowed(
        lambda: fetch_names(client, event, "submission-types"), "list submission-types", "Type is empty"
    )
    if plan and slots is None:
        raise InputError("the token may not see where the talks are, so there is no plan to save", str(client.address))
    sheets = Sheets(
        Pulled(event=event, slots=slots or [], speakers=speakers or {}, tracks=tracks or {}, kinds=kinds or {})
    )
    _require_something(sheets, event, client)
    _say_what_is_hidden(event, speakers or {})
    sheets.say_what_was_guessed()

    data = dump_workbook(sheets.grids())
    _replace(workbook, data, lambda old: digest(old) == memory.workbook)
    memory.workbook, memory.places = digest(data), None
    if slots is not None:
        memory.see(slots)
    memory.save()
    chosen = Opening(workbook, {}).options
    offered = {"name": event.name or None, "slot_minutes": sheets.slot_minutes()}
    options = {name: value for name, value in offered.items() if name not in chosen} | {"timezone": event.zone.key}
    instance = Opening(workbook, options, remember=True).read()
    done = [f"wrote {workbook}, with {count(len(sheets.talks), 'talk')} in {count(len(event.rooms), 'room')}"]
    if plan:
        places = places_of(slots or [])
        table = dump_places(instance, places, event, plan)
        _say_what_does_not_fit(instance, event, places)
        _replace(plan, table, table.__eq__)
        done.append(f"wrote {plan}, in which {sum(bool(places.get(talk.code)) for talk in sheets.talks)} have a place")
    return done
