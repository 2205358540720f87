"""The tables of an exam office, and the rules by which they are recognised."""
