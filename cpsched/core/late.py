"""The libraries that are slow to import. Each is loaded when it is first used.

With `problem.py` of each problem, which loads its solver late, this keeps `--help` and `check` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = [
    "calamine",
    "charset_normalizer",
    "cp_model",
    "date_parser",
    "distributed",
    "icalendar",
    "jinja2",
    "numpy",
    "openpyxl",
    "rich_console",
    "rich_live",
    "tomlkit",
]


class _Late:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(self._module), name)


if TYPE_CHECKING:
    import charset_normalizer
    import distributed
    import icalendar
    import jinja2
    import numpy
    import openpyxl
    import python_calamine as calamine
    import tomlkit
    from dateutil import parser as date_parser
    from ortools.sat.python import cp_model
    from rich import console as rich_console
    from rich import live as rich_live
else:
    calamine = _Late("python_calamine")
    charset_normalizer = _Late("charset_normalizer")
    cp_model = _Late("ortools.sat.python.cp_model")
    date_parser = _Late("dateutil.parser")
    distributed = _Late("distributed")
    icalendar = _Late("icalendar")
    jinja2 = _Late("jinja2")
    numpy = _Late("numpy")
    openpyxl = _Late("openpyxl")
    rich_console = _Late("rich.console")
    rich_live = _Late("rich.live")
    tomlkit = _Late("tomlkit")
