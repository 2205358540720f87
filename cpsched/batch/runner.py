"""Hands out the runs of a batch, keeps each instance's best schedule, and writes the summary."""

import hashlib
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from attrs import define, evolve

from cpsched import api, problems
from cpsched.batch.inputs import find_instances
from cpsched.batch.journal import Journal
from cpsched.batch.pools import Pool
from cpsched.core.errors import InputError, log
from cpsched.core.files import require_writable, write_atomically
from cpsched.core.options import Options
from cpsched.core.result import BAD_INPUT, EXIT_STATUS, INTERNAL_ERROR, Result, Status, Verdict
from cpsched.core.words import figure
from cpsched.opening import Opening
from cpsched.problem import Problem
from cpsched.report.sheets import dump_delimited
from cpsched.solving.run import TOLERANCE

COLUMNS = ("instance", "problem", "status", "objective", "bound", "runs", "gap", "seed", "seconds", "solution", "error")
GRACE = 1.5  # seconds for stopped runs to hand in what they have
TRIES = 3  # for a run whose local process was killed


@define
class _Entry:
    """One instance of the batch."""

    name: str
    path: Path
    problem: Problem[Any, Any] | None = None
    rules: str = ""
    output: Path | None = None
    best: Verdict | None = None  # of the schedule in `output`
    solution: Any = None  # that schedule
    error: str = ""
    maximise: bool = False


class _Job(NamedTuple):
    entry: _Entry
    instance: Any
    seed: int
    tries: int = 1


class Batch:
    def __init__(
        self,
        paths: Iterable[Path],
        out_dir: Path,
        options: Options,
        seeds: int,
        rules: dict[str, Any],
    ) -> None:
        self._out_dir, self._options, self._seeds = out_dir, options, range(options.seed, options.seed + seeds)
        self._rules = rules
        self._effort = f"{options.method} {options.seconds} {options.work_limit} {options.workers}"
        if options.gap_rel or options.gap_abs or options.prove:
            self._effort += f" {options.gap_rel} {options.gap_abs} {options.prove}"
        self._entries = [_Entry(name, path) for name, path in find_instances(paths, out_dir).items()]
        if not self._entries:
            raise InputError("found no instance in the paths given")
        if any(entry.path.resolve().parent == out_dir.resolve() for entry in self._entries):
            raise InputError("holds some of the instances, so results could replace them; choose another", str(out_dir))
        try:
            out_dir.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot be made: {error.strerror}", str(out_dir)) from None
        require_writable(out_dir / "summary.csv")
        self._broken = False
        self._journal = Journal(out_dir / "runs.jsonl")

    def _open(self, entry: _Entry) -> Any:
        opening = Opening(entry.path, self._rules)
        instance, source = opening.read(), opening.source
        entry.problem = problems.of_instance(instance)
        entry.output = self._out_dir / (entry.name + entry.problem.formats.suffix)
        entry.maximise = entry.problem.goals(instance, None, None).maximise
        given = {
            name: value
            for name, value in self._rules.items()
            if value is not None and not isinstance(value, Path) and name not in ("encoding", "problem")
        }
        digest = hashlib.sha256(repr(sorted(given.items())).encode())
        for path in filter(Path.is_file, source.opened):
            with path.open("rb") as stream:
                digest.update(hashlib.file_digest(stream, "sha256").digest())
        entry.rules = digest.hexdigest()[:16]
        with suppress(InputError):
            entry.solution = api.read_solution(instance, entry.output)
            verdict = api.check(instance, entry.solution)
            entry.best = verdict if verdict.valid else None
        return instance

    def _jobs(self, stop: threading.Event) -> Iterator[_Job]:
        """The runs still to do. Instances are read only when their turn comes."""
        for entry in self._entries:
            if stop.is_set():
                return
            try:
                instance = self._open(entry)
            except InputError as error:
                self._fail(entry, error)
                continue
            runs = [run for run in self._journal.runs(entry.name, entry.rules) if run["effort"] == self._effort]
            done = {run["seed"] for run in runs if entry.best or run["objective"] is None}
            yield from (_Job(entry, instance, seed) for seed in self._seeds if seed not in done)

    def _fail(self, entry: _Entry, error: BaseException) -> None:
        if isinstance(error, InputError):
            entry.error = str(error.at(str(entry.path)))
        else:
            entry.error, self._broken = f"{entry.path}: internal error, please report it: {error!r}", True
        log.warning("%s", entry.error)

    def _improves(self, job: _Job, result: Result, verdict: Verdict) -> bool:
        """By the problem's own goals. Some depend on the best objective known, which a proof gives as its bound."""
        entry = job.entry
        if entry.best is None or entry.problem is None:
            return True
        runs = [*self._journal.runs(entry.name, entry.rules), result.as_dict()]
        known = [run["bound"] if run["status"] == "optimal" else run["objective"] for run in runs]
        record = (max if entry.maximise else min)(
            entry.best.objective, verdict.objective, *(v for v in known if v is not None)
        )
        goals = entry.problem.goals(job.instance, None, record)
        return goals.rank(result.solution, verdict) < goals.rank(entry.solution, entry.best)

    def _take(self, job: _Job, result: Result) -> None:
        """The schedule goes to disk before the journal calls the run done."""
        entry = job.entry
        if result.solution is not None and entry.output:
            verdict = api.check(job.instance, result.solution)
            if self._improves(job, result, verdict):
                entry.output = api.write(job.instance, result.solution, entry.output)
                entry.best, entry.solution = verdict, result.solution
        if not result.interrupted:
            figures = {key: getattr(result, key) for key in ("status", "objective", "bound", "seconds")}
            self._journal.add(name=entry.name, rules=entry.rules, effort=self._effort, seed=job.seed, **figures)
        log.info("%s, seed %d: %s, %s", entry.name, job.seed, result.status, figure(result.objective))

    def run(self, pool: Pool, stop: threading.Event) -> None:
        jobs, running = self._jobs(stop), dict[Future[Result], _Job]()
        give_up = None

        def submit(job: _Job) -> None:
            running[pool.submit(job.instance, evolve(self._options, seed=job.seed))] = job

        try:
            while give_up is None or time.monotonic() < give_up:
                if stop.is_set() and give_up is None:
                    give_up = time.monotonic() + GRACE
                    pool.halt()
                while not stop.is_set() and len(running) < pool.capacity and (job := next(jobs, None)):
                    submit(job)
                if not running:
                    break
                for future in wait(running, 0.1, FIRST_COMPLETED).done:
                    job = running.pop(future)
                    error = BrokenExecutor("the run was cancelled") if future.cancelled() else future.exception()
                    if error is None:
                        self._take(job, future.result())
                    elif isinstance(error, BrokenExecutor) and job.tries < TRIES and not stop.is_set():
                        submit(job._replace(tries=job.tries + 1))
                    elif not stop.is_set():
                        self._fail(job.entry, error)
                    self._write_summary()
        finally:
            self._write_summary()

    def _outcome(self, entry: _Entry) -> tuple[Result, list[dict[str, Any]]]:
        """All the runs of an instance as one result; and those that reached its best."""
        runs = self._journal.runs(entry.name, entry.rules)
        objective = entry.best.objective if entry.best else None
        best = [
            r for r in runs if None not in (objective, r["objective"]) and abs(r["objective"] - objective) <= TOLERANCE
        ]
        status: Status = "infeasible" if any(run["status"] == "infeasible" for run in runs) else "unknown"
        if entry.best:
            status = "optimal" if any(run["status"] == "optimal" for run in best) else "feasible"
        tightest = min if entry.maximise else max
        bound = tightest((run["bound"] for run in runs if run["bound"] is not None), default=None)
        name = entry.problem.name if entry.problem else ""
        return Result(name, status, objective, bound, seconds=sum(run["seconds"] for run in runs)), best

    def summary(self) -> list[list[object]]:
        rows: list[list[object]] = [list(COLUMNS)]
        for entry in self._entries:
            result, best = self._outcome(entry)
            objective, bound, gap = (
                "" if x is None else round(x, 6) for x in (result.objective, result.bound, result.gap)
            )
            status = "error" if entry.error and not entry.best else result.status
            runs, seed = (
                len(self._journal.runs(entry.name, entry.rules)),
                min((run["seed"] for run in best), default=""),
            )
            solution = entry.output.name if entry.best and entry.output else ""
            rows.append(
                [
                    str(entry.path),
                    result.problem,
                    status,
                    objective,
                    bound,
                    runs,
                    gap,
                    seed,
                    round(result.seconds, 2),
                    solution,
                    entry.error,
                ]
            )
        return rows

    def _write_summary(self) -> None:
        write_atomically(self._out_dir / "summary.csv", dump_delimited(self.summary(), encoding="utf-8"))

    def exit_status(self) -> int:
        if self._broken:
            return INTERNAL_ERROR
        if any(entry.error for entry in self._entries):
            return BAD_INPUT
        return max(EXIT_STATUS[self._outcome(entry)[0].status] for entry in self._entries)
