"""Instances in which every name would do harm if it were read as markup, a formula or a list."""

from datetime import datetime, timedelta

from cpsched import academic, conference, exam, tv

NAMES = [
    "<b>Art</b>",
    "=1+1",
    "A; B, C",
    "'=quoted",
    'Say "when" ; now',
    "@sum -2",
    "</script><script>window.broken=1</script>",
    "[bold]Ünï 日本 {{ 7 }}",
    "#N/A",
    "007",
    "back\\slash 3",
]
HOURS = [datetime(2027, 5, 14, 8) + timedelta(hours=n) for n in range(len(NAMES) + 1)]


def hostile_instance(problem):
    periods = list(zip(HOURS, HOURS[1:]))
    if problem == "tv":
        shows = [tv.Programme(name, 60 * n, 60 * n + 60, name, 5, name) for n, name in enumerate(NAMES)]
        return tv.Instance(channels=[tv.Channel(p.id, [p], p.id) for p in shows], midnight=datetime(2027, 5, 14))
    if problem == "academic":
        return academic.Instance(
            talks=[academic.Talk(name, NAMES[n % 3], 1, name) for n, name in enumerate(NAMES)],
            tracks=[academic.Track(name, NAMES[6]) for name in NAMES[:3]],
            periods=[academic.Period(name, 4, *times) for name, times in zip(NAMES, periods[:3])],
            rooms=map(academic.Room, NAMES[:2]),
            cosplib=True,
        )
    if problem == "exam":
        return exam.Instance(
            exams=map(exam.Exam, NAMES),
            students=[exam.Student(name, [name, NAMES[0]]) for name in NAMES],
            slots=[exam.Slot(start=start, end=end) for start, end in periods],
        )
    return conference.Instance(
        sessions=[conference.Session(name, name=name) for name in NAMES],
        rooms=[conference.Room(n, name=name) for n, name in enumerate(NAMES[:3])],
        blocks=[[conference.Slot(n, start=start, end=end) for n, (start, end) in enumerate(periods)]],
        people=[conference.Person(n, map(conference.Wish, [NAMES[0], name]), name) for n, name in enumerate(NAMES)],
        name=NAMES[6],
    )
