"""The published integer programs, written out literally. They share no model code with the package."""
