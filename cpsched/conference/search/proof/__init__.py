"""An upper bound that needs compiled code. It is a package of its own, so the search need not wait for it."""
