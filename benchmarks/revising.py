"""A plan that is changed: how long `why` takes, and how long one late change takes to settle under --keep."""

import random
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import Any
from xml.etree import ElementTree

import click

import cpsched
from benchmarks.measure import measure, warm_caches
from benchmarks.sheet import Sheet, csv_option, data_option

ASKED = 30  # things, for `why`
Change = Callable[[str, Any, Any, random.Random], str]  # from an input's text, with its instance and plan


def _seconds_to_advise(read: Callable[[], tuple[Any, Any]], names: Sequence[str]) -> Iterator[float]:
    """Each on a plan that was only just loaded, so that nothing is left over from the one before."""
    for name in names:
        instance, plan = read()
        began = time.perf_counter()
        cpsched.why(instance, plan, name)
        yield time.perf_counter() - began


def _shared_speaker(text: str, instance: Any, plan: Any, chance: random.Random) -> str:
    """A talk gets a further speaker, who has another at that time."""
    one = chance.choice([p for p in plan.placements if instance.speakers[p.session]])
    other = chance.choice([p for p in plan.placements if p is not one and set(p.slots) & set(one.slots)])
    root = ElementTree.fromstring(text)
    persons = {event.get("id"): next(event.iter("persons")) for event in root.iter("event")}
    persons[str(other.session)].append(persons[str(one.session)][0])
    return ElementTree.tostring(root, "unicode")


def _withdrawn_talk(text: str, _instance: Any, plan: Any, chance: random.Random) -> str:
    root, key = ElementTree.fromstring(text), str(chance.choice(plan.placements).session)
    for room in root.iter("room"):
        for event in room.findall(f"event[@id='{key}']"):
            room.remove(event)
    return ElementTree.tostring(root, "unicode")


def _enrol(text: str, exams: Sequence[str]) -> str:
    lines = text.splitlines()
    for exam in exams:
        lines[1 + int(exam)] += ", 999999"
    return "\n".join(lines)


def _late_student(text: str, instance: Any, _plan: Any, chance: random.Random) -> str:
    return _enrol(text, [chance.choice(list(instance.exam))])


def _clashing_student(text: str, _instance: Any, plan: Any, chance: random.Random) -> str:
    """A late student sits two exams that share a slot."""
    slot = chance.choice(list(plan.slots.values()))
    return _enrol(text, chance.sample([exam for exam, own in plan.slots.items() if own == slot], 2))


CASES: dict[str, dict[str, Change]] = {
    "conference/frab/fosdem2020.xml": {"a speaker twice": _shared_speaker, "a withdrawal": _withdrawn_talk},
    "exam/itc2007/set7.exam": {"a late student": _late_student, "one with a clash": _clashing_student},
}


@click.command()
@data_option
@csv_option
@click.option("--changes", default=5, show_default=True, help="Of each kind.")
def revising(data: Path, csv_path: Path | None, changes: int) -> None:
    """`why` for single things, and late changes under --keep with no time limit."""
    warm_caches()
    sheet = Sheet(
        csv_path, "instance", "task", "runs", "median s", "longest s", "most moved", "fewest proven", "optimal"
    )
    for name, kinds in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            path, old = data / name, Path(folder, "old.xml" if name.endswith(".xml") else "old.json")
            start = ["--initial", str(path.resolve()), "--keep"] if name.endswith(".xml") else []
            measure(path, options=["-t", "20", *start], keep=old)

            def read(path: Path = path, old: Path = old) -> tuple[Any, Any]:
                instance = cpsched.read(path)
                return instance, cpsched.read_solution(instance, old)

            (instance, plan), chance = read(), random.Random(0)
            things = list(map(str, instance.session if start else instance.exam))
            seconds = list(_seconds_to_advise(read, chance.sample(things, ASKED)))
            sheet.add(path.name, "why", ASKED, round(median(seconds), 3), round(max(seconds), 3), None, None, None)
            for kind, change in kinds.items():
                runs = []
                for _ in range(changes):
                    changed = Path(folder, path.name)
                    changed.write_text(change(path.read_text("utf-8"), instance, plan, chance), "utf-8")
                    runs.append(measure(changed, options=["--initial", str(old), "--keep"], keep=old.with_stem("new")))
                seconds, moved = [run.seconds for run in runs], max(len(run.figures["moved"]) for run in runs)
                proofs = sum(run.figures["fewest_moved"] for run in runs), sum(run.status == "optimal" for run in runs)
                sheet.add(path.name, kind, changes, median(seconds), max(seconds), moved, *proofs)
