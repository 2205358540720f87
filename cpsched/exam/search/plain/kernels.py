"""The same loop as with `Rules` and `Halls`, but with a cache of its own."""

from cpsched.exam.search import kernels
from cpsched.solving.jit import cached_beside

anneal = cached_beside(kernels.anneal, __file__)
