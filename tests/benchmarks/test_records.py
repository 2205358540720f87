"""The schedules in `benchmarks/records/` are valid, and beat the published values, or else the best known."""

import pytest
from helpers import ROOT, answer

import cpsched
from benchmarks.catalogue import read_catalogue
from benchmarks.cosplib import reference_of
from benchmarks.itc import BEST_KNOWN, BEST_MEANS

pytestmark = pytest.mark.thorough

RECORDS = sorted((ROOT / "benchmarks/records").iterdir())


@pytest.mark.parametrize(
    "record", [path for path in RECORDS if path.suffix not in (".sln", ".csv")], ids=lambda path: path.name
)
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
    index = int(record.stem.removeprefix("set")) - 1
    assert verdict["objective"] < (BEST_KNOWN[index] or BEST_MEANS[index])


@pytest.mark.parametrize("record", [path for path in RECORDS if path.suffix == ".csv"], ids=lambda path: path.name)
def test_a_record_of_cosplib(public, record):
    instance = cpsched.read(path := public / f"conference/cosplib/{record.stem}.xlsx")
    verdict, reference = cpsched.check(instance, cpsched.read_solution(instance, record)), reference_of(instance, path)
    assert verdict.valid
    assert reference is None or verdict.objective < reference
