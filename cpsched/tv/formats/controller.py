"""The instructions for a program that switches the screens: as JSON, and as an XMLTV guide of the screens."""

from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from attrs import evolve

from cpsched.core.clock import zone
from cpsched.core.errors import InputError
from cpsched.core.plan import Output
from cpsched.core.words import tidy
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.instructions import Instruction, instructions
from cpsched.tv.views.words import channel_with_number


def _entry(instance: Instance, own: Instruction) -> dict[str, Any]:
    start, end = (moment.isoformat() for moment in map(instance.moment, (own.start, own.end)) if moment)
    programme = instance.guide[own.showing.key].programme if own.showing else None
    return {
        "start": start,
        "end": end,
        "screen": own.screen,
        "screen_name": instance.screen_label(own.screen),
        "do": own.action,
        "channel_id": own.channel and own.channel.id,
        "channel": own.channel and own.channel.label,
        "number": (own.channel and own.channel.dial) or None,
        "title": programme and programme.full_title,
        "note": own.note or None,
    }


def as_json(instance: Instance, solution: Solution) -> dict[str, Any]:
    """Nothing for a guide whose times are no moments."""
    if not (instance.midnight and instance.zone_name):
        return {}
    return {
        "date": str(instance.midnight.date()),
        "timezone": instance.zone_name,
        "instructions": [_entry(instance, own) for own in instructions(instance, solution)],
    }


def require_format(instance: Instance, output: Output) -> None:
    if output.suffix == ".xml" and not (instance.zone_name or (instance.midnight and output.timezone)):
        lacking = "--timezone" if instance.midnight else "--date and --timezone"
        raise InputError(f"XMLTV needs dates and a time zone; give {lacking}", str(output.path))


def _add(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = tidy(text)


def _describe(element: Element, instance: Instance, own: Instruction) -> None:
    source = channel_with_number(own.channel) if own.channel else "Off"
    if own.showing is None:
        _add(element, "title", source)
        _add(element, "desc", f"{own.note[0].upper()}{own.note[1:]}.")
        return
    programme = instance.guide[own.showing.key].programme
    _add(element, "title", programme.label)
    if programme.particulars:
        _add(element, "sub-title", programme.particulars)
    _add(element, "desc", f"On {source}.")
    for genre in programme.genres if programme.in_runs else ():
        _add(element, "category", genre)


def as_xmltv(instance: Instance, solution: Solution, output: Output) -> bytes:
    root = Element("tv", {"generator-info-name": "cpsched"})
    for number in range(1, len(instance.screens) + 1):
        _add(SubElement(root, "channel", id=f"screen-{number}.cpsched"), "display-name", instance.screen_label(number))
    if instance.midnight and not instance.zone_name:
        instance = evolve(instance, midnight=instance.midnight.replace(tzinfo=zone(output.timezone or "")))
    for own in sorted(instructions(instance, solution), key=lambda own: own.screen):
        if own.start < own.end:
            start, stop = (f"{instance.moment(minute):%Y%m%d%H%M%S %z}" for minute in (own.start, own.end))
            element = SubElement(root, "programme", start=start, stop=stop, channel=f"screen-{own.screen}.cpsched")
            _describe(element, instance, own)
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"
