"""The exam ILP, with seats, allowed slots and a daily limit."""

from collections import Counter
from itertools import permutations

from benchmarks.ilp.mip import Answer, Program
from cpsched.exam import Instance


def solve_ilp(instance: Instance, seconds: float) -> Answer:
    m, slots = Program(seconds), range(1, len(instance.slots) + 1)
    n = Counter(pair for student in instance.students for pair in permutations(student.exams, 2))
    X = {(exam.name, k): m.binary() for exam in instance.exams for k in slots}
    Y = {(i, j, d): m.binary() for i, j in n for d in range(1, 6)}
    for i, j in n:
        for k in slots:
            m.add(X[i, k] + X[j, k] <= 1)  # 1
            for d in range(1, 6):
                if k + d in slots:
                    m.add(X[i, k] + X[j, k + d] <= Y[i, j, d] + 1)  # 3
    for exam in instance.exams:
        m.add(m.sum(X[exam.name, k] for k in slots) == 1)  # 2
        if exam.allowed is not None:
            m.add(m.sum(X[exam.name, k] for k in exam.allowed) == 1)

    size = Counter(exam for student in instance.students for exam in student.exams)
    for k, slot in zip(slots, instance.slots):
        if slot.seats is not None:
            m.add(m.sum(students * X[i, k] for i, students in size.items()) <= slot.seats)
    for day in {slot.day for slot in instance.slots} if instance.max_per_day else ():
        today = [k for k, slot in zip(slots, instance.slots) if slot.day == day]
        for student in instance.students:
            m.add(m.sum(X[i, k] for i in student.exams for k in today) <= instance.max_per_day)

    answer = m.maximise(-m.sum(2 ** (5 - d) * n[i, j] * y for (i, j, d), y in Y.items()))  # 4
    return answer._replace(values=tuple(0 - value for value in answer.values))
