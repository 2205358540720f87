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

_MEAL = (
    "((coffee|tea|lunch|dinner|morning|afternoon|evening|short|comfort|conference|gala|speakers?'?s?|welcome|opening|"
    "closing|networking|buffet|light|drinks|after) ?)*(break|pause|lunch|coffee|tea|dinner|supper|breakfast|drinks|"
    "refreshments|reception|banquet|party|registration|check[ -]?in|(mittag|abend)essen|(mittags|kaffee)pause)"
)
_WITH_IT = f"({_MEAL}|networking|posters?( session)?|exhibition|expo|cake|snacks|pastries|arrival|badges|welcome)"
BREAK = re.compile(rf"(?!after ?(?!party))(arrival (&|and) )?{_MEAL}( \d)?( ?(&|and|\+|/|,) ?{_WITH_IT})*( ?\(.*\))?")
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
