import gc
import os

import pytest
from helpers import INSTANCES, PUBLIC
from hypothesis import settings
from playwright.sync_api import sync_playwright

import cpsched
from benchmarks.chromium import FLAGS, find_chromium
from cpsched.cli import COLLECT_AFTER

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """So that no test spends its time limit on the compiler. Processes share the cache, and start at different ends."""
    names = ["exam/office", "exam/small.in", "tv/cafe.json", "academic/soil-symposium", "conference/meetup.json"]
    for name in names if os.environ.get("PYTEST_XDIST_WORKER", "gw0") == "gw0" else reversed(names):
        cpsched.solve(cpsched.read(INSTANCES / name), work_limit=0.05, workers=1)
    # As in the command: Python would sweep all the loaded libraries again and again.
    gc.freeze()
    gc.set_threshold(COLLECT_AFTER)


@pytest.fixture
def public():
    if not (PUBLIC / "reference.csv").is_file():
        pytest.skip("the public instances are absent; set CPSCHED_DATA to their folder (docs/benchmarks.md)")
    return PUBLIC


@pytest.fixture(scope="module")
def browser():
    if (path := find_chromium()) is None:
        pytest.skip("no chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)
