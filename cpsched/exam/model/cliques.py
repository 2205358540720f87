"""Sets of exams that all share students with each other. Sets are the bits of a number."""

from collections.abc import Iterator, Sequence


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def cover(neighbours: Sequence[int], exams: Sequence[int]) -> Iterator[list[int]]:
    """Maximal cliques among these exams that between them hold every edge."""
    inside = sum(1 << exam for exam in exams)
    uncovered = {exam: neighbours[exam] & inside for exam in exams}
    for exam in exams:
        while uncovered[exam]:
            clique, candidates = [exam], neighbours[exam] & inside
            while candidates:
                clique.append((candidates & uncovered[exam] or candidates).bit_length() - 1)
                candidates &= neighbours[clique[-1]]
            bits = sum(1 << member for member in clique)
            for member in clique:
                uncovered[member] &= ~bits
            yield clique


def grow(neighbours: Sequence[int], exam: int) -> list[int]:
    """A large clique around an exam: it always adds the exam that leaves the most candidates."""
    clique, candidates = [exam], neighbours[exam]
    while candidates:
        _, best = max(((candidates & neighbours[other]).bit_count(), other) for other in members(candidates))
        clique.append(best)
        candidates &= neighbours[best]
    return clique
