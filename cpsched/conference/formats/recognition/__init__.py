"""The tables of a conference, and the rules by which they are recognised."""
