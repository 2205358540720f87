"""The library's functions. They never print or exit; warnings go to the logger `cpsched`."""

import gc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from inspect import signature
from pathlib import Path
from typing import Any, Literal, TypeVar, overload

from cpsched import conference, exam, problems, tv
from cpsched.core.errors import InputError, blame, log
from cpsched.core.files import PathLike, require_writable, write_atomically
from cpsched.core.options import Method, Options, usable_cores
from cpsched.core.plan import Output
from cpsched.core.result import Progress, Result, Verdict
from cpsched.core.solvable import Solvable
from cpsched.core.validate import plain, require_flag
from cpsched.core.words import counted
from cpsched.problem import Problem
from cpsched.reading.account import Account
from cpsched.reading.source import Source
from cpsched.report.output import output_at, render
from cpsched.solving.run import Run
from cpsched.solving.supervise import supervise

S = TypeVar("S")

_SOURCE_OPTIONS = ("encoding", "date_order", "column", "table")


@overload
def read(path: PathLike, problem: Literal["tv"], **options: Any) -> tv.Instance: ...
@overload
def read(path: PathLike, problem: Literal["conference"], **options: Any) -> conference.Instance: ...
@overload
def read(path: PathLike, problem: Literal["exam"], **options: Any) -> exam.Instance: ...
@overload
def read(path: PathLike, problem: str | None = None, **options: Any) -> Any: ...
def read(path: PathLike, problem: str | None = None, **options: Any) -> Any:
    """Read an instance. The options are the command's, such as `slots=18`, `partial=True` or `encoding="cp1250"`."""
    return open_instance(path, problem, options)[0]


def inspect(path: PathLike, problem: str | None = None, **options: Any) -> Account:
    """How `read` takes an input: each table and column with its role, and all that was skipped or guessed."""
    source = source_for(path, options)
    inspect_source(source, problem, options)
    return source.account


def source_for(path: PathLike, options: dict[str, Any]) -> Source:
    return Source(path, *(options.get(name) for name in _SOURCE_OPTIONS))


def open_instance(path: PathLike, problem: str | None, options: dict[str, Any]) -> tuple[Any, Source]:
    """The instance, and the source that it was read from."""
    source = source_for(path, options)
    return _read_source(source, problem, options), source


def inspect_source(source: Source, problem: str | None, options: dict[str, Any]) -> None:
    """Fill in the source's account, as far as reading gets."""
    source.inspecting = True
    try:
        _read_source(source, problem, options)
    finally:
        source.describe_tables()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of lists and no cycles, and the garbage collector would keep going through them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read_source(source: Source, problem: str | None, options: dict[str, Any]) -> Any:
    rules = {name: value for name, value in options.items() if name not in _SOURCE_OPTIONS}
    with blame(source.name), _collector_paused():
        problems.require_known_xml(source)
        given = [name for name, value in rules.items() if value is not None]
        kind = problems.named(problem) if problem else problems.of_source(source, given)
        source.account.problem = kind.name
        instance = kind.formats.read(source, **_given(kind, kind.formats.read, rules))
        source.account.counts = kind.formats.count(instance) | source.account.counts
        log.info("read %s", counted(source.account.counts))
        source.finish()
        return instance


def _given(problem: Problem[Any, Any], function: Callable[..., Any], options: dict[str, Any]) -> dict[str, Any]:
    """The options that are set. One that the problem's function does not take is an error, never ignored."""
    given = {name: plain(value) for name, value in options.items() if value is not None}
    parameters = signature(function).parameters
    for name, value in sorted(given.items()):
        if name not in parameters:
            raise InputError(f"--{name.replace('_', '-')} does not apply to {problem.name} problems")
        if isinstance(parameters[name].default, bool):
            require_flag(name, value)
    return given


def read_solution(
    instance: Solvable[S], path: PathLike, *, encoding: str | None = None, date_order: str | None = None
) -> S:
    """Read a schedule in the native format, CSV or XLSX. It may break rules: `check` tells."""
    formats = problems.of_instance(instance).formats
    with blame(path):
        source = Source(path, encoding, date_order)
        solution = formats.read_solution(instance, source)
        source.finish()
        return solution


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
    work_limit: float | None = None,
    prove: bool = False,
    gap_rel: float | None = None,
    gap_abs: float | None = None,
    on_progress: Callable[[Progress[S]], object] | None = None,
    stop: threading.Event | None = None,
) -> Result[S]:
    """Find the best schedule within `time_limit` seconds: 60, unless there is a `work_limit`.

    With neither limit, the run also ends once its searches keep arriving at the same best.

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
    return solve_with(instance, options, on_progress, stop)


def solve_with(
    instance: Solvable[S],
    options: Options,
    on_progress: Callable[[Progress[S]], object] | None = None,
    stop: threading.Event | None = None,
) -> Result[S]:
    initial = options.initial
    problem = problems.of_instance(instance) if initial is None else problems.of_solution(instance, initial)
    moves = problem.views.moves
    if options.method not in problem.methods:
        raise InputError(f"--method {options.method} does not apply to {problem.name} problems")
    if options.keep and moves is None:
        raise InputError(f"--keep does not apply to {problem.name} problems")
    if options.keep and initial is None:
        raise InputError("--keep needs --initial, the plan to keep to")
    goals = problem.goals(instance, initial if options.keep else None, None)
    run = Run(partial(problem.check, instance), goals, options)
    result = supervise(problem.name, partial(problem.solve, instance, run), run, on_progress, stop)
    if moves and options.keep and result.solution is not None:
        result.details["moved"] = moves(instance, initial, result.solution)
        result.details["fewest_moved"] = run.priority_proven or not result.details["moved"]
    return result


def write(
    instance: Solvable[S], solution: S, path: PathLike, *, timezone: str | None = None, public: bool = False
) -> None:
    """Write a schedule atomically: as CSV, TSV, XLSX, HTML or iCalendar by the suffix, else natively.

    `public` leaves out attendees and students.
    """
    write_output(instance, solution, output_at(Path(path), timezone, require_flag("public", public)))


def write_output(instance: Solvable[S], solution: S, output: Output) -> None:
    problem = problems.of_solution(instance, solution)
    with blame(output.path):
        write_atomically(output.path, render(problem, instance, solution, output))


def generate_files(problem: str, path: Path, seed: int, sizes: dict[str, int | None]) -> list[Path]:
    kind = problems.named(problem)
    with blame(path):
        require_writable(path)
        contents = kind.formats.dump_instance(kind.generate(seed, **_given(kind, kind.generate, sizes)), path)
        for target, data in contents.items():
            write_atomically(target, data)
    return list(contents)
