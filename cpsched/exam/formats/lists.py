"""Whether the cells of a column of students or exams are single names, or lists."""

import re
from collections import Counter
from collections.abc import Sequence

from cpsched.core.words import shown
from cpsched.exam.formats.identities import looks_like_id
from cpsched.reading.tables.cells import split_list
from cpsched.reading.tables.headers import is_plural
from cpsched.reading.tables.table import Table

_CODE = re.compile(r"[^\W\d]{1,8}[ _-]?\d[\w.-]*|\d[\w.-]*|\S+@\S+")


def _parts(cell: str, separator: str) -> list[str]:
    return (
        split_list(cell.replace("\n", " "))
        if separator == ";"
        else [p.strip() for p in cell.split(separator) if p.strip()]
    )


def _known_parts(name: str, known: set[str]) -> list[str]:
    return _parts(name, ",") if known.issuperset(_parts(name, ",")) else [name]


def _is_list(table: Table, role: str, separator: str, cells: Sequence[str], one_row_each: bool) -> bool:
    """`cells` are the distinct ones. `one_row_each` is whether the other column never repeats."""
    split = [parts for cell in cells if separator in cell and len(parts := _parts(cell, separator)) > 1]
    if not split:
        return False
    header, alone = table.header_of(role), {cell.casefold() for cell in cells}
    plural = is_plural(header) or role in ("exams", "students") and role in table.chosen
    if separator == " ":
        codes = all(looks_like_id(part) for parts in split for part in parts)
        return codes and (
            plural or all(not part.isdigit() and len(part) > 1 for parts in split for part in parts) and one_row_each
        )
    if any(all(part.casefold() in alone for part in parts) for parts in split):
        return True
    if separator == "/":
        return plural and one_row_each and all(_CODE.fullmatch(p) and not p.isdigit() for parts in split for p in parts)
    if all(_CODE.fullmatch(part) for parts in split for part in parts):
        return True
    inverted = separator == "," and role.startswith("student") and all(len(parts) == 2 for parts in split)
    if inverted and (not plural or not one_row_each) and role + "s" not in table.chosen and role != "students":
        return False  # Lim, Ada
    if plural and (one_row_each or separator != "," or role in table.chosen):
        return True
    if not one_row_each:
        if separator != "," or sum(map(len, split)) > len({part for parts in split for part in parts}):
            table.guess(
                f"cells such as {shown(separator.join(split[0]))} were taken as one {role}; "
                f"--column {role.rstrip('s')}s={header!r} splits them"
            )
        return False
    uses = Counter(part.casefold() for parts in split for part in parts)
    if separator != "," or any(n > 1 or part in alone for part, n in uses.items()):
        return True
    if role in table.chosen or role == "exams":
        return False
    choices = f"--column {role}s={header!r} for a list, or --column {role}={header!r} for one name"
    raise table.error(f"a cell such as {shown(', '.join(split[0]))} may be one {role} or several; give {choices}")


def split_cells(table: Table, role: str, cells: Sequence[str], one_row_each: bool) -> dict[str, list[str]]:
    """The names in each distinct cell."""
    names = {cell: [cell] for cell in dict.fromkeys(cells) if cell}
    for separator in "\n;|,/ ":
        holding = [cell for cell in names if separator in cell]
        if not holding:
            continue
        distinct = list(dict.fromkeys(name for own in names.values() for name in own))
        if _is_list(table, role, separator, distinct, one_row_each):
            if not is_plural(table.header_of(role)) and role not in table.chosen:
                table.guess(f"cells such as {shown(holding[0])} were taken as lists of {role.rstrip('s')}s")
            for cell in holding:
                names[cell] = [part for name in names[cell] for part in _parts(name, separator)]
            if separator in ";\n" and role.startswith("exam") and not any(_CODE.fullmatch(n) for n in distinct):
                whole = {name for own in names.values() for name in own}
                for cell in (cell for cell in names if "," in cell):  # now commas separate only known names
                    names[cell] = [part for name in names[cell] for part in _known_parts(name, whole)]
                break
    return {cell: [name.replace("\n", " ") for name in own] for cell, own in names.items()}
