"""The reports, in a real browser."""

import re

import pytest
from helpers import INSTANCES, briefly
from hostile import NAMES, hostile_instance

import cpsched


@pytest.fixture
def show(browser, tmp_path):
    """Opens an instance's report. The page may raise no error, and load nothing but itself."""
    page, trouble, path = browser.new_page(offline=True), [], tmp_path / "plan.html"
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))

    def open_report(instance, **options):
        result = briefly(instance)
        cpsched.write(instance, result.solution, path, **options)
        page.goto(path.as_uri())
        return page, result

    yield open_report
    page.close()
    assert trouble == []


@pytest.mark.parametrize("problem", ["tv", "conference", "exam", "academic"])
def test_names_stay_text(show, problem):
    page, _ = show(hostile_instance(problem))
    text = page.inner_text("body")
    assert [name for name in NAMES if name not in text] == []
    for name in NAMES if problem in ("conference", "exam") else ():
        page.fill("#search", name)
        assert page.inner_text("#found h3") == name
    assert page.evaluate("window.broken") is None


def test_the_score_adds_up(show):
    page, result = show(cpsched.read(INSTANCES / "tv/guide.xml", settings=INSTANCES / "tv/venue.toml", partial=True))
    parts = page.locator("table.narrow td.number").all_inner_texts()
    assert sum(float(part.replace(",", "")) for part in parts) == pytest.approx(result.objective, abs=0.05)
    assert page.locator(".piece").count() == len(result.solution.showings)


def test_one_persons_agenda(show):
    page, result = show(cpsched.read(INSTANCES / "conference/weekend"))
    page.fill("#search", "member 03")
    listed = {line.split(",")[0] for line in page.locator("#found li:not(.soft)").all_inner_texts()}
    assert listed == {p.session for p in result.solution.placements if "Member 03" in p.attendees}
    assert page.locator("td.session").count() == 12
    page.fill("#search", "nobody at all")
    assert page.inner_text("#found") == "Nobody matches."


def test_a_programme_prints_a_day_at_a_time_and_then_its_signs(show):
    page, _ = show(cpsched.read(INSTANCES / "conference/garden-days"))
    assert not page.locator(".sign").first.is_visible()
    page.emulate_media(media="print")
    assert page.locator(".day h3:visible").count() == 2
    assert page.locator("td.across", has_text="Welcome").get_attribute("colspan") == "2"
    assert {*page.locator(".sign h2:visible").all_inner_texts()} == {"Hall", "Shed"}
    pages = len(re.findall(rb"/Type /Page\b", page.pdf()))
    assert pages == 2 + 1 + page.locator(".sign").count()  # with one for the figures
    page.evaluate("document.body.dataset.only = 'signs'")
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == pages - 3


def test_one_students_exams(show):
    instance = cpsched.read(INSTANCES / "exam/office")
    page, result = show(instance)
    page.fill("#search", instance.students[5].name)
    listed = [line.split(",")[0] for line in page.locator("#found li").all_inner_texts()]
    assert listed == sorted(instance.students[5].exams, key=result.solution.slots.get)


def test_the_page_for_students_finds_several_exams_and_fits_a_phone(show):
    page, _ = show(cpsched.read(INSTANCES / "exam/exam-day"), public=True)
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.locator("h2").nth(1).inner_text() == "Monday 7 June"
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.fill("#search", "bot 101, OPTICS")
    assert sorted(page.locator(".exam:visible").all_inner_texts()) == ["BOT101 Botany", "OPT101 Optics"]
    page.fill("#search", "zoology")
    assert (page.locator(".day:visible").count(), page.inner_text("#found")) == (0, "No exam matches.")


@pytest.mark.parametrize("name", ["tv/gym.json", "conference/forum.json", "exam/office"])
def test_on_a_phone_and_in_print(show, name):
    page, _ = show(cpsched.read(INSTANCES / name))
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.set_viewport_size({"width": 720, "height": 1000})
    page.emulate_media(media="print")
    assert page.evaluate("[...document.querySelectorAll('html, .scroll')].every(e => e.scrollWidth <= e.clientWidth)")
    assert not page.locator("#search").is_visible()
