"""Proofs that no plan exists which need no search."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from cpsched.conference.facts import Facts
from cpsched.conference.model.bound import windows
from cpsched.core.words import count, listing

CLIQUE_STARTS = 20


class Shortage(NamedTuple):
    sessions: list[int]
    sentence: str


def dependency_cycle(facts: Facts) -> list[int]:
    graph = defaultdict(list)
    for a, b in facts.precedences:
        if facts.mandatory[a] and facts.mandatory[b]:
            graph[b].append(a)
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        _message, round_trip = error.args
        cycle = round_trip[:-1]  # it ends with its first session again
        first = cycle.index(min(cycle))
        return cycle[first:] + cycle[:first]
    return []


def _conflict_cliques(facts: Facts) -> list[list[int]]:
    """Sets of sessions that all conflict with one another, grown greedily."""
    others = defaultdict(set)
    for a, b in facts.conflicts:
        others[a].add(b)
        others[b].add(a)
    order = sorted(others, key=lambda a: -len(others[a]))
    cliques = [[a] for a in order[:CLIQUE_STARTS]]
    for clique in cliques:
        for a in order:
            if others[a].issuperset(clique):
                clique.append(a)
    return cliques


def shortages(facts: Facts) -> Iterator[Shortage]:
    """Sessions that need more slots than a required person has, than there are, or than the rooms have."""
    instance, duration = facts.instance, np.array(facts.duration)

    def shortage(sessions: list[int], offered: int, link: str, owner: str) -> Shortage:
        longest = sorted(sessions, key=lambda a: -duration[a])
        enough = sorted(longest[: np.searchsorted(duration[longest].cumsum(), offered, "right") + 1])
        names = listing(instance.session_labels[instance.sessions[a].id] for a in enough)
        needed = count(int(duration[enough].sum()), "slot")
        return Shortage(enough, f"{names} {link}need {needed}, but {owner} only {offered} at the times that suit them.")

    duties, cliques = defaultdict(list), _conflict_cliques(facts)
    for seat in facts.seats:
        if seat.forced:
            duties[seat.person].append(seat.session)
    for window in windows(facts):
        inside = window.sessions & facts.mandatory
        for person, sessions in duties.items():
            own = [a for a in sessions if inside[a]]
            offered = (window.slots & facts.person_free[person]).sum()
            if duration[own].sum() > offered:
                who = instance.person_labels[instance.people[person].id]
                yield shortage(own, offered, f"all require {who} and ", f"{who} has")
        for clique in cliques:
            own = [a for a in clique if inside[a]]
            if duration[own].sum() > window.slots.sum():
                yield shortage(own, window.slots.sum(), "all conflict with one another and ", "there are")
        offered = facts.room_open[facts.rooms[inside].any(0)][:, window.slots].sum()
        if duration[inside].sum() > offered:
            yield shortage(np.flatnonzero(inside).tolist(), offered, "", "their rooms together have")
