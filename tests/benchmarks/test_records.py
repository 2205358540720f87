"""The schedules in `benchmarks/records/` are valid, and beat the published values, or else the best known."""

import pytest
from helpers import ROOT, answer

from benchmarks.catalogue import read_catalogue
from benchmarks.offices import BEST_KNOWN

RECORDS = sorted((ROOT / "benchmarks/records").iterdir())


@pytest.mark.parametrize("record", [path for path in RECORDS if path.suffix != ".sln"], ids=lambda path: path.name)
def test_a_record(public, record):
    name = record.stem.replace("-partial", " --partial")
    rows = [row for row in read_catalogue(public) if row.name == name]
    (published,) = [row for row in rows if row.kind == "published"] or rows
    verdict = answer("check", published.path, record, *published.options.split())
    assert verdict["valid"]
    assert published.gap(verdict["objective"]) < 0


@pytest.mark.parametrize("record", [path for path in RECORDS if path.suffix == ".sln"], ids=lambda path: path.name)
def test_a_record_with_rooms(public, record):
    verdict = answer("check", public / f"exam/itc2007/{record.stem}.exam", record)
    assert verdict["valid"]
    assert verdict["objective"] < BEST_KNOWN[int(record.stem.removeprefix("set")) - 1]
