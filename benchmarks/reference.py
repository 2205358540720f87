"""Solves each instance by its reference ILP and by CP-SAT, and compares."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import click

import cpsched
from benchmarks import bars, exam_day, ruled, seeded, symposia
from benchmarks.catalogue import read_catalogue
from benchmarks.ilp import academic, conference, exam, tv
from benchmarks.ilp.mip import Answer
from benchmarks.measure import ROOT, SMALL
from cpsched.core.words import figure

ILPS: dict[str, Callable[[Any, float], Answer]] = {
    "tv": tv.solve_ilp,
    "tv-bar": tv.solve_ilp,
    "tv-rilp": tv.solve_rilp,
    "conference": conference.solve_ilp,
    "academic": academic.solve_ilp,
    "exam": exam.solve_ilp,
    "exam-day": exam.solve_ilp,
}
DAYS_FOR_A_SEED = 4  # the exam day has many rules


class Case(NamedTuple):
    formulation: str
    name: str
    instance: Any
    published: float | None = None


class Comparison(NamedTuple):
    ilp: Answer
    ilp_seconds: float
    ours: Answer
    our_seconds: float
    agree: bool


def seeded_cases(count: int) -> Iterator[Case]:
    for seed in range(count):
        yield Case("tv", f"seed {seed}", seeded.tv_instance(seed))
        yield Case("tv-rilp", f"seed {seed}", seeded.tv_instance(seed))
        yield Case("conference", f"seed {seed}", seeded.conference_instance(seed))
        yield Case("exam", f"seed {seed}", seeded.exam_instance(seed))
        for own in (2 * seed, 2 * seed + 1):
            yield Case("academic", f"seed {own}", symposia.symposium(own))
        for extension in seeded.EXTENSIONS:
            yield Case("tv", f"seed {seed} {extension}", seeded.tv_instance(seed, [extension]))
        mixed = [e for bit, e in enumerate(seeded.EXTENSIONS) if (15 - seed) >> bit & 1] or list(seeded.EXTENSIONS)
        yield Case("tv", f"seed {seed} {'+'.join(e[:3] for e in mixed)}", seeded.tv_instance(seed + 1000, mixed))
        yield Case("tv", f"seed {seed} screens", ruled.venue_instance(seed, mixed if seed % 3 else ()))
        yield Case("tv-bar", f"seed {seed}", bars.bar_instance(seed, mixed if seed % 3 == 0 else ()))
        yield Case("tv-bar", f"seed {seed} days", bars.week_instance(seed, ["genre_penalty", "min_length"][: seed % 3]))
        for own in range(DAYS_FOR_A_SEED * seed, DAYS_FOR_A_SEED * (seed + 1)):
            yield Case("exam-day", f"seed {own}", exam_day.day_instance(own, exam_day.some_rules(own), 4, 6))
        for rule in ruled.EXAM_RULES:
            yield Case("exam", f"seed {seed} {rule}", ruled.exam_instance(seed, [rule]))
        yield Case(
            "exam", f"seed {seed} mixed", ruled.exam_instance(seed + 1000, ruled.EXAM_RULES[seed % 2 :: 1 + seed % 3])
        )


def file_cases(data: Path | None) -> Iterator[Case]:
    files: list[tuple[str, Path, float | None]] = [(name, ROOT / "instances" / name, None) for name in SMALL]
    files += [
        (r.instance, r.path, r.objective) for r in (read_catalogue(data) if data else []) if r.kind == "ilp-optimal"
    ]
    for name, path, published in files:
        problem, instance = name.split("/")[0], cpsched.read(path)
        yield Case(problem, name, instance, published)
        if problem == "tv":
            yield Case("tv-rilp", name, instance)


def _by_cpsat(case: Case, seconds: float) -> Answer:
    """The result, in the terms of the ILP's goals."""
    try:
        result = cpsched.solve(case.instance, seconds, method="relaxed" if case.formulation == "tv-rilp" else "cpsat")
    except RuntimeError as refusal:
        return Answer(str(refusal))
    details, instance = result.details, case.instance
    if result.objective is None:
        return Answer(result.status)
    if case.formulation == "tv-rilp":
        return Answer("optimal" if details["relaxed_optimal"] else "feasible", (details["relaxed_objective"],))
    if case.formulation in ("tv", "tv-bar") and instance.lexicographic:
        near = result.bound is not None and result.objective >= result.bound - instance.epsilon - 1e-9
        return Answer(
            result.status if near else "too far from the best score",
            (result.bound or 0, -details["switches"], details["minutes"]),
        )
    if case.formulation == "conference" and instance.allow_unscheduled:
        return Answer(result.status, (len(result.solution.placements), result.objective))
    if case.formulation in ("exam", "exam-day"):
        before = [details["students_affected"]] if instance.allow_clashes else []
        comforts = {"disturbed": instance.gathers, "further_buildings": instance.has_buildings}
        return Answer(
            result.status, (*before, result.objective, *(details[name] for name in comforts if comforts[name]))
        )
    return Answer(result.status, (result.objective,))


def compare(case: Case, seconds: float = 60) -> Comparison:
    """Both must finish, with one verdict and the same values. Where an ILP runs out of time on an instance
    whose optimum is published, that optimum stands in for it."""
    began = time.monotonic()
    ilp = ILPS[case.formulation](case.instance, seconds)
    between = time.monotonic()
    ours = _by_cpsat(case, seconds)
    finished = ilp.status in ("optimal", "infeasible")
    truths = [ilp] * finished + ([] if case.published is None else [Answer("optimal", (case.published,))])
    agree = bool(truths) and all(
        (ours.status, len(ours.values)) == (truth.status, len(truth.values))
        and all(abs(a - b) < 1e-5 for a, b in zip(ours.values, truth.values))
        for truth in truths
    )
    return Comparison(ilp, between - began, ours, time.monotonic() - between, agree)


def _words(answer: Answer) -> str:
    values = " ".join(figure(round(value, 5) + 0.0) for value in answer.values)
    return values if answer.status == "optimal" else f"{answer.status} {values}".strip()


@click.command()
@click.option(
    "--data", type=click.Path(exists=True, path_type=Path), help="Add the public instances with proven optima."
)
@click.option("--seeds", default=30, show_default=True, help="Seeded instances for each formulation and extension.")
@click.option("-t", "--time-limit", default=60.0, show_default=True)
def reference(data: Path | None, seeds: int, time_limit: float) -> None:
    """Check every CP-SAT formulation against its reference ILP."""
    click.echo(f"{'formulation':12}{'instance':36}{'ILP':>22}{'s':>7}{'CP-SAT':>22}{'s':>7}")
    cases, failures = [*seeded_cases(seeds), *file_cases(data)], 0
    for case in cases:
        c = compare(case, time_limit)
        failures += not c.agree
        figures = f"{_words(c.ilp):>22}{c.ilp_seconds:7.2f}{_words(c.ours):>22}{c.our_seconds:7.2f}"
        click.echo(f"{case.formulation:12}{case.name:36}{figures}{'' if c.agree else '  DISAGREE'}")
    click.echo(f"{len(cases) - failures} of {len(cases)} agree")
    raise SystemExit(1 if failures else 0)
