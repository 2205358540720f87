"""Compiled annealing over starts and rooms, with attendance kept up at every move."""
