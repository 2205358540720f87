"""A table of results: printed as Markdown row by row, and kept as CSV if asked."""

import csv
from pathlib import Path

import click

from cpsched.core.words import figure


class Sheet:
    def __init__(self, path: Path | None, *columns: str) -> None:
        self._path, self._rows = path, list[list[str]]()
        self._widths = [28, *(max(10, len(column)) for column in columns[1:])]
        self.add(*columns)
        click.echo("|" + "|".join("-" * (width + 2) for width in self._widths) + "|")

    def add(self, *values: object) -> None:
        cells = [figure(round(v, 4) + 0.0) if isinstance(v, float) else "" if v is None else str(v) for v in values]
        self._rows.append(cells)
        click.echo("| " + " | ".join(cell.ljust(width) for cell, width in zip(cells, self._widths)) + " |")
        if self._path:
            with self._path.open("w", newline="", encoding="utf-8") as stream:
                csv.writer(stream, lineterminator="\n").writerows(self._rows)


data_option = click.option(
    "--data", type=click.Path(exists=True, path_type=Path), required=True, help="The public data."
)
csv_option = click.option("--csv", "csv_path", type=click.Path(path_type=Path), help="Also write the table here.")
