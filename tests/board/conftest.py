from contextlib import ExitStack

import pytest
from boards import served
from helpers import tables


@pytest.fixture
def board(tmp_path):
    """Starts one, on an input if that is given."""
    with ExitStack() as stack:
        yield lambda *arguments, **options: stack.enter_context(served(tmp_path, *arguments, **options))


@pytest.fixture
def office(tmp_path):
    return tables(
        tmp_path / "office",
        enrolments="Student,Exam\nAda,Algebra\nAda,Botany\nBo,Algebra\nBo,Chemistry\nCy,Drama\nDi,Drama\n",
        slots="Date,Start,End\n"
        + "".join(f"2027-06-0{day},{hour}:00,{hour + 2}:00\n" for day in (7, 8) for hour in (10, 14)),
        rooms="Room,Capacity\nHall,4\nLab,1\n",
    )


@pytest.fixture
def event(tmp_path):
    return tables(
        tmp_path / "event",
        sessions="Title,Minutes,Speakers,Track\nSeeds,60,Ada,Garden\nSoil,60,Ada,Garden\nWheels,60,Bo,Repair\n",
        slots="Date,Start,End\n" + "".join(f"2027-05-15,{hour}:00,{hour + 1}:00\n" for hour in (10, 11, 12)),
        rooms="Room,Capacity\nHall,50\nShed,10\n",
    )


@pytest.fixture
def page(browser):
    """It may raise no error, break no policy, and load nothing from anywhere but the board."""
    context, trouble = browser.new_context(viewport={"width": 1280, "height": 900}), []
    context.set_default_timeout(60_000)
    context.on("weberror", lambda error: trouble.append(error.error))
    context.on("console", lambda line: "Content Security Policy" in line.text and trouble.append(line.text))
    context.on("request", lambda request: "//127.0.0.1:" in request.url or trouble.append(request.url))
    yield context.new_page()
    context.close()
    assert trouble == []
