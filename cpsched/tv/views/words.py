"""Programmes, channels and instructions as the staff read them."""

from cpsched.tv.check import Day
from cpsched.tv.instance import Instance
from cpsched.tv.instructions import Instruction
from cpsched.tv.missed import Miss
from cpsched.tv.records import Channel, Showing
from cpsched.tv.score import cuts


def channel_with_number(channel: Channel) -> str:
    return f"{channel.label} ({channel.number})" if channel.number else channel.label


def extent(instance: Instance, showing: Showing) -> str:
    """Empty for all of a programme."""
    programme = instance.guide[showing.key].programme
    if cuts(instance.view_of(showing), showing):
        return "in part"
    return "until closing" if showing.end < programme.end else "from opening" if showing.start > programme.start else ""


def title(instance: Instance, showing: Showing) -> str:
    name, part = instance.guide[showing.key].programme.full_title, extent(instance, showing)
    return f"{name} ({part})" if part else name


def what_is_on(instruction: Instruction) -> str:
    """The programme; or in a gap, why the screen is as it is."""
    if instruction.showing:
        return title(instruction.day.instance, instruction.showing)
    return f"({instruction.note})"


def order(instruction: Instruction) -> str:
    """Such as `switch to Arena (401)`."""
    if instruction.channel is None:
        return "off"
    return f"{'stay on' if instruction.action == 'stay' else 'switch to'} {channel_with_number(instruction.channel)}"


def period(day: Day, start: int, end: int) -> str:
    times = day.instance.period(start, end) if start < end else day.instance.clock(start)
    return f"{day.name} {times}".strip()


def miss_in_parts(miss: Miss) -> dict[str, str | int]:
    channel, programme = miss.day.instance.guide[miss.key]
    return {
        "when": period(miss.day, programme.start, programme.end),
        "programme": programme.full_title,
        "channel": channel_with_number(channel),
        "score": miss.score,
        "reason": miss.reason,
    }
