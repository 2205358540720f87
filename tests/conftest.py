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
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # many tests start the command, which would be compiled each time

QUICK_SEED = 5  # its multiples run by default. It has no common factor with the cycles in which seeds choose rules


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if hasattr(item, "callspec") and item.callspec.params.get("seed", 0) % QUICK_SEED:
            item.add_marker(pytest.mark.thorough)


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """So that no test spends its time limit on the compiler. Processes share the cache, and start at different ends."""
    names = ["exam/office", "exam/small.in", "tv/cafe.json", "academic/soil-symposium", "conference/meetup.json"]
    instances = [cpsched.read(INSTANCES / "exam/exam-day", invigilators=20)]
    instances += [cpsched.read(INSTANCES / name) for name in names]
    for instance in instances if os.environ.get("PYTEST_XDIST_WORKER", "gw0") == "gw0" else reversed(instances):
        cpsched.solve(instance, work_limit=0.05, workers=1)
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
