"""The forms in which a problem hands a schedule to the writers."""

from datetime import datetime

from attrs import frozen


@frozen
class Event:
    """An entry in a calendar."""

    key: str  # the same in every plan for one instance, so that a calendar updates the entry
    title: str
    start: datetime | None
    end: datetime | None
    location: str = ""
    description: str = ""
