"""The figures for `page.html`."""

import re
from collections import Counter, defaultdict
from typing import Any

from cpsched.core.plan import Output
from cpsched.core.result import Verdict
from cpsched.exam.check import placed
from cpsched.exam.costs import pair_costs, slot_pairs, timetables
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.views.handouts import sitters
from cpsched.exam.views.terminal import rooms_of

NEAREST = 5  # distances that get a row of their own


def _gaps(instance: Instance, slot_of: dict[str, int]) -> list[tuple[str, int, int]]:
    """Pairs of one student's exams by their distance: a label, how many, and their cost."""
    by_days = bool(instance.costs.by_days)
    names = ["Same day", "Next day"] if by_days else ["Same slot", "Next slot"]
    names += [f"{d} {'days' if by_days else 'slots'} apart" for d in range(2, NEAREST + 1)] + ["Further apart"]
    pairs, costs = Counter[int](), Counter[int]()
    for (first, second), students in slot_pairs(timetables(instance, slot_of)).items():
        apart = abs(instance.days[second - 1] - instance.days[first - 1]) if by_days else second - first
        pairs[min(apart, NEAREST + 1)] += students
        costs[min(apart, NEAREST + 1)] += students * sum(pair_costs(instance, first, second).values())
    return [(name, pairs[d], costs[d]) for d, name in enumerate(names) if d or by_days or pairs[d]]


def _agendas(instance: Instance, solution: Solution) -> dict[str, Any]:
    entries: dict[str, int] = {}
    own = defaultdict(list)
    for seat in sitters(instance, solution):
        name = f"{seat.exam} {instance.exam[seat.exam].title}".strip()
        entry = ", ".join(filter(None, [name, instance.slot_label(seat.slot), seat.room]))
        own[seat.student].append(entries.setdefault(entry, len(entries)))
    return {"entries": list(entries), "people": [(str(s.name), own[str(s.name)]) for s in instance.students]}


def _tiles(instance: Instance, verdict: Verdict) -> list[tuple[str, str]]:
    details = verdict.details
    tiles = [
        (f"{verdict.objective:,}", "cost"),
        (f"{details['cost_per_student']:.3f}", "for each student"),
        (f"{len(instance.exams):,}", f"exams in {len(instance.slots)} slots"),
        (f"{details['students']:,}", "students"),
    ]
    further = {
        "students_two_in_a_day": "with two in a day",
        "students_back_to_back": "back to back",
        "students_three_in_two_days": "with three in two days",
        "students_affected": "with a clash",
    }
    return tiles + [(f"{details[key]:,}", label) for key, label in further.items() if key in details]


def view(instance: Instance, solution: Solution, verdict: Verdict, output: Output) -> dict[str, Any]:
    exams, gaps = by_slot(instance, solution), _gaps(instance, placed(instance, solution))
    used = {number: sum(instance.sizes[exam] for exam in own) for number, own in exams.items()}

    def about(exam: str, number: int) -> str:
        end = instance.end_of(exam, number) if instance.exam[exam].minutes else None
        return ", ".join(
            filter(None, [str(instance.sizes[exam]), rooms_of(solution, exam), f"until {end:%H:%M}" if end else ""])
        )

    faults = [re.sub(r"^Student .*? has (?=\d+ exams)", "A student has ", fault) for fault in verdict.violations]
    return ({} if output.public else _agendas(instance, solution)) | {
        "title": instance.name or "Exam timetable",
        "faults": [re.sub(r"(they share [\d,]+ students?) \(.*", r"\1.", f) for f in faults]
        if output.public
        else verdict.violations,
        "tiles": _tiles(instance, verdict),
        "slots": [
            (number, slot, used[number], [(e, instance.exam[e].title, about(e, number)) for e in exams[number]])
            for number, slot in enumerate(instance.slots, 1)
        ],
        "fullest": max(used.values()),
        "gaps": gaps,
        "pairs": sum(pairs for _, pairs, _ in gaps),
        "clashes": {} if output.public else verdict.details.get("clashes", {}),
    }
