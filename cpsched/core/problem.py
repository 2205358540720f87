"""What the shared code knows about a problem."""

from importlib import import_module
from typing import Any

from attrs import frozen


@frozen
class Problem:
    """A problem is a package with the modules below. Each is imported when it is first needed."""

    name: str
    maximise: bool
    methods: tuple[str, ...] = ("auto", "cpsat")
    can_keep: bool = True

    def part(self, module: str) -> Any:
        """One of instance, formats, tables, check, solve, present, page and generate."""
        return import_module(f"cpsched.{self.name}.{module}")
