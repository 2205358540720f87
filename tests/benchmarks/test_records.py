"""The schedules in `benchmarks/records/` are valid, and beat the published values."""

import pytest
from helpers import ROOT, answer

from benchmarks.catalogue import read_catalogue


@pytest.mark.parametrize("record", sorted((ROOT / "benchmarks/records").iterdir()), ids=lambda path: path.name)
def test_a_record(public, record):
    name = record.stem.replace("-partial", " --partial")
    (published,) = (row for row in read_catalogue(public) if row.name == name and row.kind == "published")
    verdict = answer("check", published.path, record, *published.options.split())
    assert verdict["valid"]
    assert published.gap(verdict["objective"]) < 0
