"""The plain-text formats of the public data sets: Toronto, and its two offspring: Politecnico and `.in`."""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from cpsched.core.errors import InputError
from cpsched.core.words import is_digits, shown
from cpsched.exam.instance import Instance
from cpsched.exam.people import Student
from cpsched.exam.records import Exam
from cpsched.reading.files.unpacking import unpacked_name
from cpsched.reading.source import Source

SUFFIXES = (".stu", ".crs", ".exm", ".slo", ".in")


class Line(NamedTuple):
    number: int
    words: list[str]


def _lines(source: Source) -> list[Line]:
    text = re.sub("[,;\u200b\ufeff]", " ", source.text)
    return [Line(number, words) for number, line in enumerate(text.split("\n"), 1) if (words := line.split())]


def _number(source: Source, line: int, word: str, what: str) -> int:
    if not is_digits(word):
        raise source.error(f"expected {what}, a whole number, and found {shown(word)}", f"line {line}")
    return int(word)


def _pair(source: Source, line: Line, form: str) -> list[str]:
    if len(line.words) != 2:
        raise source.error(f"expected `{form}`, found {shown(' '.join(line.words))}", f"line {line.number}")
    return line.words


def _sibling(source: Source, suffix: str) -> Source | None:
    if source.suffix == suffix:
        return source
    stem = unpacked_name(source.path).stem
    paths = (source.path.with_name(stem + ending) for ending in (suffix, suffix.upper(), suffix + ".gz"))
    return next((source.open(path) for path in paths if path.is_file()), None)


def _needed(source: Source, suffix: str) -> Source:
    if other := _sibling(source, suffix):
        return other
    raise source.error(f"the file {source.path.stem}{suffix} that goes with it is missing")


class _Catalogue:
    """The exams that a file declares, each with the size that it claims."""

    def __init__(self, source: Source, lines: list[Line]) -> None:
        self.source = source
        self.sizes: dict[str, tuple[int, int]] = {}
        for line in lines:
            exam, size = _pair(source, line, "exam size")
            name = str(_number(source, line.number, exam, "an exam"))
            self.sizes[name] = (_number(source, line.number, size, "a size"), line.number)

    def exam(self, source: Source, line: int, word: str) -> str:
        name = str(_number(source, line, word, "an exam"))
        if name not in self.sizes:
            raise source.error(
                f"there is no exam {word} in the list of exams in {self.source.path.name}", f"line {line}"
            )
        return name

    def instance(self, students: list[Student], slots: int, enrolments: Source) -> Instance:
        instance = Instance(exams=map(Exam, self.sizes), students=students, slots=slots)
        for name, (size, line) in self.sizes.items():
            if instance.sizes[name] < size:
                cause = f"exam {name} has {size} students, but {enrolments.path.name} lists {instance.sizes[name]}"
                raise self.source.error(f"{cause}: is that file cut off?", f"line {line}")
        return instance


def _enrolled(source: Source, lines: list[Line], catalogue: _Catalogue) -> list[Student]:
    exams = defaultdict(list)
    for line in lines:
        student, exam = _pair(source, line, "student exam")
        exams[student.lower()].append(catalogue.exam(source, line.number, exam))
    return [Student(name, own) for name, own in exams.items()]


def _read_in(source: Source, slots: int | None) -> Instance:
    lines = _lines(source)
    if not lines or len(lines[0].words) != 3:
        raise source.error("expected `exams students slots`", f"line {lines[0].number if lines else 1}")
    exams, _, declared = (_number(source, lines[0].number, word, "a count") for word in lines[0].words)
    if len(lines) <= exams:
        raise source.error(f"the file ends before its {exams} exams do: is it cut off?", f"line {lines[-1].number}")
    catalogue = _Catalogue(source, lines[1 : exams + 1])
    return catalogue.instance(_enrolled(source, lines[exams + 1 :], catalogue), slots or declared, source)


def _read_politecnico(source: Source, students: Source, lines: list[Line], slots: int | None) -> Instance:
    exams = _needed(source, ".exm")
    if slots is None:
        count = _needed(source, ".slo")
        slots = _number(count, 1, count.text.strip(), "the number of slots")
    catalogue = _Catalogue(exams, _lines(exams))
    return catalogue.instance(_enrolled(students, lines, catalogue), slots, students)


def _read_toronto(source: Source, lines: list[Line], slots: int | None) -> Instance:
    courses = _sibling(source, ".crs")
    catalogue = courses and _Catalogue(courses, _lines(courses))
    names: dict[str, str] = {}  # by spelling
    for number, words in lines:
        for word in words:
            if word not in names:
                exam = catalogue.exam(source, number, word) if catalogue else _number(source, number, word, "an exam")
                names[word] = str(exam)
    if slots is None:
        raise source.error("a Toronto file does not say how many slots there are; give --slots N")
    students = [Student(str(number), map(names.__getitem__, words)) for number, words in lines]
    if catalogue:
        return catalogue.instance(students, slots, source)
    return Instance(exams=map(Exam, sorted(set(names.values()), key=int)), students=students, slots=slots)


def read_instance(source: Source, slots: int | None) -> Instance:
    if source.suffix == ".in":
        return _read_in(source, slots)
    students = _needed(source, ".stu") if source.suffix in SUFFIXES else source
    lines = _lines(students)
    paired = lines and len(lines[0].words) == 2 and re.fullmatch(r"[a-z]+\d+", lines[0].words[0], re.IGNORECASE)
    if paired or source.suffix in (".exm", ".slo"):
        return _read_politecnico(source, students, lines, slots)
    if not lines:
        raise students.error("the file is empty")
    return _read_toronto(students, lines, slots)


def dump_instance(instance: Instance, path: Path) -> dict[Path, bytes]:
    """As `.in`, or as the three Politecnico files. Exams are numbered in order."""
    number = {exam.name: n for n, exam in enumerate(instance.exams, 1)}
    exams = "".join(f"{n} {instance.sizes[name]}\n" for name, n in number.items())
    enrolments = "".join(f"s{n} {number[e]}\n" for n, student in enumerate(instance.students, 1) for e in student.exams)
    if path.suffix.lower() == ".in":
        return {path: f"{len(number)} {len(instance.students)} {len(instance.slots)}\n{exams}{enrolments}".encode()}
    if path.suffix.lower() != ".stu":
        raise InputError("generated exams need a name that ends in .in, .stu, .csv or .xlsx")
    texts = {path: enrolments, path.with_suffix(".exm"): exams, path.with_suffix(".slo"): f"{len(instance.slots)}\n"}
    return {target: text.encode() for target, text in texts.items()}
