"""The rules as the manual states them. A judge reads only the fields of an instance, and calls no code of the package.

Each `judge(instance, solution)` gives the objective, or None if a rule is broken.
"""
