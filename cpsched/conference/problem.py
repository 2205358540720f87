"""A conference as the shared code sees it."""

from cpsched.conference import formats
from cpsched.conference.board import figures, moves, outline
from cpsched.conference.check import check
from cpsched.conference.formats import frab_events, plan_table, template
from cpsched.conference.generate import generate
from cpsched.conference.goals import for_solvers, goals
from cpsched.conference.instance import Instance
from cpsched.conference.ordering import in_listed_order
from cpsched.conference.records import Solution
from cpsched.conference.revising import changes, holding, inquiry
from cpsched.conference.views import calendar, grid, page, terminal
from cpsched.problem import Board, Formats, Problem, Revising, Views
from cpsched.solving.run import Run


def _solve(instance: Instance, run: Run[Solution]) -> None:
    instance = for_solvers(instance, run.options.initial if run.options.keep else None)
    if run.options.keep and run.options.method == "auto":
        from cpsched.conference.keeping import settle  # late, as it loads numpy

        if settle(instance, run):
            return
    from cpsched.conference.solve import solve  # late, as it loads numpy and numba

    solve(instance, run)


def _compile() -> None:
    from cpsched.conference.search.annealer import warm_up  # late, as they load numba
    from cpsched.solving.compiling import compile_ahead

    compile_ahead(warm_up, branchy=True)


CONFERENCE = Problem[Instance, Solution](
    name="conference",
    instance_type=Instance,
    solution_type=Solution,
    check=check,
    goals=goals,
    solve=_solve,
    compile=_compile,
    generate=generate,
    formats=Formats(
        suffix=formats.SUFFIX,
        recognises=formats.recognises,
        read=formats.read,
        read_solution=formats.read_solution,
        dump_solution=formats.dump_solution,
        dump_instance=formats.dump_instance,
        reads_xml={"schedule": "frab"},
        writes_xml=True,
        require_format=formats.require_format,
        count=formats.count,
        template=(".xlsx", template.make),
    ),
    views=Views(
        overview=terminal.overview,
        summary=terminal.summary,
        table=plan_table.plan_grid,
        sheets=grid.sheets,
        page=page.view,
        events=calendar.events,
        sample_events=calendar.sample,
        shown_only=("End", "People", "Speakers", "Track"),
    ),
    revising=Revising(
        find=holding.find,
        hold=holding.hold,
        complete=lambda instance, earlier, plan, _keep: in_listed_order(instance, earlier, plan),
        diff=changes.diff,
        inquire=inquiry.inquire,
        rank=inquiry.rank,
        figures=inquiry.FIGURES,
    ),
    board=Board(
        suffix=".csv",  # AKPlanning's JSON has no place for pins
        formats={
            ".xml": ("frab schedule", "For conference apps and signs."),
            ".json": ("JSON", "For AKPlanning, and other programs."),
        },
        blank=Solution(),
        is_in_input=frab_events.recognises,
        form=figures.form,
        way_out=lambda own: "" if own.allow_unscheduled else "--allow-unscheduled gives a plan for the others.",
        outline=outline.outline,
        positions=outline.positions,
        people=outline.people,
        measures=figures.MEASURES,
        figures=figures.figures,
        causes=figures.causes,
        offers=moves.offers,
        crowding=("room taken",),
        put=moves.put,
        lift=moves.lift,
        rehouse=moves.rehouse,
        tidy=moves.tidy,
    ),
)
