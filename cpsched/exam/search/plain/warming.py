"""Has the kernels of this package compiled, or loaded."""

from cpsched.exam.instance import Instance
from cpsched.exam.records import Exam
from cpsched.exam.search.annealer import start_on


def warm_up() -> None:
    start_on(Instance(exams=[Exam("")], students=[], slots=1))
