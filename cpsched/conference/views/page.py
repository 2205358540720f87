"""The figures for `page.html`."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from cpsched.conference import programme
from cpsched.conference.instance import Instance
from cpsched.conference.programme import in_order
from cpsched.conference.records import Solution
from cpsched.conference.views import grid
from cpsched.conference.views.signs import signs
from cpsched.conference.views.terminal import FIGURES, shape_in_words
from cpsched.core.plan import Output
from cpsched.core.result import Verdict
from cpsched.core.validate import Id


def _agendas(instance: Instance, solution: Solution) -> dict[str, Any]:
    names = instance.session_labels
    entries = {key: f"{name} (not scheduled)" for key, name in names.items()}
    agendas: dict[Id, list[Id]] = defaultdict(list)
    for _, p in in_order(instance, solution):
        entries[p.session] = f"{names[p.session]}, {instance.where(p)}"
        for attendee in p.attendees:
            agendas[attendee].append(p.session)
    number = {key: n for n, key in enumerate(entries)}
    people, wanted, missed = [], Counter[Id](), defaultdict(list)
    for person in instance.people:
        wishes = instance.wishes_of(person)
        lost = [key for key in wishes if not any(run in agendas[person.id] for run in instance.runs[key])]
        wanted.update(wishes)
        for key in lost:
            missed[key].append(instance.person_labels[person.id])
        people.append(
            (
                instance.person_labels[person.id],
                [number[key] for key in agendas[person.id]],
                [number[key] for key in lost],
            )
        )
    most_missed = sorted(missed, key=lambda key: -len(missed[key]))
    by_number = [(names[key], wanted[key], missed[key]) for key in most_missed]
    return {"entries": list(entries.values()), "people": people, "missed": by_number}


def _tiles(instance: Instance, solution: Solution, verdict: Verdict, public: bool) -> list[tuple[str, str]]:
    details, speakers = verdict.details, {person for own in instance.speakers.values() for person in own}
    counts = {
        "sessions": sum(entry.room is not None for entry in programme.entries(instance, solution)),
        "speakers": len(speakers),
        "tracks": len(instance.tracks),
    }
    tiles = [(f"{number:,}", noun if number > 1 else noun[:-1]) for noun, number in counts.items() if number]
    if instance.has_wishes and not public:
        tiles += [(f"{details['wishes_met'] / details['wishes']:.0%}", f"of {details['wishes']:,} wishes met")]
        tiles += [(f"{verdict.objective:.2f}", "objective"), (f"{len(instance.people):,}", "people")]
    return tiles


def _without_guests(instance: Instance, faults: list[str]) -> list[str]:
    speakers = {person for own in instance.speakers.values() for person in own}
    guests = [label for person, label in instance.person_labels.items() if person not in speakers]
    named = [fault for fault in faults if any(guest in fault for guest in guests) or "the participant" in fault]
    return [fault for fault in faults if fault not in named] + (
        [f"{len(named)} more concern attendees."] if named else []
    )


def _figures(details: Mapping[str, Any]) -> list[tuple[str, int]]:
    of_tracks = [(words, details[key]) for key, words in FIGURES.items() if key in details]
    return of_tracks + [(words, number) for _, number, words in shape_in_words(details)]


def view(instance: Instance, solution: Solution, verdict: Verdict, output: Output) -> dict[str, Any]:
    personal = instance.has_wishes and not output.public
    return (_agendas(instance, solution) if personal else {}) | {
        "title": instance.name or "Conference programme",
        "faults": _without_guests(instance, verdict.violations) if output.public else verdict.violations,
        "tiles": _tiles(instance, solution, verdict, output.public),
        "days": grid.days(instance, solution),
        "tracks": sorted(grid.hues(instance).items()),
        "signs": signs(instance, programme.entries(instance, solution)),
        "unscheduled": verdict.details["unscheduled"],
        "figures_heading": "Tracks, audiences and shape",
        "figures": [] if output.public else _figures(verdict.details),
        "not_met": [] if output.public else verdict.details.get("not_met", []),
        "personal": personal,
    }
