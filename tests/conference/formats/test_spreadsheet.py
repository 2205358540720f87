"""Other spellings of sessions, speakers, wishes and hours."""

import pytest
from helpers import answer, refusal, saved

import cpsched

TABLES = {
    "sessions": "Session,Speakers\nKites,Ada Lim\nMaps,Bo Ray\n",
    "rooms": "Room,Capacity\nHall,100\n",
    "slots": "Date,Start,End\n2027-05-14,10:00,11:00\n2027-05-15,10:00,11:00\n2027-05-15,14:00,15:00\n",
}


def folder(tmp_path, **tables):
    for name, text in (TABLES | tables).items():
        saved(tmp_path / f"{name}.csv", text)
    return tmp_path


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("Lim, Ada", ["Lim, Ada"]),
        ("Lim, Ada; Ray, Bo", ["Lim, Ada", "Ray, Bo"]),
        ("Lim, Ada and van der Berg, Bo J.", ["Lim, Ada", "van der Berg, Bo J."]),
        ("Ada Lim, Bo Ray, and Cy Fox", ["Ada Lim", "Bo Ray", "Cy Fox"]),
        ("Ada Lim / Bo Ray", ["Ada Lim", "Bo Ray"]),
        ("Ada Lim, PhD, Bo Ray", ["Ada Lim, PhD", "Bo Ray"]),
        ("Ada Lim (Acme, Inc.) & Bo Ray", ["Ada Lim (Acme, Inc.)", "Bo Ray"]),
        ("TBA", []),
        ("Cy Ash, University of Leeds, Di Yew, MD, MPH", ["Cy Ash, University of Leeds", "Di Yew, MD, MPH"]),
        ("García Ruiz, Ana María; Van Dyke, Mary Ann", ["García Ruiz, Ana María", "Van Dyke, Mary Ann"]),
        ("Cy Ash a,b, Di Yew c", ["Cy Ash", "Di Yew"]),
        ("Al Green, Di Yew", ["Al Green", "Di Yew"]),
        ("Ash, C., Yew, D. J., & Elm, B.", ["Ash, C.", "Yew, D. J.", "Elm, B."]),
        ("Ash C, Yew DJ, Elm B", ["Ash C", "Yew DJ", "Elm B"]),
        ("C. Ash, D. J. Yew, and B. Elm", ["C. Ash", "D. J. Yew", "B. Elm"]),
        ("C. Ash, D. Yew", ["C. Ash", "D. Yew"]),
        ("Ash, Cy and García Ruiz, Di", ["Ash, Cy", "García Ruiz, Di"]),
        ("Ash, Cy, Di Yew, and Bo Elm", ["Ash, Cy", "Di Yew", "Bo Elm"]),
        ("Ash, Cy, Yew, Di", ["Ash, Cy", "Yew, Di"]),
        ("Cher, Di Yew and Bo Elm", ["Cher", "Di Yew", "Bo Elm"]),
        ("Ann, Bob and Cy", ["Ann", "Bob", "Cy"]),
        ("Cy Ash1,2*, Di Yew2 and Bo Elm3", ["Cy Ash", "Di Yew", "Bo Elm"]),
        ("Cy Ash¹, Di Yew²,³†", ["Cy Ash", "Di Yew"]),
        ("Cy Ash (North, Inc.)*; Di Yew (South)", ["Cy Ash (North, Inc.)", "Di Yew (South)"]),
        ("Cy Ash; Di Yew; and Bo Elm", ["Cy Ash", "Di Yew", "Bo Elm"]),
        ("['Cy Ash', 'Yew, Di']", ["Cy Ash", "Yew, Di"]),
    ],
)
def test_speakers_in_a_cell(tmp_path, cell, names):
    assert [
        p.name for p in cpsched.read(folder(tmp_path, sessions=f'Title,Presenter(s)\nKites,"{cell}"\n')).people
    ] == names


def test_one_speaker_under_two_spellings(tmp_path, caplog):
    (person,) = cpsched.read(folder(tmp_path, sessions='Talk,Speaker\nKites,"Lim, Ada"\nMaps,Dr. Ada Lim\n')).people
    assert len(person.wishes) == 2
    assert "taken to be one person" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "Name,1st choice,2nd choice\nCy,Kites,Maps\n",
        "Name,Choice 1,Choice 2,Choice 3\nCy,Kites,Maps,\n",
        "Timestamp,Email Address,Your name,Top pick,What else?\n1/1/27,c@example.org,Cy,Kites,Maps\n",
        "Name,Rank the talks [Kites],Rank the talks [Maps]\nCy,1,2\n",
        "Name,Kites,Maps\nCy,1st choice,2nd choice\n",
        "Person,Session,Rank\nCy,Kites,1\nCy,Maps,2\n",
        "Person,Session,Preference\nCy,Kites,strong\n,Maps,yes\n",
        "Person,Talk,Rating\nCy,Kites,5\nCy,Maps,3\n",
        "Session,Cy\nKites,2\nMaps,1\n",
        "Poll\n,Kites,Maps\nCy,must,(OK)\nCount,1,1\n",
    ],
)
def test_shapes_of_wishes(tmp_path, text):
    (guest,) = (p for p in cpsched.read(folder(tmp_path, votes=text)).people if p.name not in ("Ada Lim", "Bo Ray"))
    assert (guest.name, {w.session: w.score for w in guest.wishes}) == ("Cy", {"Kites": 2, "Maps": 1})


@pytest.mark.parametrize(
    ("people", "slots"),
    [
        ("Name,Availability\nAda Lim,not Friday\n", [1, 2]),
        ("Name,Unavailable\nAda Lim,Sat 14:00-18:00\n", [0, 1]),
        ("Name,Available\nAda Lim,Fri\nAda Lim,Sat afternoon\n", [0, 2]),
        ("Name,Friday,Saturday\nAda Lim,no,yes\n", [1, 2]),
        ("First name,Last name,Cannot attend\nAda,Lim,15 May\n", [0]),
    ],
)
def test_availability(tmp_path, people, slots):
    instance = cpsched.read(folder(tmp_path, speakers=people))
    assert [
        at for at, slot in enumerate(instance.slots) if set(instance.people[0].time_needs) <= set(slot.labels)
    ] == slots


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"sessions": "Session,Time needs\nKites,Friday; Saturday\n"}, "no slot meets all of 'friday' and 'saturday'"),
        (
            {"sessions": "Session,Availability\nKites,Saterday; Fri\n"},
            "'saterday' matches no slot; the nearest is 'saturday'",
        ),
        ({"sessions": "Session,Room needs\nKites,hal\n"}, "no room has 'hal'"),
        (
            {"people": "Name,Availability\nAda Lin,Fri\n"},
            "Ada Lin has needs, but no session and no wish; the nearest is 'Ada Lim'",
        ),
    ],
)
def test_needs_that_match_nothing(tmp_path, tables, said):
    assert any(said in entry for entry in cpsched.inspect(folder(tmp_path, **tables)).unmatched)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"people": "Name,Not available\nAda Lim,Fryday\n"}, "people.csv: line 2: 'fryday' matches no slot"),
        ({"votes": "Person,Session,Stimme\nCy,Kites,no\nCy,Maps,yes\n"}, "--column preference='Stimme'"),
        (
            {"votes": "Name,First choice,Second choice\nCy,Kites,Mapps\n"},
            "there is no session 'Mapps'; the nearest is 'Maps'",
        ),
        ({"rooms": "Room,Miejsca\nHall,9\n"}, "--column capacity='Miejsca'"),
    ],
)
def test_what_would_be_lost_is_refused(tmp_path, tables, message):
    assert message in refusal("solve", folder(tmp_path, **tables))


def test_a_pretalx_export(tmp_path, caplog):
    header = "ID,Proposal title,Proposal state,Session type,Track,Duration,Speaker names,Room\n"
    rows = (
        'A1,Kites,confirmed,Talk,Air,45,"Ada Lim\nBo Ray",Gone\nB2,Maps,rejected,Talk,Land,30,Cy '
        "Fox,\nC3,Oars,withdrawn,Talk,Sea,30,Di Poe,\n"
    )
    instance = cpsched.read(folder(tmp_path, sessions=header + rows))
    assert [(s.id, s.name, s.track, s.minutes) for s in instance.sessions] == [("A1", "Kites", "Air", 45)]
    assert ([p.name for p in instance.people], instance.pins) == (["Ada Lim", "Bo Ray"], ())
    assert "1 rejected and 1 withdrawn" in caplog.text


def test_one_author_in_three_styles(tmp_path):
    text = 'Title,Authors\nKites,"Yew, D.J."\nMaps,D. J. Yew\nOars,Yew DJ\n'
    assert [len(person.wishes) for person in cpsched.read(folder(tmp_path, sessions=text)).people] == [3]


def test_an_easychair_export(tmp_path, caplog):
    rows = [
        "1,Kites,Ada Lim,ACCEPT,no",
        "2,Maps,Bo Ray,REJECT,no",
        "3,Oars,Cy Fox,ACCEPT,yes",
        "4,Nets,Di Poe,accept?,no",
    ]
    instance = cpsched.read(folder(tmp_path, sessions="\n".join(["#,title,authors,decision,deleted?", *rows])))
    assert [session.id for session in instance.sessions] == ["Kites", "Nets"]
    assert "1 reject and 1 withdrawn (Maps and Oars)" in caplog.text
    assert "scheduled like the accepted ones: 1 accept?" in caplog.text


def test_a_sessionize_export(tmp_path):
    header = "Session Id,Title,Description,Owner,Speakers,Session format,Status,Date Submitted,Room,Scheduled At\n"
    rows = (
        '71,Kites,Up,Ada Lim,"Ada Lim, Bo Ray",Session (40 min),Accepted,2027-01-02,,\n72,Maps,Flat,Cy Fox,Cy '
        "Fox,Session,Declined,2027-01-02,,\n"
    )
    instance = cpsched.read(folder(tmp_path, sessions=header + rows))
    assert ([(s.name, s.minutes) for s in instance.sessions], len(instance.people)) == ([("Kites", 40)], 2)


@pytest.mark.parametrize(
    "slots",
    [
        "Date,Opens,Closes,Breaks\n2027-05-15,9:00,14:00,10:30-11:00; lunch 12:00-13:00\n",
        "Date,Start,End,Lunch,Coffee break\n2027-05-15,09:00,14:00,12:00-1:00,10:30 - 11:00\n",
        "Date,Hours,Type\n2027-05-15,9:00-14:00,\n2027-05-15,10:30-11:00,Break\n2027-05-15,12:00-13:00,Lunch\n",
    ],
)
def test_hours_and_breaks(tmp_path, slots):
    path = folder(tmp_path, slots=slots, sessions="Session,Duration\nKites,90\nMaps,60\nOars,45\n")
    blocks = cpsched.read(path).blocks
    assert [(f"{b[0].start:%H:%M}", f"{b[-1].end:%H:%M}") for b in blocks] == [
        ("09:00", "10:30"),
        ("11:00", "12:00"),
        ("13:00", "14:00"),
    ]
    assert answer("solve", path, "--changeover", 15)["status"] == "optimal"
    assert "need 90 minutes between" in " ".join(answer("solve", path, "--changeover", 90)["explanation"])


def test_a_plain_sheet_can_be_checked(tmp_path):
    path, rows = folder(tmp_path / "in"), "Session,Start,Room\nKites,2027-05-14 10:00,Hall\nMaps,{},Hall\n"
    assert answer("check", path, saved(tmp_path / "a.csv", rows.format("15/05/2027 2 pm")))["valid"]
    assert (
        "booked for both"
        in answer("check", path, saved(tmp_path / "b.csv", rows.format("2027-05-14 10:00")))["violations"][0]
    )
