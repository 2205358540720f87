"""The board in Chromium: how soon it is drawn, shades the places, and shows the figures after a drop."""

import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

import click

from benchmarks.chromium import FLAGS, find_chromium
from benchmarks.measure import measure, warm_caches
from benchmarks.offices import OFFICE
from benchmarks.sheet import Sheet, csv_option, data_option
from cpsched.api import generate_files

LAPTOP: Any = {"width": 1366, "height": 700}
PAUSE = 1000  # milliseconds between two moves, as a person needs them

# Each waits for a change, and then for the frame after it. Times are the page's own, in milliseconds.
STOPWATCH = """
const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
const once = (holds) => new Promise((done, fail) => {
  setTimeout(fail, 60000, new Error(`It never happened: ${holds}`));
  const observer = new MutationObserver(() => holds() && done(observer.disconnect() ?? painted()));
  observer.observe(document, {subtree: true, childList: true, attributes: true});
});
const since = (type, holds) => new Promise((done, fail) => {
  const start = (event) => once(holds).then((end) => done(end - event.timeStamp), fail);
  addEventListener(type, start, {once: true, capture: true});
});
window.drawn = once(() => document.querySelector("#board .card") && document.querySelector(".figure"));
window.timeDrag = () => {
  const figure = document.querySelector(".figure");
  window.shaded = since("pointerdown", () => document.querySelector("#board [data-tone]"));
  window.shown = since("pointerup", () => !figure.isConnected);
};
"""
# Scrolls to one of the places at which a drop asks no question, and gives a point in it.
FREE_PLACE = """async (share) => {
  const places = document.querySelectorAll("#board :is([data-tone=better], [data-tone=same], [data-tone=worse])");
  const place = places[Math.floor(share * places.length)];
  place?.scrollIntoView({block: "center", inline: "center"});
  await new Promise((done) => setTimeout(done, 300));
  const box = place?.getBoundingClientRect();
  return box && [box.x + box.width / 2, box.y + box.height / 2];
}"""


@contextmanager
def _served(path: Path) -> Iterator[str]:
    command = [sys.executable, "-m", "cpsched", "open", str(path), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


def _drag(page: Any, chance: random.Random) -> tuple[float, float | None]:
    """Seconds from the press to the shades, and from the release to the figures, if any place is free."""
    cards = page.locator("#board .card[role=button]")
    card = cards.nth(chance.randrange(cards.count()))
    card.evaluate("card => card.scrollIntoView({block: 'center', inline: 'center'})")
    page.wait_for_timeout(PAUSE)
    box = card.bounding_box()
    page.mouse.move(box["x"] + 3, box["y"] + 5)
    page.evaluate("timeDrag()")
    page.mouse.down()
    page.mouse.move(box["x"] + 12, box["y"] + 5)
    shaded = page.evaluate("shaded") / 1000
    page.mouse.move(600, 10)  # off the plan, which would scroll at its edges
    if not (place := page.evaluate(FREE_PLACE, chance.random())):
        page.keyboard.press("Escape")
        page.mouse.up()
        return shaded, None
    page.mouse.move(*place)
    page.wait_for_timeout(PAUSE)
    page.mouse.up()
    return shaded, page.evaluate("shown") / 1000


def _inputs(data: Path, folder: Path) -> Iterator[Path]:
    """Each has a plan: FOSDEM its own."""
    yield Path(shutil.copy(data / "conference/frab/fosdem2020.xml", folder))
    itc = Path(shutil.copy(data / "exam/itc2007/set7.exam", folder))
    (office,) = generate_files("exam", folder / "office.xlsx", 0, dict(OFFICE))
    for path, seconds in ((itc, "10"), (office, "40")):
        measure(path, options=["-t", seconds], keep=path.with_suffix(".plan.json"))
        yield path


@click.command()
@data_option
@csv_option
@click.option("--moves", default=20, show_default=True, help="On each instance.")
def board(data: Path, csv_path: Path | None, moves: int) -> None:
    """Seconds until the board is drawn, places are shaded, and a drop shows its figures."""
    from playwright.sync_api import sync_playwright  # late, as only the tests need it otherwise

    warm_caches()
    headers = "drawn", "from the command", "on a reload", "shaded, median", "longest", "dropped, median", "longest"
    sheet = Sheet(csv_path, "instance", *headers)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS)
        for path in _inputs(data, Path(folder)):
            page, chance = browser.new_page(viewport=LAPTOP), random.Random(0)
            page.add_init_script(STOPWATCH)
            began = time.perf_counter()
            with _served(path) as address:
                page.goto(address)
                drawn = page.evaluate("drawn") / 1000
                first = time.perf_counter() - began
                page.reload()
                again = page.evaluate("drawn") / 1000
                shades, drops = list[float](), list[float]()
                while len(drops) < moves and len(shades) < 5 * moves:
                    shaded, dropped = _drag(page, chance)
                    shades.append(shaded)
                    drops += [] if dropped is None else [dropped]
            page.close()
            seconds = drawn, first, again, median(shades), max(shades), median(drops), max(drops)
            sheet.add(path.stem, *(round(own, 2) for own in seconds))
