"""Kernels for tidy rooms. They compile apart, as only an instance with splits needs them."""
