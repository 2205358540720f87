"""Lower bounds that need compiled code. They are a package of their own, so the search need not wait for them."""
