"""Which row of a sheet is its header, if any is."""

from collections.abc import Sequence
from statistics import median

from cpsched.core.words import fold, is_digits
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.tables.choices import Choice, find_columns
from cpsched.reading.tables.headers import family, header_key
from cpsched.reading.tables.profile import NO_HEADER, Content, content_of
from cpsched.reading.tables.recognition.terms import Layout

HEADER_SEARCH = 30  # rows that may stand above the header
SURE = 2  # known headers that leave no doubt

Top = Sequence[list[str]]  # the cells of the first rows


def _width(cells: list[str]) -> int:
    """A grid's header has an empty corner."""
    return len(set(cells) - {""}) + (not cells[0])


def _others_in_column(top: Top, at: int, index: int) -> list[str]:
    return [cells[index] for cells in top if cells != top[at] and index < len(cells) and cells[index]]


def _is_one_of_many(top: Top, at: int, index: int) -> bool:
    """A cell such as `Hall` or `Student 1` is no header if its column has more of its kind."""
    return family(top[at][index]) in map(family, _others_in_column(top, at, index))


def _known_headers(top: Top, at: int, layouts: Sequence[Layout], choices: Sequence[Choice]) -> int:
    cells = top[at]
    named = [choice for choice in choices if not choice.is_by_number and find_columns(choice.name, cells)]
    known = [
        index
        for index, cell in enumerate(cells)
        if (key := header_key(cell)) and any(layout.knows(key, family(cell)) for layout in layouts)
    ]
    own = [index for index in known if not _is_one_of_many(top, at, index)]
    return SURE * len(named) + (len(own) or (at == 0 and bool(known)))


def _is_like_a_header(top: Top, at: int, known: int) -> bool:
    """One known word alone may as well be a title, or data under a header that is not known."""
    if known != 1:
        return known >= SURE
    width, usual = _width(top[at]), median(map(_width, top))
    follows_titles = usual <= 1 or all(_width(cells) < width for cells in top[:at]) or top[0][0].endswith(":")
    return follows_titles and (width > 1 or usual <= 1)


def _is_like_its_column(cell: str, below: list[str]) -> bool:
    content = content_of(below)
    if fold(cell) in map(fold, below):
        return True
    if content == Content.NUMBERS:
        return is_digits(cell) and any(abs(len(cell) - len(other)) <= 1 for other in below)
    return content not in (Content.TEXT, Content.NOTHING) and content_of([cell, *below]) == content


def _is_data(top: Top, at: int) -> bool:
    """Whether a row is like those after it wherever that shows, as it does not in a column of text."""
    row, rest = top[at], top[at + 1 :] or top[1:at]
    if len(top) == 1:
        return content_of(row[:1]) in (Content.DATES, Content.TIMES)
    numbers = [int(cell) for cell in row if is_digits(cell)]
    if not row[0] or (len(numbers) > 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))):
        return False  # the corner, or the numbered columns, of a grid
    others = {index: _others_in_column([row, *rest], 0, index) for index, cell in enumerate(row) if cell}
    unlike = [cells for index, cells in others.items() if not _is_like_its_column(row[index], cells)]
    return len(unlike) < len(others) and all(content_of(cells) in (Content.TEXT, Content.NOTHING) for cells in unlike)


def find_header(sheet: Sheet, layouts: Sequence[Layout], choices: Sequence[Choice]) -> int:
    """Its place among the sheet's rows: the row with the most known headers, or else the first of the widest."""
    top = [cells for _, cells in sheet.rows[:HEADER_SEARCH]]
    known = [_known_headers(top, at, layouts, choices) for at in range(len(top))]
    likely = [at for at in range(len(top)) if _is_like_a_header(top, at, known[at]) and not (at and _is_data(top, at))]
    if likely:
        best = max(likely, key=known.__getitem__)
    elif known[0] and len(top) > 2 and _is_data(top, 1):
        return 0  # one header, and the other columns have none
    else:
        best = max(range(len(top)), key=lambda at: _width(top[at]) + (at == 0) / 2)
    is_no_title = _width(top[0]) >= median(map(_width, top)) - 1
    return NO_HEADER if known[best] < SURE and is_no_title and _is_data(top, 0) else best
