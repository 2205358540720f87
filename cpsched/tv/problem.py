"""TV as the shared code sees it."""

from cpsched.problem import Board, Formats, Problem, Revising, Views
from cpsched.solving.run import Run
from cpsched.tv import formats
from cpsched.tv.board import figures, moves, outline, venue
from cpsched.tv.check import check
from cpsched.tv.formats import controller, plan_table, settings, template
from cpsched.tv.generate import generate
from cpsched.tv.goals import goals
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.revising import changes, holding, inquiry
from cpsched.tv.views import calendar, page, staff, terminal


def _solve(instance: Instance, run: Run[Solution]) -> None:
    from cpsched.tv.solve import solve  # late, as it loads numpy and numba

    solve(instance, run)


def _compile() -> None:
    from cpsched.solving.compiling import compile_ahead
    from cpsched.tv.search.paths import warm_up  # late, as they load numba

    compile_ahead(warm_up)


TV = Problem[Instance, Solution](
    name="tv",
    instance_type=Instance,
    solution_type=Solution,
    methods=("auto", "cpsat", "relaxed"),
    check=check,
    goals=goals,
    solve=_solve,
    compile=_compile,
    generate=generate,
    formats=Formats(
        suffix=formats.SUFFIX,
        recognises=formats.recognises,
        reads_xml={"tv": "XMLTV"},
        own_settings=settings.KEYS,
        read=formats.read,
        read_solution=formats.read_solution,
        dump_solution=formats.dump_solution,
        dump_instance=formats.dump_instance,
        count=formats.count,
        writes_xml=True,
        require_format=controller.require_format,
        template=(".toml", template.make),
    ),
    views=Views(
        overview=terminal.overview,
        summary=terminal.summary,
        table=plan_table.plan_grid,
        remarks=terminal.remarks,
        sheets=staff.sheets,
        sheets_of_version_2=staff.sheets_of_version_2,
        page=page.view,
        events=calendar.events,
        sample_events=calendar.sample,
        shown_only=("Genre",),
    ),
    revising=Revising(
        find=holding.find,
        hold=holding.hold,
        diff=changes.diff,
        inquire=inquiry.inquire,
        rank=inquiry.rank,
        figures=inquiry.FIGURES,
    ),
    board=Board(
        suffix=".json",
        formats={
            ".json": ("JSON", "All of the plan, for programs."),
            ".xml": ("XMLTV", "A guide with a channel for each screen."),
        },
        blank=Solution(),
        occasion=outline.day,
        form=venue.sections,
        outline=outline.outline,
        positions=outline.positions,
        asides=outline.asides,
        covered=outline.covered,
        measures=figures.MEASURES,
        figures=figures.figures,
        causes=figures.causes,
        offers=moves.offers,
        crowding=("overlap",),
        put=moves.put,
        lift=moves.lift,
        make_room=moves.make_room,
        tidy=moves.tidy,
    ),
)
