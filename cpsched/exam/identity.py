"""The UIDs under which exams are published."""

from cpsched.core.identity import Tag, tags_for, uid_of
from cpsched.exam.instance import Instance, Solution


def has_dates(instance: Instance) -> bool:
    """Without them, nothing is published under a UID."""
    return all(slot.start for slot in instance.slots)


def tags(instance: Instance, solution: Solution) -> dict[str, Tag]:
    first_day = instance.slots[0].when[:10]
    return tags_for({name: uid_of(("exam", instance.name, first_day, name)) for name in instance.exam}, solution.tags)


def version_2_tag(instance: Instance, name: str) -> Tag:
    """Exams of one name, in one month, shared it."""
    return Tag(uid_of(f"exams {instance.slots[0].when[:7]}:{name}"))
