"""A schedule in words and calendar entries."""

from cpsched.core.plan import Event
from cpsched.core.result import Verdict
from cpsched.core.sheets import Grid
from cpsched.core.words import count
from cpsched.tv.check import bonus, cuts
from cpsched.tv.instance import Instance, Solution


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    d = verdict.details
    return [f"{d['minutes']} minutes shown, with {count(d['switches'], 'switch', 'switches')}"]


def overview(instance: Instance, solution: Solution) -> Grid:
    rows: list[list[object]] = [["Time", "Programme", "Channel", "Genre", "Score", "Bonus"]]
    for s in solution.in_order():
        channel, p = instance.guide[s.key]
        name = p.label + " (in part)" * (cuts(instance, s) > 0)
        period = f"{instance.clock(s.start)}-{instance.clock(s.end)}"
        rows.append([period, name, channel.label, p.genre, p.score, bonus(instance, s) or ""])
    return rows


def events(instance: Instance, solution: Solution) -> list[Event]:
    entries = []
    for s in solution.in_order():
        channel, p = instance.guide[s.key]
        start, end = instance.moment(s.start), instance.moment(s.end)
        entries.append(Event(f"{channel.id}:{p.id}:{instance.midnight}", p.label, start, end, channel.label, p.genre))
    return entries


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any schedule could go into a calendar."""
    return [Event("", "", instance.midnight, instance.midnight)]
