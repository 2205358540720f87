"""From a path and options to an instance: which options count, which problem it is, and its reader."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from inspect import signature
from pathlib import Path
from typing import Any, TypeVar

from attrs import evolve

from cpsched import problems
from cpsched.core.clock import zone
from cpsched.core.errors import InputError, blame, log
from cpsched.core.files import PathLike, keep_copy
from cpsched.core.garbage import collector_paused
from cpsched.core.solvable import Solvable
from cpsched.core.validate import plain, require_flag
from cpsched.core.words import counted, listing
from cpsched.plans import read_plan
from cpsched.problem import Problem
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.settings.declared import SETTINGS
from cpsched.settings.file import Remembered

S = TypeVar("S")

_OF_SOURCE = ("encoding", "date_order", "column", "table")
_OF_EVENT = ("name", "timezone")  # every instance has these


def taken_by(problem: Problem[Any, Any], function: Callable[..., Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are set. One that the problem's function does not take is an error, never ignored."""
    given = {name: plain(value) for name, value in options.items() if value is not None}
    parameters = signature(function).parameters
    for name, value in sorted(given.items()):
        if name not in parameters:
            raise InputError(f"--{name.replace('_', '-')} does not apply to {problem.name} problems")
        if isinstance(parameters[name].default, bool):
            require_flag(name, value)
    return given


class Opening:
    """An input with its options: those that are given, over those that are remembered."""

    def __init__(self, path: PathLike, given: Mapping[str, Any], remember: bool = False) -> None:
        self._given = {name: value for name, value in given.items() if value is not None}
        self._remember, named = remember, self._given.pop("settings", None)
        self.remembered = Remembered.find(Path(path), named, given.get("encoding"), to_write=remember)
        self.options = self.remembered.under(self._given)
        with self._blaming_settings():
            self.source = Source(path, *map(self.options.get, _OF_SOURCE))
        self.source.opened += [file.path for file in self.remembered.files]
        self._say_what_is_used()

    @property
    def settings_path(self) -> Path:
        return self.remembered.own.path

    def _say_what_is_used(self) -> None:
        entries = self.source.account.settings
        for file in self.remembered.files:
            used = [SETTINGS[name].flag for name in file.options if self._given.get(name) != self.options[name]]
            used += ["the venue"] if file.venue else []
            record(entries, f"using the settings in {file.path}: {listing(used, 50)}".removesuffix(": "), harmless=True)
        if passed_over := self.remembered.passed_over:
            record(entries, f"{passed_over}: not used, as --settings names another", harmless=True)

    @contextmanager
    def _blaming_settings(self) -> Iterator[None]:
        """A refusal that names an option which nobody has typed says where that comes from."""
        try:
            yield
        except InputError as error:
            named = re.findall(r"--([a-z-]+)", f"{error.place} {error.cause}") + error.cause.split()[:1]
            for name in (word.replace("-", "_") for word in named):
                if name not in self._given and (file := self.remembered.file_of(name)):
                    raise InputError(f"{error.cause} ({name} is set in {file.path})", error.file, error.place) from None
            raise

    def _problem(self, rules: Mapping[str, Any]) -> Problem[Any, Any]:
        problems.require_known_xml(self.source)
        name = self.options.get("problem")
        return problems.named(name) if name else problems.of_source(self.source, list(rules))

    def _venue_for(self, problem: Problem[Any, Any]) -> dict[str, Any]:
        venue = self.remembered.venue
        if venue and problem.formats.own_settings and self.source.is_xml:
            return {"venue": venue}
        for key, node in venue.entries() if venue else []:
            if key not in _OF_EVENT:
                raise node.error("this is a venue's setting, which applies only to XMLTV guides")
        return {}

    def _save(self, problem: Problem[Any, Any]) -> None:
        options = {name: self.options[name] for name in self._given}
        if problem.formats.own_settings and self.source.is_xml and options.pop("timezone", None):
            log.warning("--timezone is not remembered, as a guide has its own; a venue's settings can give another")
        record(self.source.account.settings, f"remembered in {self.remembered.save(options)}", harmless=True)
        self.source.opened.append(self.settings_path)

    def read(self) -> Any:
        source, options = self.source, self.options
        rules = {name: value for name, value in options.items() if name not in (*_OF_SOURCE, *_OF_EVENT, "problem")}
        event = {name: options[name] for name in _OF_EVENT if options.get(name)}
        if "timezone" in event:
            zone(event["timezone"])
        with self._blaming_settings(), blame(source.name), collector_paused():
            problem = self._problem(rules)
            source.account.problem = problem.name
            read = problem.formats.read
            needed = {name: value for name, value in event.items() if name in signature(read).parameters}
            instance = read(source, **taken_by(problem, read, rules | needed), **self._venue_for(problem))
            source.account.counts = problem.formats.count(instance) | source.account.counts
            log.info("read %s", counted(source.account.counts))
            source.finish()
            instance = evolve(instance, **event) if event else instance
        if self._remember:
            self._save(problem)
        return instance

    def read_plan(self, instance: Solvable[S], path: PathLike, to_replace: Path | None = None) -> S:
        """If the plan is the file `to_replace`, and holds anything that would be lost with it, a copy is kept."""
        solution, account = read_plan(instance, path, self.options.get("encoding"), self.options.get("date_order"))
        if account.skipped and to_replace and to_replace.exists() and to_replace.samefile(path):
            log.warning("%s holds more than a plan, so a copy of it is kept as %s", path, keep_copy(to_replace))
        return solution

    def inspect(self) -> None:
        """Fill in the source's account, as far as reading gets."""
        self.source.inspecting = True
        try:
            self.read()
        finally:
            self.source.describe_tables()
