"""One self-contained web page. Each problem supplies `page.py` for the figures and `page.html` for their layout."""

from typing import Any

import jinja2

from cpsched.core.problem import Problem
from cpsched.core.words import figure


def dump_page(problem: Problem, instance: Any, solution: Any) -> bytes:
    packages = ("cpsched.report", f"cpsched.{problem.name}")
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(package, ".") for package in packages]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["figure"] = figure
    verdict = problem.part("check").check(instance, solution)
    view = problem.part("page").view(instance, solution, verdict)
    return environment.get_template("page.html").render(verdict=verdict, **view).encode(errors="replace")
