"""frab to frab changes only times and rooms, and a sheet's texts are published."""

import json
from xml.etree import ElementTree

import icalendar
import pytest
from helpers import answer, command, saved
from programmes import PROGRAMME, SOME_WORK, event, frab_events

import cpsched

OPTOUT = PROGRAMME / "frab-optout/schedule.xml"
PLACE = ("date", "start", "room")
ODD = """<schedule xmlns:x="urn:x"><version>Acorn</version><conference><title>Moss Day</title><venue>Barn</venue>
<track name="Green" color="#00ff00"/></conference>
<day index="1" date="2027-06-10" mood="fine"><room name="Hall" guid="33333333-3333-4333-8333-333333333333">
<event id="7" guid="11111111-1111-4111-8111-111111111111" code="abc" x:flag="1">
<start>09:00</start><duration>1:00</duration>
<title>Closing</title><x:note a="b">kept <i>whole</i></x:note><description>One.

Two &amp; three.</description><attachments><attachment href="/a.pdf" type="slides">A</attachment></attachments>
<persons><person id="0">Zed</person><person id="0" role="host">Ann</person></persons></event>
<event id="7" guid="22222222-2222-4222-8222-222222222222">
<start>10:00</start><duration>1:00</duration><title>Moss</title></event>
<event id="9"><start>11:00</start><duration>0:00</duration><title>Doors close</title></event>
</room></day></schedule>"""


def contents(element):
    """Without what may change, and without the empty elements that are added."""
    children = [contents(own) for own in element if own.tag not in PLACE and (len(own) or own.text or own.attrib)]
    return element.tag, element.attrib, (element.text or "").strip(), children


def by_title(path):
    return {event.findtext("title"): event for event in frab_events(path)}


@pytest.mark.parametrize("options", [(), ("--initial", OPTOUT), ("--initial", OPTOUT, "--keep")])
def test_nothing_is_lost(tmp_path, options):
    command("solve", OPTOUT, *options, *SOME_WORK, "-o", out := tmp_path / "out.xml")
    assert {t: contents(e) for t, e in by_title(out).items()} == {t: contents(e) for t, e in by_title(OPTOUT).items()}
    assert all(e.find(tag) is not None for e in frab_events(out) for tag in ("subtitle", "description", "language"))


def test_what_we_do_not_know_is_kept_too(tmp_path):
    source, out = saved(tmp_path / "in.xml", ODD), tmp_path / "out.xml"
    command("solve", source, *SOME_WORK, "-o", out)
    before, after, root = by_title(source), by_title(out), ElementTree.parse(out).getroot()
    assert [event.findtext("start") for event in after.values()] == ["11:00", "09:00", "10:00"]
    assert [contents(after[title]) for title in ("Closing", "Moss")] == [
        contents(before[t]) for t in ("Closing", "Moss")
    ]
    assert (root.findtext("conference/venue"), root.find("conference/track").get("color")) == ("Barn", "#00ff00")
    assert (root.find("day").get("mood"), root.find("day/room").get("guid")[:3]) == ("fine", "333")
    assert root.findtext("version") != "Acorn"
    assert answer("check", source, out)["out_of_order"] == 0
    command("report", source, source, "-o", out)
    assert ElementTree.parse(out).findtext("version") == "Acorn"


def test_json_becomes_the_same_xml(tmp_path):
    talk = {
        **{"id": 1, "date": "2027-06-10T09:00:00+02:00", "duration": "01:00", "title": "Moss", "logo": None},
        **{"do_not_record": True, "recording_license": "CC0", "answers": [{"question": 4, "answer": "Tea"}]},
        "persons": [{"id": 9, "public_name": "Zed", "biography": "Grows moss."}, {"id": 2, "public_name": "Ann"}],
        "links": [{"url": "https://example.org/moss", "title": "Slides"}],
    }
    days = [{"date": "2027-06-10", "rooms": {"Hall": [talk]}}]
    source = saved(tmp_path / "in.json", json.dumps({"schedule": {"conference": {"title": "Moss Day", "days": days}}}))
    command("solve", source, *SOME_WORK, "-o", out := tmp_path / "out.xml")
    (own,) = frab_events(out)
    assert [own.findtext(path) for path in ("recording/optout", "recording/license", "answers/item/answer")] == [
        "true",
        "CC0",
        "Tea",
    ]
    assert [(p.text, p.get("biography")) for p in own.iter("person")] == [("Zed", "Grows moss."), ("Ann", None)]
    assert (own.find("links/link").get("href"), own.findtext("links/link")) == ("https://example.org/moss", "Slides")


@pytest.mark.parametrize(("cell", "optout"), [("", "true"), ("no", "false")])
def test_a_schedule_passes_on_what_a_sheet_does_not_say(tmp_path, cell, optout):
    sessions = (
        f"Session,Minutes,Speakers,Abstract,Do not record\nMoss,60,Zed Yew; Ann Oak,,{cell}\nFerns,60,Ann Oak,New,\n"
    )
    source, out = event(tmp_path, sessions, "Date,Opens,Closes\n2027-06-10,08:00,10:00\n"), tmp_path / "out.xml"
    said = command("solve", source, "--initial", OPTOUT, "--keep", *SOME_WORK, "-o", out).stderr
    moss = by_title(out)["Moss"]
    assert [moss.findtext(path) for path in ("recording/optout", "links/link", "abstract")] == [optout, "Slides", ""]
    assert [person.text for person in moss.iter("person")] == ["Zed Yew", "Ann Oak"]
    assert ("Moss must not be recorded" in said) == (not cell)


def test_abstracts_and_links_are_published(tmp_path):
    for suffix in ("xml", "ics", "html"):
        options = ("--timezone", "UTC", "--public", "-o", tmp_path / f"out.{suffix}")
        command("solve", PROGRAMME / "abstract-dropped/in", *SOME_WORK, *options)
    (own,), link = frab_events(tmp_path / "out.xml"), "https://example.org/moss"
    assert (own.findtext("abstract"), own.findtext("url")) == ("Why moss matters", link)
    (entry,) = icalendar.Calendar.from_ical((tmp_path / "out.ics").read_bytes()).events
    assert (entry["description"], entry["url"]) == (f"With Ann Oak\n\nWhy moss matters\n\n{link}", link)
    page = (tmp_path / "out.html").read_text()
    assert "Why moss matters" in page and f'href="{link}"' in page


@pytest.mark.parametrize(
    "cell", ["[Repo](https://example.org/a_(b))", "(see https://example.org/a_(b)).", "example.org/a_(b)"]
)
def test_links_as_people_write_them(tmp_path, cell):
    (session,) = cpsched.read(event(tmp_path, f"Session,Minutes,Links\nMoss,60,{cell}\n")).sessions
    assert session.links == ("https://example.org/a_(b)",)


def test_an_abstract_in_html_is_shown_as_text(tmp_path):
    markup = "&lt;p>A &amp;amp; &lt;b>B&lt;/b>&lt;/p>&lt;p>C&lt;/p>"
    source = saved(tmp_path / "in.xml", OPTOUT.read_text().replace("About moss.", markup))
    assert cpsched.read(source).session[1].abstract == "A & B\nC"


def test_only_web_addresses_become_links(tmp_path):
    source = event(tmp_path, "Session,Minutes,Abstract,URL\nMoss,60,<b>Bold</b>,javascript:alert(1)\n")
    command("solve", source, *SOME_WORK, "-o", out := tmp_path / "out.html")
    assert ["<b>Bold" in out.read_text(), 'href="javascript' in out.read_text()] == [False, False]
