"""The library's functions. They never print or exit; warnings go to the logger `cpsched`."""

import threading
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, Literal, TypeVar, overload

from attrs import evolve

from cpsched import academic, conference, exam, problems, tv
from cpsched.advising import advise
from cpsched.core.advice import Advice
from cpsched.core.changes import Diff
from cpsched.core.errors import InputError, blame
from cpsched.core.files import Destination, PathLike, require_writable, write_atomically
from cpsched.core.garbage import collector_paused
from cpsched.core.holding import Past, Since
from cpsched.core.options import Method, Options, usable_cores
from cpsched.core.plan import Output
from cpsched.core.result import Progress, Result, Verdict
from cpsched.core.solvable import Solvable
from cpsched.core.validate import require_flag, several
from cpsched.opening import Opening, taken_by
from cpsched.plans import read_plan
from cpsched.reading.account import Account
from cpsched.replanning import Replanning
from cpsched.report.changes import dump_diff
from cpsched.report.output import output_at, render
from cpsched.solving.run import DIRECT, Run
from cpsched.solving.supervise import supervise

S = TypeVar("S")


@overload
def read(path: PathLike, problem: Literal["tv"], **options: Any) -> tv.Instance: ...
@overload
def read(path: PathLike, problem: Literal["conference"], **options: Any) -> conference.Instance: ...
@overload
def read(path: PathLike, problem: Literal["academic"], **options: Any) -> academic.Instance: ...
@overload
def read(path: PathLike, problem: Literal["exam"], **options: Any) -> exam.Instance: ...
@overload
def read(path: PathLike, problem: str | None = None, **options: Any) -> Any: ...
def read(path: PathLike, problem: str | None = None, **options: Any) -> Any:
    """Read an instance. The options are the command's, such as `slots=18`, `partial=True` or `encoding="cp1250"`.

    Those that are remembered for this input count too, or else those in the file that `settings` names.
    """
    return Opening(path, options | {"problem": problem}).read()


def inspect(path: PathLike, problem: str | None = None, **options: Any) -> Account:
    """How `read` takes an input: each table and column with its role, and all that was skipped or guessed."""
    opening = Opening(path, options | {"problem": problem})
    opening.inspect()
    return opening.source.account


def remember(path: PathLike, problem: str | None = None, **options: Any) -> Path:
    """Save options for an input, once it has been read with them. Returns the file that holds them."""
    opening = Opening(path, options | {"problem": problem}, remember=True)
    opening.read()
    return opening.settings_path


def read_solution(
    instance: Solvable[S], path: PathLike, *, encoding: str | None = None, date_order: str | None = None
) -> S:
    """Read a schedule in the native format, CSV or XLSX. It may break rules: `check` tells."""
    return read_plan(instance, path, encoding, date_order)[0]


def check(instance: Solvable[S], solution: S) -> Verdict:
    """Hold a schedule against every rule, and score it."""
    return problems.of_solution(instance, solution).check(instance, solution)


def solve(
    instance: Solvable[S],
    time_limit: float | None = None,
    *,
    workers: int | None = None,
    seed: int = 0,
    method: Method = "auto",
    initial: S | None = None,
    keep: bool = False,
    pin: Iterable[str] = (),
    since: Since | None = None,
    work_limit: float | None = None,
    prove: bool = False,
    gap_rel: float | None = None,
    gap_abs: float | None = None,
    on_progress: Callable[[Progress[S]], object] | None = None,
    stop: threading.Event | None = None,
) -> Result[S]:
    """Find the best schedule within `time_limit` seconds: 60, unless there is a `work_limit`.

    With neither limit, the run also ends once its searches keep arriving at the same best.

    What `initial` marks as pinned, what `pin` names, and all that began before `since` stay where that plan has them.

    Setting `stop`, or a KeyboardInterrupt, ends the run with the best schedule so far. `on_progress` is
    called in the caller's thread, several times a second.
    """
    options = Options(
        time_limit=time_limit,
        work_limit=work_limit,
        workers=usable_cores() if workers is None else workers,
        seed=seed,
        method=method,
        initial=initial,
        keep=keep,
        prove=prove,
        gap_rel=gap_rel,
        gap_abs=gap_abs,
    )
    return solve_with(instance, options, on_progress, stop, pin, None if since is None else Past(since))


def solve_with(
    instance: Solvable[S],
    options: Options,
    on_progress: Callable[[Progress[S]], object] | None = None,
    stop: threading.Event | None = None,
    pin: Iterable[str] = (),
    past: Past | None = None,
) -> Result[S]:
    initial = options.initial
    problem = problems.of_instance(instance) if initial is None else problems.of_solution(instance, initial)
    if options.method not in problem.methods:
        raise InputError(f"--method {options.method} does not apply to {problem.name} problems")
    replanning = Replanning(problem, instance, options, several(pin), past)
    if faults := replanning.held.faults:
        return replanning.finish(Result(problem.name, "infeasible", explanation=faults, bound_by=DIRECT), False)
    ruled = replanning.held.instance
    options = evolve(options, kept=initial if options.keep else replanning.held.kept)
    run = Run(partial(problem.check, ruled), problem.goals(ruled, options.kept, None), options)
    result = supervise(problem.name, partial(problem.solve, ruled, run), run, replanning.relay(on_progress), stop)
    return replanning.finish(result, run.priority_proven)


def why(instance: Solvable[S], solution: S, name: str) -> Advice[S]:
    """Why a session, an exam or a programme is where it is, and what each other place would break or change."""
    problem = problems.of_solution(instance, solution)
    return advise(problem, instance, solution, problem.revising.find(instance, solution, str(name)))


def diff(instance: Solvable[S], old: S, new: S) -> Diff:
    """What was added, removed and moved, and whom to tell. Both plans are read for today's instance."""
    problems.of_solution(instance, old)
    return problems.of_solution(instance, new).revising.diff(instance, old, new)


def write_diff(difference: Diff, path: PathLike, *, public: bool = False) -> Path:
    """As XLSX, CSV or TSV. `public` leaves out whom to tell. Returns the path, as `write` does."""
    require_writable(Path(path))
    return Destination(Path(path)).write(dump_diff(difference, Path(path), require_flag("public", public)))


def write(
    instance: Solvable[S],
    solution: S,
    path: PathLike,
    *,
    timezone: str | None = None,
    public: bool = False,
    papers: Iterable[str] = (),
    person: str | None = None,
) -> Path:
    """Write a schedule atomically: as CSV, TSV, XLSX, HTML or iCalendar by the suffix, else natively.

    `public` leaves out attendees and students. Returns the path, which is another if the file could not be replaced.

    For exams, a page can hold `papers` to print instead, and a page or a calendar can be that of one `person`.
    """
    output = output_at(Path(path), timezone or instance.timezone, require_flag("public", public))
    kinds = tuple(kind.strip().lower() for given in several(papers) for kind in str(given).split(","))
    if person is not None and not str(person).strip():
        raise InputError("--for needs a name")
    output = evolve(output, papers=kinds, person="" if person is None else str(person))
    require_writable(output.path)
    return write_output(instance, solution, output, Destination(output.path))


def write_output(instance: Solvable[S], solution: S, output: Output, destination: Destination) -> Path:
    problem = problems.of_solution(instance, solution)
    with blame(output.path), collector_paused():
        return destination.write(render(problem, instance, solution, output))


def generate_files(problem: str, path: Path, seed: int, sizes: dict[str, int | None]) -> list[Path]:
    kind = problems.named(problem)
    with blame(path):
        require_writable(path)
        contents = kind.formats.dump_instance(kind.generate(seed, **taken_by(kind, kind.generate, sizes)), path)
        for target, data in contents.items():
            write_atomically(target, data)
    return list(contents)
