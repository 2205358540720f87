"""Patterns for the headers of a conference, and for words in its cells."""

import re

from cpsched.conference.records import Role

SESSION = "(session|ak|talk|workshop|proposal|presentation|submission|lecture|event|activity|topic|vortrag)"
PAPER = "(paper|poster|contribution|abstract)"
SPEAKER = (
    "(speaker|host|presenter|author|facilitator|leader|lead|instructor|panell?ist|moderator|chair|lecturer|referent)"
)
PERSON = "(person|participant|attendee|delegate|voter|respondent|member|guest|student|teilnehmer)"
WHO = "person|first name|last name|person id"  # the roles of which any names a person

BREAK = re.compile(
    r"((coffee|tea|lunch|dinner|morning|afternoon|short) ?)?(break|pause)( \d)?|lunch|coffee|dinner|registration"
)
ROLE_WORDS: dict[str, Role] = {
    **dict.fromkeys(["talk", "session", "none", "no", "ordinary", "normal", "regular"], ""),
    **dict.fromkeys(["break", "meal", "pause"], "break"),
    "opening": "opening",
    "welcome": "opening",
    "opening keynote": "opening keynote",
    "keynote": "keynote",
    "closing keynote": "closing keynote",
    "closing": "closing",
}
ACCEPTED = re.compile(r"accept(ed)?([ :(_-].*)?|confirmed|approved|scheduled|oral|poster|spotlight")
REJECTED = re.compile(
    r"(desk|strong|weak|probably)?[ -]?reject(ed)?( ?[(:-].*)?|withdraw(n|al)?( by .*)?|cancell?ed|declined?|"
    r"decline queue|deleted|draft|not accepted|wait ?list(ed)?"
)
