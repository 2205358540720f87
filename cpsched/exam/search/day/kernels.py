"""The same loop as without a `Day`, but with a cache of its own."""

from cpsched.exam.search import kernels
from cpsched.solving.jit import cached_beside

anneal = cached_beside(kernels.anneal, __file__)
