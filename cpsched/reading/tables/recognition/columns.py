"""The resolver's first half: from all that the rules propose, one role for each column."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from cpsched.core.words import count
from cpsched.reading.tables.cells import DITTO
from cpsched.reading.tables.choices import IGNORE, find_columns
from cpsched.reading.tables.profile import Column, Frame
from cpsched.reading.tables.recognition.terms import GROUPED, Layout, Proposal, Reading, Setting, Strength, Voice


def users_choice(reading: Reading) -> Iterator[Proposal]:
    frame, columns, words = reading.frame, dict[str, list[Column]](), dict[str, str]()
    for choice in reading.choices:
        found = find_columns(choice.name, frame.header)
        if (role := reading.layout.role_of(choice)) and found and max(found) < len(frame.columns):
            columns.setdefault(role, []).extend(frame.columns[index] for index in found)
            words[role] = choice.role
    for role, own in columns.items():
        yield Proposal(role, dict.fromkeys(own), Strength.CHOSEN, "--column says so", word=words[role])


def known_header(reading: Reading) -> Iterator[Proposal]:
    for name, role in reading.layout.roles.items():
        if role.many:
            patterns = "|".join([*role.headers, *role.loose])
            if own := [column for column in reading.frame.columns if column.is_of_family(patterns)]:
                yield Proposal(name, own, Strength.CLEAR, "its header says so")
            continue
        for column in reading.frame.columns:
            fitting = (at for at, pattern in enumerate([*role.headers, *role.loose]) if column.is_headed(pattern))
            if (place := next(fitting, None)) is None:
                continue
            if place < len(role.headers):
                yield Proposal(name, [column], Strength.CLEAR, "its header says so", rank=(not column.filled, place))
            else:
                yield Proposal(name, [column], Strength.LIKELY, "its header can mean that", rank=(0, place))


def grouped(reading: Reading, role: str) -> Iterator[Proposal]:
    """For rules that find a role's name written only where it changes."""
    frame, columns = reading.frame, reading[role]
    is_blank = [all(not cell or cell in DITTO for cell in cells) for cells in zip(*(c.cells for c in columns))]
    first = is_blank.index(False) if False in is_blank else len(is_blank)
    if numbers := [number for (number, _), blank in zip(frame.body[first:], is_blank[first:]) if blank]:
        rows = f"{count(len(numbers), 'row')} with no {role} (the first is {frame.sheet.place(numbers[0])})"
        evidence, way_out = f"{rows}: filled down from the row above", f"write the {role} out if that is wrong"
        yield Proposal(role, columns, Strength.LIKELY, evidence, manner=GROUPED, voice=Voice.GUESS, way_out=way_out)


def _strongest_first(proposals: Sequence[Proposal], layout: Layout) -> list[Proposal]:
    """The order is total, so that it does not matter in which the rules were asked."""
    place = {role: at for at, role in enumerate([IGNORE, *layout.roles])}

    def order(p: Proposal) -> tuple[object, ...]:
        return -p.strength, place[p.role], not p.denies, p.rank, [column.index for column in p.columns], p.rule

    return sorted(proposals, key=order)


def _winners(proposals: Sequence[Proposal], layout: Layout) -> Iterator[Proposal]:
    """Each proposal in turn gets what stronger ones have left."""
    settled: set[tuple[str, str]] = set()  # roles, each with a manner or none
    taken: set[Column] = set()
    denied: dict[str, set[Column]] = {}
    for proposal in proposals:
        role = proposal.role
        left = [column for column in proposal.columns if column not in taken and column not in denied.get(role, ())]
        if proposal.denies and not proposal.manner:
            denied.setdefault(role, set()).update(left)
            yield proposal
        elif (role, proposal.manner) in settled:
            continue
        elif proposal.manner:
            settled.add((role, proposal.manner))
            yield proposal
        elif left and (len(left) == len(proposal.columns) or role == IGNORE or layout.roles[role].many):
            settled.add((role, ""))
            taken.update(left)
            yield proposal if len(left) == len(proposal.columns) else evolve(proposal, columns=left)


def read_as(frame: Frame, layout: Layout, setting: Setting) -> Reading:
    """Hear the rules round by round. A later round can outweigh an earlier one."""
    reading = Reading(frame, layout, setting)
    for rules in ([users_choice, known_header], *layout.rounds):
        heard = [evolve(p, rule=rule.__name__.strip("_").replace("_", " ")) for rule in rules for p in rule(reading)]
        proposals = _strongest_first([*reading.proposals, *heard], layout)
        reading = Reading(frame, layout, setting, proposals, list(_winners(proposals, layout)))
    return reading


def runner_up(reading: Reading, winner: Proposal) -> Proposal | None:
    """The best other answer to the winner's question."""
    for other in reading.proposals:
        if (other.role, other.manner) != (winner.role, winner.manner):
            continue
        if winner.manner:
            is_rival = other.denies != winner.denies
        elif winner.denies:
            is_rival = not other.denies and other.columns == winner.columns
        else:
            is_rival = not other.denies and set(winner.columns) != set(other.columns)
        if is_rival:
            return other
    return None


def _way_to(reading: Reading, proposal: Proposal) -> str:
    return f"{reading.option(proposal.word or proposal.role, proposal.columns)} {proposal.gloss}".strip()


def _way_out(reading: Reading, winner: Proposal) -> str:
    rival = runner_up(reading, winner)
    if rival and rival.voice == Voice.DOUBT:  # so that it would only raise the next question
        doubts = (p for p in reading.proposals if p.role == winner.role and p.voice == Voice.DOUBT)
        return reading.option(IGNORE, [column for doubt in doubts for column in doubt.columns])
    if rival:
        return _way_to(reading, rival)
    return reading.option(winner.role if winner.denies or winner.manner else IGNORE, winner.columns)


def remark(reading: Reading, winner: Proposal) -> str:
    """What the user is told of a winner that has a voice, with the way to overrule it."""
    if winner.voice == Voice.DOUBT:
        return f"{winner.evidence}; give {_way_to(reading, winner)}, or {_way_out(reading, winner)}"
    return f"{winner.evidence}; {winner.way_out or _way_out(reading, winner) + ' overrules'}"


def voiced(reading: Reading) -> list[Proposal]:
    """The winners that the user hears of. A denial is moot once its columns have found another role."""
    return [
        winner
        for winner in reading.winners
        if winner.voice != Voice.SILENT
        and not (winner.denies and not winner.manner and set(winner.columns).isdisjoint(reading.free))
    ]
