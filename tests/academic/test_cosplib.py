"""CoSPLib's workbooks and solutions."""

import openpyxl
import pytest
from helpers import BRIEFLY, answer, command, refusal

import cpsched
from cpsched.academic.weights import FIGURES

TRACKS, PERIODS, ROOMS = ["Ants ", "Bees"], ["Mon1", "Mon2"], ["Hall", "Shed"]
HOURS = ["GMT-4", None, "09:30", "21:30", None, "07:00", "23:00", 1, None, 10]


def sheets():
    return {
        "parameters": [
            ["Sessions", None, None, "Weights"],
            *(["setting", value, None, "figure", 1] for value in [*HOURS, *[None] * 6]),
        ],
        "submissions": [
            [
                "Reference",
                "Track",
                "Required Timeslots",
                "Order",
                "Time Zone",
                "Presenters",
                "Attendees",
                *PERIODS,
                *ROOMS,
            ],
            ["a1", "Ants ", 2, 2, "GMT+9", "P1, P2", None, None, 3],
            ["a2", "Ants ", 1, 1, "GMT-4", "P3", "P4", None, None, 7],
            ["b1", "Bees", 1, 0, "GMT-7", "P2"],
        ],
        "tracks": [["Tracks", "Chairs"], ["Ants ", "P9"], ["Bees", "P9, P4"]],
        "sessions": [
            ["Sessions", "Max Number of Timeslots", "Date", "Start Time", "End Time"],
            ["Mon1", 2, "2027-07-12", "09:00", "10:00"],
            ["Mon2", 3, "2027-07-12", "12:00", "13:30"],
        ],
        "rooms": [["Rooms"], ["Hall"], ["Shed"]],
        "tracks_sessions|penalty": [[None, *PERIODS], ["Ants "], ["Bees", None, 20]],
        "tracks_rooms|penalty": [[None, "Shed", "Hall"], ["Bees", 30], ["Ants "]],  # in another order
        "similar tracks": [[None, *TRACKS], ["Ants ", None, 5], ["Bees"]],
        "sessions_rooms|penalty": [[None, *ROOMS], ["Mon1"], ["Mon2", 40]],
    }


SOLUTION = [
    [None, *ROOMS],
    ["Mon1"],
    ["Mon2", "Ants ", "Bees"],
    [],
    *[["Mon1"]] * 2,
    ["Mon2", "a1"],
    ["Mon2", "a1", "b1"],
    ["Mon2", "a2"],
]


def workbook(path, grids, **cells):
    """`cells` are further values, as in `rooms={"A2": "Barn"}`, by the start of a sheet's title."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in grids.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, value in next(
            (own for name, own in cells.items() if title == name or (name not in grids and title.startswith(name))), {}
        ).items():
            sheet[cell] = value
    book.save(path)
    return path


@pytest.fixture
def event(tmp_path):
    return workbook(tmp_path / "in.xlsx", sheets())


def test_the_sixteen_figures(event, tmp_path):
    verdict = answer("check", event, workbook(tmp_path / "plan.xlsx", {"sol": SOLUTION}))
    # a1 is at 01:00 at home, and b1 at 09:00. P2 speaks twice, P4 chairs b1 and attends a2, and P9 chairs both tracks.
    figures = [20, 30, 40, 5, 0, 0, 0, 21, 2, 6, 7, 1, 1, 1, 1, 0]
    assert ([verdict[name] for name in FIGURES], verdict["objective"], verdict["exit"]) == (figures, sum(figures), 0)


@pytest.mark.parametrize(
    ("name", "cost"), [("N2OR", 2), ("GECCO19", 1000116), ("GECCO20", 6298), ("OR60F", 433), ("OR60F3", 1720)]
)
def test_the_given_solutions(public, name, cost):
    folder = public / "conference/cosplib"
    verdict = answer("check", folder / f"{name}.xlsx", folder / f"solutions/{name}.xlsx")
    assert (verdict["objective"], verdict["exit"]) == (cost, 0)
    if name == "GECCO20":
        assert [verdict[figure] for figure in FIGURES] == [0, 10, 0, 60, 0, 0, 11, 0, 18, 61, *[0] * 6]


@pytest.fixture
def plan(event, tmp_path):
    path = tmp_path / "ours.xlsx"
    assert command("report", event, workbook(tmp_path / "given.xlsx", {"sol": SOLUTION}), "-o", path).exit_code == 0
    return path


def test_a_plan_leads_with_that_layout_letter_by_letter(plan):
    rows = openpyxl.load_workbook(plan).worksheets[0].iter_rows(values_only=True)
    assert [list(row) for row in rows] == [[*row, *[None] * (3 - len(row))] for row in SOLUTION]


def edit(path, title, **cells):
    book = openpyxl.load_workbook(path)
    for cell, value in cells.items():
        book[title][cell] = value
    book.save(path)


def places(event, path):
    return {p.talk: (p.period, p.room, p.slot) for p in cpsched.read_solution(cpsched.read(event), path).placements}


def test_an_edit_on_either_sheet_counts(event, plan):
    written = plan.read_bytes()
    edit(plan, "sol", C8=None, C9="b1")
    assert places(event, plan)["b1"] == ("Mon2", "Shed", 3)
    plan.write_bytes(written)
    edit(plan, "sol", B7="a2", B9="a1")  # rows that only change places
    assert places(event, plan)["a1"] == ("Mon2", "Hall", 2)
    plan.write_bytes(written)
    edit(plan, "Plan", B3=1)
    assert places(event, plan)["b1"] == ("Mon1", "Shed", 1)
    edit(plan, "sol", C8=None, C9="b1")
    assert "'Plan' and 'sol' differ on b1" in refusal("check", event, plan)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"B7": None}, "cell B8: a1 takes 2 slots, and stands in 1 here"),
        ({"C3": "Ants"}, "cell C3: it says 'Ants', but its talks are of 'Bees'"),
        ({"D8": "b1"}, "cell D8: 'b1' stands in a column that has no header"),
    ],
)
def test_a_solution_that_cannot_be_meant(event, tmp_path, cells, words):
    assert words in refusal("check", event, workbook(tmp_path / "plan.xlsx", {"sol": SOLUTION}, sol=cells))


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"C8": None}, "b1 has no place."),
        ({"C9": "c1"}, "There is no talk 'c1'."),
        ({"C1": "Barn"}, "b1 is in the room 'Barn', which does not exist."),
        ({"C8": "a2", "B9": "b1", "C3": None}, "Hall in Mon2 holds the track Ants, and b1 is of Bees."),
    ],
)
def test_a_solution_that_breaks_a_rule(event, tmp_path, cells, words):
    result = command("check", event, workbook(tmp_path / "plan.xlsx", {"sol": SOLUTION}, sol=cells))
    assert (result.exit_code, words in result.stdout) == (1, True)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"submissions": {"B4": "Bee"}}, "'submissions', cell B4: there is no track 'Bee'; the nearest is 'Bees'"),
        ({"submissions": {"A4": "a1"}}, "cell A4: the submission 'a1' is in cell A2 too"),
        ({"submissions": {"C2": 0}}, "cell C2: expected a whole number from 1"),
        ({"submissions": {"E2": "Mars"}}, "cell E2: 'Mars' is no time zone"),
        ({"submissions": {"H2": "high"}}, "cell H2: expected a whole number from 0 to 1,000,000,000, not 'high'"),
        ({"submissions": {"K1": None}}, "cell K1: there is no column for the room 'Shed'"),
        ({"submissions": {"K1": "Barn"}}, "cell K1: there is no session or room 'Barn'"),
        ({"tracks_rooms": {"C1": None}}, "'tracks_rooms|penalty', cell C1: there is no column for the room 'Hall'"),
        ({"tracks_rooms": {"B2": 1.5}}, "cell B2: expected a whole number"),
        ({"similar": {"A3": None}}, "'similar tracks', cell A3: there is no row for the track 'Bees'"),
        ({"sessions_rooms": {"A3": "Mon1"}}, "cell A3: the session 'Mon1' has a row in cell A2 too"),
        ({"sessions": {"E2": "08:00"}}, "'sessions', cell E2: the session ends (08:00) before it starts"),
        ({"parameters": {"E3": -1}}, "'parameters', cell E3: expected a whole number"),
        ({"parameters": {"B4": "early"}}, "cell B4: 'early' is not a time"),
    ],
)
def test_bad_input_is_refused_by_its_cell(tmp_path, cells, words):
    assert words in refusal("solve", workbook(tmp_path / "in.xlsx", sheets(), **cells))


def test_an_empty_row_shifts_no_weight(event, tmp_path):
    grids = sheets()
    grids["parameters"].insert(13, [])
    assert cpsched.read(workbook(tmp_path / "other.xlsx", grids)) == cpsched.read(event)


def test_a_sheet_that_is_missing(tmp_path):
    rest = {title: rows for title, rows in sheets().items() if title != "rooms"}
    assert "needs the sheet 'rooms' too" in refusal("solve", workbook(tmp_path / "in.xlsx", rest))


def test_a_similarity_below_the_diagonal_does_not_count(tmp_path, caplog):
    instance = cpsched.read(workbook(tmp_path / "in.xlsx", sheets(), similar={"C2": None, "B3": 9}))
    assert instance.similarity("Ants", "Bees") == 0
    assert "1 value below the diagonal not used" in caplog.text


def test_a_weight_can_be_changed(event):
    free = [option for name in FIGURES for option in ("--weight", f"{name}=0")]
    assert answer("solve", event, *BRIEFLY)["objective"] > 0 == answer("solve", event, *free, *BRIEFLY)["objective"]
