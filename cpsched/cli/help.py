"""Help in which options stand under headings, each with an example."""

from typing import Any, NamedTuple

import click


class Heading(NamedTuple):
    title: str
    example: str = ""  # `{}` stands for the command


class HeadedOption(click.Option):
    def __init__(self, *args: Any, heading: Heading, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.heading = heading

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        """A flag's opposite is explained once, and not listed with each."""
        record = super().get_help_record(ctx)
        return record and (record[0].partition(" / ")[0], record[1])


class Command(click.Command):
    def _example(self, heading: Heading) -> str:
        """Fitted to what this command takes after the input."""
        further = {"check": " plan.csv", "report": " plan.csv -o plan.html", "batch": " --out-dir results"}
        further |= {"why": " plan.csv NAME", "diff": " old.csv new.csv"}
        path, options = heading.example.split(" ", 1)
        return f"cpsched {self.name} {path}{further.get(self.name or '', '')} {options}"

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[Heading, list[tuple[str, str]]] = {Heading("Options"): []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                sections.setdefault(getattr(parameter, "heading", Heading("Options")), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading.title):
                formatter.write_dl(records)
                if heading.example:
                    formatter.write(f"\n  Example: {self._example(heading)}\n")
