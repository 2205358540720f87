"""What the page can have done. Each takes the request's JSON; the answer is the state afterwards."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from cpsched.board import asked
from cpsched.board.answers import form
from cpsched.board.studio import Studio
from cpsched.board.work import copies, roles, settings
from cpsched.board.work.draft import Draft
from cpsched.board.work.history import Written
from cpsched.board.work.publishing import Published
from cpsched.board.work.workbench import Workbench
from cpsched.core.errors import InputError
from cpsched.core.options import Options
from cpsched.reading.files.document import Node
from cpsched.settings.declared import SETTINGS
from cpsched.settings.values import relative


def open_input(studio: Studio, ask: Node) -> None:
    if ask.has("example"):
        path = studio.copies.add_example(ask["example"].text())
    elif ask.has("template"):
        path = studio.copies.add_template(ask["template"].text())
    elif ask.has("earlier"):
        path = Path(asked.one_of(ask["earlier"], list(map(str, studio.copies.inputs()))))
    else:
        with studio.uploaded(ask["batch"].text()) as files:
            path = studio.copies.add(files, copies.safe_name(ask["name"].text()) if ask.has("name") else "")
    studio.open(path)


def update_input(studio: Studio, ask: Node) -> None:
    bench = studio.require_bench()
    with studio.uploaded(ask["batch"].text()) as files, bench.lock:
        if not studio.copies.holds(bench.path):
            raise InputError(f"The board never writes to {bench.path.name}. Save over it yourself, and it follows.")
        bench.require_idle()
        copies.update(bench.path, files)


def open_plan(studio: Studio, ask: Node) -> None:
    bench = studio.require_bench()
    with studio.uploaded(ask["batch"].text()) as files, bench.lock:
        bench.take_plan(Written.at(files[0])._replace(path=Path(files[0].name)))


def _field_key(bench: Workbench, ask: Node, is_file: bool) -> str:
    fields = (field for section in form.sections(bench) for field in section.fields)
    return asked.one_of(ask["key"], [field.key for field in fields if field.input == "file" or not is_file])


def attach(studio: Studio, ask: Node) -> None:
    bench = studio.require_bench()
    with studio.uploaded(ask["batch"].text()) as files, bench.lock:
        key, copy = _field_key(bench, ask, is_file=True), copies.attach(bench.path, files[0])
        try:
            settings.change(bench, key, relative(copy, settings.remembered(bench).own.path.parent), [copy])
        except InputError:
            copy.unlink()
            raise


def set_value(studio: Studio, ask: Node) -> None:
    with (bench := studio.require_bench()).lock:
        key, value = _field_key(bench, ask, is_file=False), asked.setting_value(ask.get("value"))
        name, _, part = key.partition(".")
        if name in SETTINGS and part:
            dropped = [text for text in settings.texts_of(bench, name) if text.partition("=")[0] == part]
            settings.replace_texts(bench, name, dropped, [] if value is None else [f"{part}={value}"])
        else:
            settings.change(bench, key, value)


def choose(studio: Studio, ask: Node) -> None:
    """Make a choice that a message has offered, or take one back."""
    with (bench := studio.require_bench()).lock:
        option, text = asked.one_of(ask["option"], ("column", "table")), ask["text"].text()
        if ask.get("takes_back", False).flag():
            settings.replace_texts(bench, option, [text])
        else:
            settings.choose(bench, option, text)


def set_role(studio: Studio, ask: Node) -> None:
    with (bench := studio.require_bench()).lock:
        source, role = asked.source(bench, ask), ask["role"].text()
        finding = asked.item(ask["table"], source.findings)
        if not ask.has("column"):
            roles.set_kind(bench, finding, role)
        elif reading := roles.reading_of(finding, source):
            column = asked.item(ask["column"], finding.frame.columns)
            roles.set_role(bench, reading, column, role, ask.get("joins", False).flag())


def move(studio: Studio, ask: Node) -> None:
    with (bench := studio.require_bench()).changing(ask["plan"].integer()) as draft:
        label, plan = asked.move(draft, ask)
        bench.commit(label, Draft(draft.subject, plan))


def undo(studio: Studio, ask: Node) -> None:
    with (bench := studio.require_bench()).changing(ask["plan"].integer()):
        bench.go(-1)


def redo(studio: Studio, ask: Node) -> None:
    with (bench := studio.require_bench()).changing(ask["plan"].integer()):
        bench.go(1)


def solve(studio: Studio, ask: Node) -> None:
    options = Options(time_limit=ask["seconds"].number(), keep=ask.get("keep", False).flag())
    with (bench := studio.require_bench()).changing(ask["plan"].integer()):
        bench.solve(options.seconds, options.keep)


def stop(studio: Studio, _ask: Node) -> None:
    if search := studio.require_bench().search:
        search.stop.set()


def publish(studio: Studio, ask: Node) -> None:
    with (bench := studio.require_bench()).changing(ask["plan"].integer()) as draft:
        assert bench.file
        Published(bench.file.path, draft).mark()
        if bench.file.saving.state == "unsaved":
            bench.file.save(draft)


def look(_studio: Studio, _ask: Node) -> None:
    """Nothing but the state."""


_ALL = (
    open_input,
    update_input,
    open_plan,
    attach,
    set_value,
    choose,
    set_role,
    move,
    undo,
    redo,
    solve,
    stop,
    publish,
    look,
)
ACTIONS: dict[str, Callable[[Studio, Node], Any]] = {action.__name__: action for action in _ALL}
