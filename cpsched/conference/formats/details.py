"""What a row says of a session only to have it published."""

import re
from typing import Any

from cpsched.reading.tables.table import Row

# The elements of a frab event that a column settles, even where its cell is empty.
_STATED = {name: [name] for name in ("abstract", "description", "subtitle", "language")} | {"links": ["links", "url"]}


_ADDRESS = re.compile(r"(?:https?://|\bwww\.|\bdoi: ?(?=10\.))\S+|^[\w.-]+\.[a-z]{2,}/\S*$", re.IGNORECASE)


def _address(text: str) -> str:
    """Without the punctuation around it, and with what a browser needs before it."""
    text = text.rstrip(".,;:>]\"'")
    while text.count(")") > text.count("(") and text.endswith(")"):
        text = text[:-1].rstrip(".,;")
    text = re.sub("^doi: ?", "https://doi.org/", text, flags=re.IGNORECASE)
    return text if "://" in text[:8] else f"https://{text}"


def links(row: Row) -> list[str]:
    """A cell can hold several. Text that is no address stays whole."""
    cells = row.each("links") if row.given("links") else ()
    return list(dict.fromkeys(link for cell in cells for link in [*map(_address, _ADDRESS.findall(cell))] or [cell]))


def abstract(row: Row) -> str:
    """With its line breaks. A description stands in where there is no column for it."""
    role = "abstract" if "abstract" in row.table.columns else "description"
    return "\n".join(row.each(role)) if row.given(role) else ""


def for_frab(row: Row) -> dict[str, Any]:
    """As the `source` of its session."""
    texts: dict[str, Any] = {name: row.given(name) for name in ("subtitle", "language", "licence")}
    if "abstract" in row.table.columns:
        texts["description"] = "\n".join(row.each("description"))
    texts = {name: text for name, text in texts.items() if text}
    if stated := [tag for role, tags in _STATED.items() if role in row.table.columns for tag in tags]:
        texts["stated"] = stated
    if row.given("do not record"):
        texts["optout"] = row.flag("do not record")
    elif row.given("record"):
        texts["optout"] = not row.flag("record")
    return ({"type": row.get("type")} if row.get("type") else {}) | ({"frab": texts} if texts else {})
