"""Where else a programme could be shown, and what could be shown in its place.

Its time is the guide's, so it has few places. A day is short, so the checker itself judges each.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

from attrs import evolve

from cpsched.core.advice import Break, Findings, Place
from cpsched.core.result import Verdict
from cpsched.core.words import listing
from cpsched.tv.check import check, placed
from cpsched.tv.faults import faults_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Showing
from cpsched.tv.revising.changes import when
from cpsched.tv.score import worth

FIGURES = {
    "scores": "scores",
    "bonuses": "bonuses",
    "switch_penalties": "points for switching",
    "termination_penalties": "points for joining late or leaving early",
    "genre_penalties": "points for long runs of one genre",
    "switches": "switches",
    "minutes": "minutes shown",
}
RIVALS = 30  # programmes that are tried in the place of one


def rank(place: Place[Solution]) -> tuple[float, ...]:
    return -place.change, place.figures.get("switches", 0), -place.figures.get("minutes", 0)


def _broken(violations: Iterable[str]) -> list[Break]:
    return [Break("overlap" if " overlaps " in sentence else "rule", sentence) for sentence in violations]


class Inquiry:
    def __init__(self, instance: Instance, solution: Solution, key: Key) -> None:
        self._instance, self._solution, self._key = instance, solution, key
        own = [showing for showing in placed(instance, solution) if showing.key == key]
        self.homes, self.home = own, own[-1] if own else None
        # One that may be on a further screen is added there. Otherwise its last showing moves.
        stays = own if len({showing.screen for showing in own}) < instance.most_screens(key) else own[:-1]
        stays = stays if instance.most_screens(key) > 1 or len(instance.days_with(key)) > 1 else []
        self._others = [showing for showing in solution.showings if showing.key != key or showing in stays]

    @cached_property
    def _verdict(self) -> Verdict:
        return check(self._instance, self._solution)

    def place(self, showing: Showing, dropped: Iterable[Showing] = ()) -> Place[Solution]:
        """With the programme that was asked about lifted, and this showing added."""
        gone = {*dropped, *(own for own in self._overlapped(showing) if own.key == showing.key)}
        plan = evolve(self._solution, showings=[*(s for s in self._others if s not in gone), showing])
        before, after = self._verdict, check(self._instance, plan)
        breaks = [sentence for sentence in after.violations if sentence not in before.violations]
        figures = {name: round(after.details[name] - before.details[name], 9) for name in FIGURES}
        return Place(
            slot=showing.start,
            when=when(self._instance, showing),
            screen=showing.screen,
            change=round(after.objective - before.objective, 9),
            figures={name: amount for name, amount in figures.items() if amount},
            broken=_broken(breaks),
            make=lambda _: plan,
        )

    def here(self) -> Place[Solution] | None:
        if self.home is None:
            return None
        apart = check(self._instance, self._solution.without(*self.homes)).violations
        return evolve(
            self.place(self.home), broken=_broken(own for own in self._verdict.violations if own not in apart)
        )

    def _widest(self, key: Key, screen: int, day: Instance) -> Showing:
        """The whole programme; or, where it may be cut, all of it that lies in the hours."""
        (channel, programme), view = self._instance.guide[key], day.views[screen - 1]
        whole = Showing(programme.id, channel.id, *view.whole(programme), screen=screen)
        start, end = max(programme.start, view.opening_time), min(programme.end, view.closing_time)
        return evolve(whole, start=start, end=end) if view.partial and start < end else whole

    def _overlapped(self, showing: Showing) -> list[Showing]:
        on_screen = (s for s in self._others if s.screen == showing.screen and s.key in self._instance.guide)
        return sorted((s for s in on_screen if s.start < showing.end and showing.start < s.end), key=lambda s: s.start)

    def _in_gaps(self, widest: Showing) -> Iterator[Showing]:
        taken = [showing for showing in self._overlapped(widest) if showing.key != widest.key]
        for start, end in zip([widest.start, *(s.end for s in taken)], [*(s.start for s in taken), widest.end]):
            if taken and end - start >= self._instance.shortest:
                yield evolve(widest, start=start, end=end)

    def showings(self) -> Iterator[Showing]:
        day = self._instance.days_with(self._key)[0]
        for screen in range(1, len(self._instance.screens) + 1):
            widest = self._widest(self._key, screen, day)
            pieces = [widest, *self._in_gaps(widest)] if self._instance.partial else [widest]
            yield from (piece for piece in pieces if piece not in self.homes)

    def _rivals(self, home: Showing) -> list[Showing]:
        """The best of what is on air at its time, and on no screen."""
        day = self._instance.days[self._instance.day_number(home)]
        view, shown = day.views[home.screen - 1], {showing.key for showing in self._solution.showings}
        on_air = (key for key, (_, p) in view.guide.items() if p.start < home.end and home.start < p.end)
        rivals = [self._widest(key, home.screen, day) for key in on_air if key not in shown]
        if view.partial:
            rivals += [evolve(s, start=max(s.start, home.start), end=min(s.end, home.end)) for s in rivals]
        usable = (showing for showing in dict.fromkeys(rivals) if not faults_of(view, showing))
        return sorted(usable, key=lambda s: sum(worth(view, other) for other in self._overlapped(s)) - worth(view, s))[
            :RIVALS
        ]

    def _pushing_out(self, showing: Showing) -> Place[Solution] | None:
        dropped = self._overlapped(showing)
        names = [self._instance.label(other.key) for other in dropped if other.key != self._key]
        place = self.place(showing, dropped)
        if place.breaks or any(other.key in self._solution.pinned for other in dropped):
            return None
        if showing.key == self._key:
            return evolve(place, others=names, how=f"in place of {listing(names)}") if names else None
        rival = self._instance.label(showing.key)
        how = f"show {rival} instead" + (f", without {listing(names)}" if names else "")
        return evolve(place, others=[rival, *names], how=how)

    def swaps(self) -> list[Place[Solution]]:
        showings = [*self.showings(), *(self._rivals(self.home) if self.home else [])]
        return [place for place in map(self._pushing_out, showings) if place]


def inquire(instance: Instance, solution: Solution, key: Key) -> Findings[Solution]:
    inquiry = Inquiry(instance, solution, key)
    return Findings(instance.label(key), inquiry.here(), list(map(inquiry.place, inquiry.showings())), inquiry.swaps)
