"""The whole job, in Chromium."""

import re

import pytest
from attrs import evolve
from guides import files, listing
from helpers import INSTANCES, answer, saved, tables
from hostile import NAMES
from playwright.sync_api import expect

import cpsched
from cpsched.report.sheets import dump_delimited

pytestmark = pytest.mark.thorough

expect.set_options(timeout=60_000)
FREE = "#board :is([data-tone=better], [data-tone=same], [data-tone=worse])"


def step(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def card(page, name):
    return page.get_by_role("button", name=re.compile(rf"^{re.escape(name)}, "))


def labels(page):
    return sorted(page.locator("#board .card").evaluate_all("cards => cards.map((card) => card.ariaLabel)"))


def is_saved(page):
    expect(page.locator("#saving")).to_contain_text("Saved in")


def run(page, name):
    with page.expect_response("**/api/solve"):
        page.get_by_role("button", name=name, exact=True).first.click()
    expect(page.locator("#progress [role=status]")).to_be_visible()
    is_saved(page)


def pick_up(page, source):
    source.hover(position={"x": 20, "y": 10})
    page.mouse.down()
    box = source.bounding_box()
    page.mouse.move(box["x"] + 30, box["y"] + 10)
    page.wait_for_selector("#board [data-tone]")


def drop(page, target):
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    hint = page.inner_text("#hint")
    page.mouse.up()
    return hint


def done(page, what):
    expect(page.locator("#toast")).to_contain_text(what)
    is_saved(page)


def overrule_exams(page, office, _event):
    saved(office / "rooms.csv", "Room,Capacity,Spaced out\nHall,9,4\nLab,3,1\n")
    page.get_by_label("Choose files").set_input_files(sorted(office.iterdir()))
    page.get_by_label("Role of Spaced out").select_option("seats")
    expect(page.get_by_role("button", name="Take back")).to_be_visible()
    return lambda instance: [room.seats for room in instance.rooms] == [4, 1]


def overrule_conference(page, _office, event):
    saved(event / "sessions.csv", (event / "sessions.csv").read_text().replace("Track", "Shelf"))
    page.get_by_label("Choose files").set_input_files(sorted(event.iterdir()))
    page.get_by_label("Role of Shelf").select_option("track")
    expect(page.get_by_role("heading", name="2 tracks")).to_be_visible()
    return lambda instance: instance.tracks == ["Garden", "Repair"]


def overrule_tv(page, _office, _event):
    """A guide has no columns; what it leaves open is in the form."""
    page.get_by_label("Choose files").set_input_files([INSTANCES / "tv/guide.xml", INSTANCES / "tv/venue.toml"])
    expect(page.get_by_role("heading", name="Genres")).to_be_visible()
    step(page, "Rules")
    field = page.get_by_role("group", name="Number of screens")
    field.get_by_role("textbox").fill("6")
    page.keyboard.press("Enter")
    expect(field).to_contain_text("Saved")
    return lambda instance: len(instance.screens) == 6


@pytest.mark.parametrize("overrule", [overrule_exams, overrule_conference, overrule_tv])
def test_from_an_upload_to_a_checked_export(board, page, office, event, tmp_path, overrule):
    client = board()
    page.goto(client.address)
    is_overruled = overrule(page, office, event)
    step(page, "Plan")
    run(page, "Solve")
    expect(page.locator("#figures")).to_contain_text("Keeps every rule")

    solved, thing = labels(page), page.locator("#board .card").last.get_attribute("data-thing")
    moved = page.locator(f"[data-thing='{thing}']")
    pick_up(page, moved)
    assert re.search("Better|As good|Worse", drop(page, page.locator(FREE).last))
    done(page, "Done: move")
    assert labels(page) != solved
    press(page, "Pin")
    done(page, "Done: pin")
    by_hand, pinned = labels(page), moved.get_attribute("aria-label")

    page.locator("#board .card:not(.pinned)").first.press("Delete")
    done(page, "Done: unplace")
    before = labels(page)
    run(page, "Re-plan the rest")
    assert pinned.endswith(", pinned") and pinned in labels(page) and labels(page) != before
    press(page, "Undo: re-plan")
    done(page, "Undone: re-plan")
    assert labels(page) == before
    page.keyboard.press("Control+z")
    done(page, "Undone: unplace")
    page.reload()
    is_saved(page)
    assert labels(page) == by_hand

    step(page, "Publish")
    with page.expect_download() as download:
        press(page, "Download Workbook")
    download.value.save_as(export := tmp_path / download.value.suggested_filename)
    path = client.look()["input"]["path"]
    verdict, (shown, *_) = answer("check", path, export), client.state["plan"]["figures"]
    assert verdict["valid"] and verdict[shown["name"]] == shown["value"]
    assert is_overruled(instance := cpsched.read(path)) and len(cpsched.read_solution(instance, export).pinned) == 1


def test_a_new_rule_comes_first_and_rules_can_be_reordered(board, page, tmp_path):
    guide, _, venue = files(tmp_path, [listing("Kite", "19:00-20:00", "Derby")], "[[rules]]\nscore = 70")
    page.goto(board(guide, settings=venue).address)
    step(page, "Rules")
    press(page, "Add: Rules")
    with page.expect_response("**/api/set_value"):
        page.get_by_role("textbox", name="Points", exact=True).first.fill("500")
        page.keyboard.press("Enter")
    assert re.findall(r"score = (\d+)", venue.read_text()) == ["500", "70"]
    with page.expect_response("**/api/set_value"):
        page.get_by_role("button", name="Move this row up").nth(1).click()
    assert re.findall(r"score = (\d+)", venue.read_text()) == ["70", "500"]


def test_an_exam_that_is_put_by_hand_gets_its_own_room_its_staff_and_its_papers(board, page, office):
    tables(office, students="Student,Own room\nAda,yes\n", staff="Name\nAnn Oak\nBo Elm\n")
    cpsched.remember(office, invigilators=5)
    client = board(office)
    client.put("Algebra", 0, 0)
    page.goto(client.address)
    step(page, "Publish")
    page.get_by_label("For one student or member of staff").fill("bo elm")
    for button, words in (("Download Door lists", "Ada"), ("Their slip or rota", "Lab")):
        with page.expect_download() as download:
            press(page, button)
        assert words in download.value.path().read_text("utf-8")


def test_a_move_that_breaks_a_rule_stays_marked_until_it_is_mended(board, page, event):
    client = board(event)
    for name, start, lane in (("Seeds", 0, 0), ("Soil", 60, 0), ("Wheels", 120, 1)):
        client.put(name, start, lane)
    page.goto(client.address)
    pick_up(page, card(page, "Soil"))
    assert "Ada is needed at Seeds then." in drop(
        page, page.get_by_role("group", name="Shed").locator("[data-tone=breaks]")
    )
    done(page, "That breaks 1 rule.")
    page.reload()
    expect(page.get_by_role("button", name=re.compile("breaks a rule$"))).to_have_count(2)
    card(page, "Soil").click()
    run(page, "Pin it here, and mend the rest")
    expect(page.locator(".marked")).to_have_count(0)
    client.look()
    assert client.places["Soil"] == (0, 1) and client.places["Wheels"] == (120, 1)

    pick_up(page, card(page, "Wheels"))
    drop(page, card(page, "Seeds"))
    before = client.places
    page.get_by_role("button", name=re.compile("^Swap with Seeds Breaks no rule")).click()
    done(page, "swap Wheels and Seeds")
    client.look()
    assert (client.places["Wheels"], client.places["Seeds"]) == (before["Seeds"], before["Wheels"])


def test_by_keyboard_alone_and_in_a_second_tab(board, page, office):
    client = board(office)
    client.put("Algebra", 0, 0)
    page.goto(client.address)
    other = page.context.new_page()
    other.goto(page.url.partition("?")[0])
    page.bring_to_front()
    is_saved(page)

    def keys(*names):
        for name in names:
            page.keyboard.press(name)

    keys("/", *"bot", "Enter", "Enter")
    expect(page.locator("#spoken")).to_contain_text("One of the best")
    keys("ArrowLeft", "ArrowUp")
    expect(page.locator("#spoken")).to_contain_text("It would clash with Algebra")
    keys("ArrowRight", "Enter")
    done(page, "place Botany")
    keys("p")
    done(page, "pin Botany")
    keys("ArrowLeft", "Enter", "PageDown", "ArrowDown", "Escape", "s", "ArrowRight", "Enter")
    expect(page.locator("#toast")).to_contain_text("Unpin Botany first.")
    keys("Enter", "PageDown", "ArrowDown", "Space")
    done(page, "move Algebra")
    client.look()
    assert client.places == {"Algebra": (3, 0), "Botany": (2, 0)}
    other.bring_to_front()
    expect(card(other, "Algebra")).to_have_attribute("aria-label", re.compile("Tuesday 8 June · 14:00"))


def test_figures_and_filters_lead_to_their_things(board, page, office):
    client = board(office)
    for name, slot in {"Algebra": 0, "Botany": 1, "Chemistry": 3, "Drama": 3}.items():
        client.put(name, slot, 0)
    page.goto(client.address)
    lit = page.locator("#board .match > b")
    page.get_by_role("button", name="1 student with two in a day").click()
    expect(page.locator("#causes")).to_contain_text("Algebra and Botany: 1 student (Ada).")
    expect(lit).to_have_text(["Algebra", "Botany"])
    page.locator("#causes").get_by_label("Close").click()
    page.get_by_label("Student", exact=True).fill("bo")
    expect(lit).to_have_text(["Algebra", "Chemistry"])
    press(page, "By room")
    press(page, "Pin these")
    done(page, "pin Algebra and Chemistry")


def test_breaks_blocks_and_the_shape_show(board, page, tmp_path):
    sessions = "Title,Minutes,Block,Prefers\nWelcome,30,,\nMoss,30,,Shed\nBees,10,Shorts,\nAnts,20,Shorts,\n"
    hours = "Date,Opens,Closes,Breaks\n2027-05-15,11:00,14:00,Soup 12:00-13:00; Dinner 19:00-21:00\n"
    client = board(tables(tmp_path / "in", sessions=sessions, slots=hours, rooms="Room\nHall\nShed\n"))
    for name, start in {"Moss": 0, "Welcome": 30, "Shorts": 60}.items():
        client.put(name, start, 0)
    page.goto(client.address)
    expect(page.locator(".band small")).to_have_text(["Dinner 19:00–21:00", "Soup 12:00–13:00"])
    for figure, cause in (("1 session out of order", "Welcome should end before Moss"), ("1 soft wish missed", "Shed")):
        page.get_by_role("button", name=figure).click()
        expect(page.locator("#causes")).to_contain_text(cause)
    page.locator("#causes").get_by_label("Close").click()
    page.get_by_placeholder("Search").fill("ants")
    expect(page.locator("#board .match > b")).to_have_text(["Shorts"])
    assert answer("check", tmp_path / "in", client.saved()["path"])["violations"] == []


def test_many_rooms_are_in_sight_at_once_and_a_drag_reaches_another_day(board, page, event):
    rooms = "Room\n" + "".join(f"Room {number}\n" for number in range(35))
    slots = "Date,Start,End\n" + "".join(f"2027-05-{day},{h}:00,{h + 1}:00\n" for day in (15, 16) for h in range(1, 23))
    client = board(tables(event, rooms=rooms, slots=slots))
    client.put("Seeds", 0, 34)
    page.goto(client.address)
    for name in ("Room 0", "Room 34"):
        expect(page.locator(".head").get_by_text(name, exact=True)).to_be_in_viewport(ratio=1)
    pick_up(page, card(page, "Seeds"))
    page.get_by_role("button", name="Sun 16 May").hover()
    expect(page.get_by_role("button", name="Sun 16 May")).to_have_attribute("aria-pressed", "true")
    page.mouse.move(700, 400)
    page.mouse.up()
    done(page, "move Seeds")
    expect(card(page, "Seeds")).to_have_attribute("aria-label", re.compile("Sunday 16 May"))


def test_a_saved_spreadsheet_no_plan_and_the_way_to_its_row(board, page, office):
    client = board(office)
    client.solve()
    page.goto(client.address)
    is_saved(page)
    tables(office, exams="Exam,Fixed slot\nAlgebra,2\nBotany,2\n")
    press(page, "Mend with the fewest moves")
    page.get_by_role("alert").get_by_role("button", name="Botany").first.click()
    expect(page.get_by_role("region", name="exams.csv").locator("td:focus")).to_have_text("Botany")


def test_files_that_are_dropped_and_a_finger(board, page, office):
    def drop_files(**texts):
        transfer = page.evaluate_handle(
            """(texts) => {
              const transfer = new DataTransfer();
              for (const [name, text] of Object.entries(texts)) transfer.items.add(new File([text], `${name}.csv`));
              return transfer;
            }""",
            texts,
        )
        page.dispatch_event("main", "drop", {"dataTransfer": transfer})

    client = board()
    page.goto(client.address)
    expect(page.get_by_text("Drop your spreadsheet")).to_be_visible()
    drop_files(enrolments=(office / "enrolments.csv").read_text())
    expect(page.get_by_role("heading", name="cannot be read yet")).to_be_visible()
    drop_files(slots=(office / "slots.csv").read_text())
    page.get_by_role("button", name="A newer version of this input").click()
    expect(page.get_by_role("heading", name="4 exams, 4 students, 4 slots")).to_be_visible()

    step(page, "Plan")
    card(page, "Drama").click()
    expect(page.locator("#details")).to_contain_text("4 places are free")
    screen = page.context.new_cdp_session(page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    start, end = card(page, "Drama").bounding_box(), page.locator(".cell").last.bounding_box()
    for kind, box in (("touchStart", start), ("touchMove", end), ("touchEnd", None)):
        points = [{"x": box["x"] + 20, "y": box["y"] + 20}] if box else []
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    done(page, "place Drama")
    client.look()
    assert client.places == {"Drama": (3,)}


def test_a_screens_own_settings_survive_an_edit_of_its_row(board, page):
    client = board()
    path = client.act("open_input", example="tv")["input"]["path"]
    before = cpsched.read(path).screens
    page.goto(client.address + "#rules")
    screens = page.get_by_role("group", name="Screens with names")
    screens.get_by_role("textbox", name="Name").nth(1).fill("Snug")
    page.keyboard.press("Enter")
    expect(screens).to_contain_text("Saved")
    assert cpsched.read(path).screens == (before[0], evolve(before[1], name="Snug"), before[2])
    assert before[1].barred > before[0].barred


def test_stop_keeps_the_best_so_far(board, page, tmp_path):
    path = saved(tmp_path / "faculty.csv", (INSTANCES / "exam/faculty.csv").read_bytes())
    cpsched.remember(path, slots=18)
    page.goto(board(path).address + "#plan")
    page.get_by_label("Time for the search").select_option("5 min")
    press(page, "Solve")
    expect(page.get_by_role("img", name="Progress")).to_be_visible()
    expect(page.locator("#board .card").first).to_be_visible()
    press(page, "Stop")
    expect(page.locator("#progress")).to_contain_text("Stopped after")
    is_saved(page)
    assert answer("check", path, tmp_path / "faculty.plan.json")["valid"]


def test_names_stay_text_on_every_page(board, page, event):
    hostile = [name for name in NAMES if name != "#N/A"]  # in a CSV file, that is an error
    rows = [("Title", "Minutes", "Track", NAMES[0]), *((name, 60, name, "withdrawn") for name in hostile)]
    saved(event / "sessions.csv", dump_delimited(rows))
    saved(event / "rooms.csv", dump_delimited([("Room", "Capacity"), *((name, 9) for name in hostile)]))
    cpsched.remember(event, name=NAMES[6])
    client = board(event)
    client.act("publish")
    for lane, thing in enumerate(client.state["outline"]["things"]):
        client.put(thing["name"], 0, lane)
    names = [thing["name"] for thing in client.state["outline"]["things"]]
    page.goto(client.address)
    for title, shown in (("Input", "#input-page"), ("Publish", "#publish-page"), ("Plan", "#board")):
        step(page, title)
        for name in names:
            expect(page.locator(shown)).to_contain_text(name)
    pick_up(page, page.locator("#board .card").first)
    assert page.title().startswith(NAMES[6]) and page.locator("script").count() == 1
    assert page.evaluate("window.broken") is None and page.locator("b b").count() == 0


# Holds back each answer to a question, until `release` is called.
SLOW_ANSWERS = """(question) => {
  const fetchNow = window.fetch;
  window.held = [];
  window.fetch = async (address, request) => {
    const response = await fetchNow(address, request);
    if (address !== `api/${question}`) return response;
    const answer = await response.json();
    await new Promise((release) => window.held.push(release));
    return { ok: true, json: async () => answer };
  };
}"""


@pytest.mark.parametrize(("name", "question"), [("rules", "form"), ("input", "tables")])
def test_a_late_answer_does_not_replace_the_fields_in_use(board, page, event, name, question):
    page.add_init_script(f"({SLOW_ANSWERS})({question!r})")
    page.goto(board(event).address + f"#{name}")
    page.wait_for_function("() => window.held.length === 2")  # one for the input, and one for the page
    page.evaluate("() => window.held[0]()")
    field = page.locator(f"#{name}-page :is(input[type=text], select)").first.element_handle()
    page.evaluate("() => { window.held[1](); return new Promise((done) => setTimeout(done)); }")
    assert field.evaluate("(field) => field.isConnected")
