"""Sets of bundles that all share students with each other. Sets are the bits of a number."""

from collections.abc import Iterator, Sequence


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def cover(neighbours: Sequence[int], bundles: Sequence[int]) -> Iterator[list[int]]:
    """Maximal cliques among these bundles that between them hold every edge."""
    inside = sum(1 << bundle for bundle in bundles)
    uncovered = {bundle: neighbours[bundle] & inside for bundle in bundles}
    for bundle in bundles:
        while uncovered[bundle]:
            clique, candidates = [bundle], neighbours[bundle] & inside
            while candidates:
                clique.append((candidates & uncovered[bundle] or candidates).bit_length() - 1)
                candidates &= neighbours[clique[-1]]
            bits = sum(1 << member for member in clique)
            for member in clique:
                uncovered[member] &= ~bits
            yield clique


def grow(neighbours: Sequence[int], bundle: int) -> list[int]:
    """A large clique around a bundle: it always adds the bundle that leaves the most candidates."""
    clique, candidates = [bundle], neighbours[bundle]
    while candidates:
        _, best = max(((candidates & neighbours[other]).bit_count(), other) for other in members(candidates))
        clique.append(best)
        candidates &= neighbours[best]
    return clique
