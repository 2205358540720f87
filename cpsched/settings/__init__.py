"""The options of reading and of the rules: which there are, and the file that remembers them."""
