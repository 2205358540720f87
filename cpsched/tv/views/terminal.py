"""A schedule in words."""

from cpsched.core.plan import Grid
from cpsched.core.result import Verdict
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
