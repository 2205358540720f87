"""One self-contained web page. Each problem supplies `page.py` for the figures and `page.html` for their layout."""

from typing import Any

from cpsched.core.late import jinja2
from cpsched.core.plan import Output
from cpsched.core.words import figure
from cpsched.problem import Problem


def dump_page(problem: Problem[Any, Any], instance: Any, solution: Any, output: Output) -> bytes:
    packages = ("cpsched.report", f"cpsched.{problem.views.page_of or problem.name}.views")
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(package, ".") for package in packages]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["figure"] = figure
    verdict = problem.check(instance, solution)
    if problem.views.papers and (output.papers or output.person):
        template, view = "papers.html", problem.views.papers.page(instance, solution, output)
    else:
        template, view = (
            "page.html",
            {"faults": verdict.violations} | problem.views.page(instance, solution, verdict, output),
        )
    page = environment.get_template(template).render(verdict=verdict, public=output.public, **view)
    return page.encode(errors="replace")
