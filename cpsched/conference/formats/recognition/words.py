"""Patterns for the headers of a conference."""

SESSION = "(session|ak|talk|workshop|proposal|presentation|submission|lecture|event|activity|topic|vortrag)"
PAPER = "(paper|poster|contribution|abstract)"
SPEAKER = (
    "(speaker|host|presenter|author|facilitator|leader|lead|instructor|panell?ist|moderator|chair|lecturer|referent)"
)
PERSON = "(person|participant|attendee|delegate|voter|respondent|member|guest|student|teilnehmer)"
WHO = "person|first name|last name|person id"  # the roles of which any names a person
