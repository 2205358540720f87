"""Our messages are written for the command. On the page, what they name becomes something to click.

A sentence is sent as parts. Each has a `text`, and may have a `setting` to go to, a `choice` to make, a `cell` of a
table, or a `thing` on the board.
"""

import os
import re
import shlex
from collections import Counter
from collections.abc import Iterator

from cpsched.board.answers.form import LABELS
from cpsched.board.answers.plan import Json
from cpsched.board.work.draft import Subject
from cpsched.board.work.input import Input
from cpsched.reading.tables.choices import IGNORE
from cpsched.settings.declared import SETTINGS

_QUOTED = r"""(?:'[^']*'|"[^"]*")"""
_OPTION = re.compile(
    rf"(?P<lead>give |as in )?(?:--(?P<by_role>column|table) (?P<choice>(?:{_QUOTED}|[\w.-])+=(?:{_QUOTED}+|#?\w+))"
    r"|--(?P<flag>[a-z][a-z-]+)(?: (?:[A-Z]+(?:[/,=-][A-Z]+)*)(?![a-z]))?)"
)
_PLACEHOLDERS = ("ROLE", "NAME", "HEADER", "#NUMBER")
_COUNTED = r" (student|seat|slot|minute|exam|day|room|session|more|people|of)"
_NAMING_ROLES = ("speakers", "person")  # besides those that name a row's own thing


def _choice(name: str, text: str) -> Json:
    (choice,) = shlex.split(text)
    role, _, value = choice.partition("=")
    role = role.rpartition(".")[2].replace("-", " ")
    noun = "column" if name == "column" else "sheet"
    if role in _PLACEHOLDERS or value in _PLACEHOLDERS:
        return {"text": f"the menu of the {noun}" + f" ({role})" * (role != "ROLE")}
    words = f"go on without the {noun} “{value}”" if role == IGNORE else f"take “{value}” for {role}"
    return {"text": words, "choice": {"option": name, "text": choice}}


def _option(match: re.Match[str]) -> Json:
    if match["by_role"]:
        return _choice(match["by_role"], match["choice"])
    name = match["flag"].replace("-", "_")
    if name in LABELS:
        wording = {"give ": "set “{}”", "as in ": "under “{}”, as in"}.get(match["lead"], "“{}”")
        return {"text": wording.format(LABELS[name].label), "setting": name}
    return {"text": "your choice" if name in SETTINGS else match[0]}


def with_options(sentence: str, own: Input | None = None) -> list[Json]:
    """Files go by their names alone."""
    for folder in (own.path, own.path.parent) if own else ():
        sentence = sentence.replace(f"{folder}{os.sep}", "")
    sentence = sentence.replace("delete it from the plan", "unplace it")
    parts, done = list[Json](), 0
    for match in _OPTION.finditer(sentence):
        parts += [{"text": sentence[done : match.start()]}, _option(match)]
        done = match.end()
    return [*parts, {"text": sentence[done:]}]


def as_text(sentence: str) -> str:
    return "".join(part["text"] for part in with_options(sentence))


def _cells(own: Input, text: str) -> dict[str, Json]:
    """For each name in the text: its first cell in the table of such things, or else in one that has it seldom."""
    best: dict[str, tuple[tuple[bool, int], Json]] = {}
    for table, finding in enumerate(own.source.findings if own.source else ()):
        if not finding.claim:
            continue
        reading, body = finding.claim.reading, finding.frame.body
        naming = [role for role in reading.roles if reading.layout.roles[role].names or role in _NAMING_ROLES]
        for role, column in [(own, column) for own in naming for column in reading[own]]:
            uses, is_aside = Counter(column.cells), not reading.layout.name.startswith(role)
            for name in (value for value in column.values if value in text):
                if name not in best or (is_aside, uses[name]) < best[name][0]:
                    cell = {"table": table, "row": body[column.cells.index(name)][0], "column": column.index}
                    best[name] = (is_aside, uses[name]), {"cell": cell}
    return {name: link for name, (_, link) in best.items()}


def _with_names(text: str, links: dict[str, Json]) -> Iterator[Json]:
    names = "|".join(map(re.escape, sorted((name for name in links if name in text), key=len, reverse=True)))
    done = 0
    for match in re.finditer(rf"(?<![\w:-])({names})(?![\w:-]\w)(?!\w)", text) if names else ():
        is_number = re.match(_COUNTED, text[match.end() :]) or re.search(
            r"(slots?|is|are|only) $", text[: match.start()]
        )
        if not (match[0].isdigit() and is_number):
            yield {"text": text[done : match.start()]}
            yield {"text": match[0]} | links[match[0]]
            done = match.end()
    yield {"text": text[done:]}


def explained(sentences: list[str], own: Input, subject: Subject) -> list[list[Json]]:
    """A name leads to its row; or, if the input is no table, to the thing on the board."""
    text = "\n".join(sentences)
    things = reversed(list(enumerate(subject.outline.things)))
    links = {thing.name: {"thing": number} for number, thing in things if thing.name in text} | _cells(own, text)

    def linked(part: Json) -> Iterator[Json]:
        return _with_names(part["text"], links) if len(part) == 1 else iter([part])

    return [[piece for part in with_options(sentence, own) for piece in linked(part)] for sentence in sentences]
