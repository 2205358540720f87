"""Exams as an office has them: a large office with rooms, long enrolment lists, and small proofs."""

import csv
import random
import sys
import tempfile
from itertools import product
from pathlib import Path

import click
import openpyxl
from attrs import evolve

from benchmarks.ilp.rooms import least_exam_rooms
from benchmarks.measure import ROOT, measure, timed, warm_caches
from benchmarks.sheet import Sheet, csv_option
from cpsched.api import generate_files
from cpsched.exam.problem import EXAM

OFFICE: dict[str, int | None] = {"exams": 5000, "students": 60_000, "rooms": 150}
STAFF = (400, 240)  # plenty, and about a tenth more than its duties take
DENSE = ((16, 12), (16, 16), (18, 14), (18, 16))  # exams and slots, for 200 students


@click.command()
@click.option("-t", "--time-limit", default=60.0, show_default=True)
def office(time_limit: float) -> None:
    """A generated office with splits, and the same with rooms twice as large."""
    warm_caches()
    sheet = Sheet(None, "seats in use %", "first s", "value", "exam rooms", "at least", "peak MiB")
    made = EXAM.generate(0, **OFFICE)
    with tempfile.TemporaryDirectory() as folder:
        for factor in (1, 2):
            instance = evolve(made, rooms=[evolve(room, seats=factor * room.seats) for room in made.rooms])
            ((path, content),) = EXAM.formats.dump_instance(instance, Path(folder, "office.xlsx")).items()
            path.write_bytes(content)
            seats, least = sum(room.seats for room in instance.rooms), least_exam_rooms(instance)
            m = measure(path, options=["-t", str(time_limit), "--workers", "2"])
            used = round(100 * instance.sizes.total() / seats / len(instance.slots))
            sheet.add(used, m.first_seconds, m.objective, m.figures.get("exam_rooms"), least, m.peak_mib)


@click.command("exam-day")
@click.option("-t", "--time-limit", default=30.0, show_default=True)
@click.option("--seeds", default=2, show_default=True)
def exam_day(time_limit: float, seeds: int) -> None:
    """The generated office with arrangements for 3%, and invigilators, written as a workbook."""
    warm_caches()
    measure(ROOT / "instances/exam/exam-day", ["--invigilators", "20"], ["--work-limit", "0.5"])  # it compiles apart
    figures = ("disturbed", "duties", "fewest_duties", "most_duties")
    sheet = Sheet(None, "seed", "staff", "first s", "seconds", "value", *figures, "peak MiB")
    with tempfile.TemporaryDirectory() as folder:
        for seed, staff in product(range(seeds), STAFF):
            (path,) = generate_files(
                "exam", Path(folder, "in.xlsx"), seed, OFFICE | {"arrangements": 3, "staff": staff}
            )
            options = ["-t", str(time_limit), "--workers", "2"]
            m = measure(path, ["--invigilators", "30"], options, keep=Path(folder, "plan.xlsx"))
            sheet.add(seed, staff, m.first_seconds, m.seconds, m.objective, *map(m.figures.get, figures), m.peak_mib)


def _write_enrolments(path: Path, count: int) -> None:
    chance = random.Random(0)
    rows = [("Student", "Exam")]
    for student in range(count // 5):
        first = chance.randrange(count // 200)
        rows += [(f"S{student}", f"E{first + step}") for step in chance.sample(range(20), 5)]
    if path.suffix == ".csv":
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows(rows)
        return
    workbook = openpyxl.Workbook(write_only=True)
    page = workbook.create_sheet("Enrolments")
    for row in rows:
        page.append(row)
    workbook.save(path)


@click.command()
@csv_option
def reading(csv_path: Path | None) -> None:
    """`cpsched.read` in a process of its own, on one and ten times the enrolments."""
    sheet = Sheet(csv_path, "file", "enrolments", "seconds", "peak MiB")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".csv", ".xlsx"):
            for count in (100_000, 1_000_000):
                _write_enrolments(path := Path(folder, f"enrolments{suffix}"), count)
                script = f"import cpsched; print(cpsched.read({str(path)!r}, slots=40).sizes.total())"
                printed, seconds, peak = timed([sys.executable, "-c", script])
                sheet.add(suffix, int(printed), seconds, peak)


@click.command()
@csv_option
def proofs(csv_path: Path | None) -> None:
    """Small instances, which the default method is to prove."""
    warm_caches()
    sheet = Sheet(csv_path, "instance", "status", "value", "bound", "seconds")
    with tempfile.TemporaryDirectory() as folder:
        paths = [ROOT / "instances/exam/office.xlsx"]
        for exams, slots in DENSE:
            sizes: dict[str, int | None] = {"exams": exams, "students": 200, "slots": slots}
            paths += generate_files("exam", Path(folder, f"{exams} exams, {slots} slots.in"), 0, sizes)
        for path in paths:
            m = measure(path, options=["-t", "60", "--workers", "2"])
            sheet.add(path.stem, m.status, m.objective, m.bound, m.seconds)
