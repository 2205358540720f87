"""From a plan to pretalx's working schedule. It never releases one."""

from pathlib import Path

from attrs import evolve

from cpsched import api
from cpsched.conference import Instance, Solution
from cpsched.core.errors import InputError, blame, log
from cpsched.core.files import free_name, write_atomically
from cpsched.core.words import listing
from cpsched.opening import Opening
from cpsched.pretalx.changes import changes, collisions, misfits
from cpsched.pretalx.client import Client, Forbidden
from cpsched.pretalx.event import ACCEPTED, Event, fetch_event, fetch_slots
from cpsched.pretalx.memory import Memory, digest
from cpsched.pretalx.places import Places, breaks_lacking, dump_places, places_of, planned, talks_of
from cpsched.pretalx.sending import Sender

MOST_NAMED = 20
BEFORE = "-before-push"  # in the name of a plan of old places


class InvalidPlan(Exception):
    def __init__(self, violations: list[str]) -> None:
        super().__init__(violations)
        self.violations = violations


def _list(lead: str, lines: list[str], advice: str = "") -> str:
    more = [f"and {len(lines) - MOST_NAMED} more"] * (len(lines) > MOST_NAMED)
    return "\n".join([f"{lead}:", *(f"  {line}" for line in [*lines[:MOST_NAMED], *more]), *filter(None, [advice])])


def _memory(path: Path, client: Client, force: bool) -> Memory:
    address = str(client.address)
    memory = Memory.beside(path, address)
    if memory.event != address and not force:
        raise InputError(f"it was pulled from {memory.event}; give that address, or --force", str(path))
    if memory.places is None and not force:
        cause = (
            f"{memory.path.name} does not say what the schedule was at the pull, so changes by others cannot be seen"
        )
        raise InputError(f"{cause}; pull again, or give --force", str(path))
    return memory.for_event(address)


def _with_true_lengths(event: Event, memory: Memory) -> Event:
    true = {code: evolve(event.talks[code], minutes=own) for code, own in memory.lengths.items() if code in event.talks}
    return evolve(event, talks={**event.talks, **true})


class Push:
    """Making one sends nothing. It refuses what speaks against the push, and finds the `changes`."""

    def __init__(self, client: Client, opening: Opening, plan: Path, force: bool) -> None:
        self._client, self._path, instance = client, opening.source.path, opening.read()
        if not isinstance(instance, Instance):
            raise InputError("it is no conference", str(self._path))
        self._instance, self._memory = instance, _memory(self._path, client, force)
        # Old places are put back as they were, with all their gaps and clashes.
        old = self._memory.undo.get(digest(plan.read_bytes())) if plan.is_file() else None
        solution = opening.read_plan(instance, plan) if old is None else None
        if solution is not None and (violations := api.check(instance, solution).violations):
            hint = (
                "Only a file that is just as a push saved it undoes that push; this one has been changed or re-saved."
            )
            raise InvalidPlan(violations + [hint] * (BEFORE in plan.name))
        self.event = _with_true_lengths(fetch_event(client), self._memory)
        self._slots = fetch_slots(client, self.event)
        with blame(self._path):
            wanted = dict(old or {}) if solution is None else planned(instance, solution, self.event)
        self._wanted: Places = {code: places for code, places in wanted.items() if code in self.event.talks}
        unknown = [code for code in wanted if code not in self._wanted]
        if solution is not None:
            self._require_fit(unknown)
        if not force:
            self._require_unchanged()
        if solution is not None:
            if not force:
                self._require_room()
            self._say_what_is_left_out(solution, unknown)
        self.changes = changes(self.event, self._slots, self._wanted)

    def _refusal(self, lead: str, lines: list[str], advice: str) -> InputError:
        return InputError(_list(f"nothing was sent, as {lead}", lines, advice), str(self._client.address))

    def _require_unchanged(self) -> None:
        if others := self._memory.changes_by_others(self.event, self._slots, self._wanted):
            advice = "Pull again, with --plan for solve's --initial; or overwrite that with --force."
            raise self._refusal("the schedule has been changed since the pull", others, advice)

    def _require_fit(self, unknown: list[str]) -> None:
        event, talks = self.event, talks_of(self._instance)
        if not self._wanted:
            raise InputError("none of its sessions has the code of one of the event's talks", str(self._path))
        deleted = [f"{code} is no longer in pretalx" for code in unknown if code in (self._memory.places or ())]
        if found := [*deleted, *misfits(event, self._slots, {code: talks[code] for code in self._wanted})]:
            raise self._refusal("the input does not fit pretalx", found, "Make the two agree, or pull again.")

    def _require_room(self) -> None:
        if found := list(collisions(self.event, self._slots, self._wanted)):
            advice = "Change that in pretalx and pull again, or give --force."
            raise self._refusal("pretalx has more than the input knows of", found, advice)

    def _say_what_is_left_out(self, solution: Solution, unknown: list[str]) -> None:
        event, talks = self.event, talks_of(self._instance)
        if names := listing(talks[code][0].name or code for code in unknown):
            log.warning("no code of pretalx's: %s; fill in the column Code, or if they are new, add them there", names)
        if breaks := breaks_lacking(self._instance, solution, event, self._slots):
            log.warning("breaks cannot be sent, so add or move these in pretalx by hand: %s", listing(breaks))
        if new := [code for code, own in event.talks.items() if own.state in ACCEPTED and code not in self._wanted]:
            log.warning("not in the input, and so left as they are: %s", listing(map(event.title, new)))

    @property
    def is_needed(self) -> bool:
        return bool(self.changes or self._memory.lengths)

    def _write_down(self) -> Path:
        """The old places, unless an interrupted push has saved them; and where talks may be from now on."""
        memory = self._memory
        if not memory.saved_as:
            path, old = free_name(self._path.with_name(f"{self._path.stem}{BEFORE}.csv")), places_of(self._slots)
            data = dump_places(self._instance, old, self.event, path)
            write_atomically(path, data)
            memory.see(self._slots)
            memory.undo[digest(data)], memory.saved_as = {code: old.get(code, []) for code in self._wanted}, path.name
        for code, places in self._wanted.items():
            memory.under_way[code] = list(dict.fromkeys([*memory.under_way.get(code, ()), *places]))
        memory.save()
        return self._path.with_name(memory.saved_as)

    def send(self) -> Path:
        """Returns the plan that undoes it."""
        client, event = self._client, self.event
        if fetch_slots(client, event) != self._slots:
            raise InputError("nothing was sent, as the schedule has been changed just now", str(client.address))
        undo = self._write_down()
        log.info("the old places are saved as %s", undo)
        try:
            Sender(client, event, self._memory, self._wanted).send()
            self._slots = fetch_slots(client, event)
        except (InputError, KeyboardInterrupt) as error:
            if not isinstance(error, Forbidden):
                advice = f"the same command finishes it, and pushing {undo} undoes it"
                log.warning("the push has not ended, so release nothing yet; %s", advice)
            raise
        if left := [change.in_words(event) for change in changes(event, self._slots, self._wanted)]:
            advice = f"Try the same command again, or do that by hand. Pushing {undo} undoes the rest."
            raise InputError(
                _list("read back, the schedule is not as planned; left to do", left, advice), str(client.address)
            )
        self.finish()
        return undo

    def finish(self) -> None:
        """What others have changed meanwhile, beside the plan, has to stop the next push too."""
        memory = self._memory
        if memory.places is None:
            memory.see(self._slots)
        now = places_of(self._slots)
        memory.places = (memory.places or {}) | {code: now.get(code, []) for code in self._wanted}
        memory.saved_as, memory.under_way = "", {}
        memory.save()
