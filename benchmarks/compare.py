"""The reference ILP, CP-SAT alone and the default method at one time limit, with a plot of quality over time."""

import multiprocessing
import time
from multiprocessing.connection import Connection
from pathlib import Path

import click

import cpsched
from benchmarks.catalogue import Reference, best_known
from benchmarks.measure import measure, warm_caches
from benchmarks.reference import ILPS
from benchmarks.sheet import Sheet, csv_option, data_option

INSTANCES = ("croatia_tv", "usa_tv", "koma89", "koma92", "hec-s-92", "car-s-91")
OVERRUN = 5  # seconds, after which an ILP that has not answered is killed
COLOURS = {"reference ILP": "#b3261e", "CP-SAT alone": "#c98a00", "default": "#2563a8"}

Trace = list[tuple[float, float]]


def _ilp_process(row: Reference, seconds: float, pipe: Connection) -> None:
    instance = cpsched.read(row.path, slots=int(row.options.split()[1]) if row.options else None)
    pipe.send(ILPS[row.instance.split("/")[0]](instance, seconds))


def _by_ilp(row: Reference, seconds: float) -> tuple[str, Trace]:
    """Building the model counts towards its time. SCIP gives no figures on the way, so the trace is one point."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process, began = context.Process(target=_ilp_process, args=(row, seconds, sender)), time.monotonic()
    process.start()
    answer = receiver.recv() if receiver.poll(seconds + OVERRUN) else None
    process.kill()
    process.join()
    if answer is None or not answer.values:
        return "unknown", []
    return answer.status, [(time.monotonic() - began, answer.values[0])]


def _plot(traces: dict[Reference, dict[str, Trace]], seconds: float, path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

    figure = Figure(figsize=(10, 5.5), layout="constrained")
    for axes, (row, methods) in zip(figure.subplots(2, 3).T.flat, traces.items()):
        for method, trace in methods.items():
            if trace:
                times, gaps = [at for at, _ in trace], [row.gap(value) for _, value in trace]
                axes.step([*times, seconds + OVERRUN], [*gaps, gaps[-1]], where="post", color=COLOURS[method])
                axes.plot(times[-1], gaps[-1], "o", color=COLOURS[method], markersize=4)
        axes.set(
            title=row.name, xscale="log", xlim=(0.2, seconds + OVERRUN), xlabel="seconds", ylabel="gap to best known, %"
        )
        axes.set_yscale("symlog", linthresh=1)
        axes.set_ylim(-0.7, 200)
        axes.set_yticks([0, 1, 10, 100], ["0", "1", "10", "100"])
        axes.set_xticks([1, 10, seconds], ["1", "10", f"{seconds:g}"])
        axes.grid(alpha=0.3)
    figure.legend(
        [Line2D([], [], color=c) for c in COLOURS.values()], list(COLOURS), loc="outside upper center", ncols=3
    )
    figure.savefig(path, dpi=100)


@click.command()
@data_option
@csv_option
@click.option("-t", "--time-limit", default=30.0, show_default=True)
@click.option("--plot", type=click.Path(path_type=Path), help="Write the plot here; needs the `plot` extra.")
def compare(data: Path, csv_path: Path | None, time_limit: float, plot: Path | None) -> None:
    """Three ways to solve, at equal time limits."""
    rows = {row.name: row for row in best_known(data)}
    warm_caches()
    sheet = Sheet(csv_path, "instance", "best known", *COLOURS)
    traces: dict[Reference, dict[str, Trace]] = {}
    for row in (rows[name] for name in INSTANCES):
        status, trace = _by_ilp(row, time_limit)
        outcomes = [(status, trace, trace[-1][0] if trace else time_limit)]
        for method in ("cpsat", "auto"):
            m = measure(row.path, row.options.split(), ["-t", str(time_limit), "--workers", "2", "--method", method])
            outcomes.append((m.status, m.trace, m.seconds))
        traces[row] = {method: trace for method, (_, trace, _) in zip(COLOURS, outcomes)}
        cells = [
            f"{trace[-1][1]:.6g}" + f", proven in {seconds:.1f} s" * (status == "optimal") if trace else "none"
            for status, trace, seconds in outcomes
        ]
        sheet.add(row.name, row.objective, *cells)
    if plot:
        _plot(traces, time_limit, plot)
