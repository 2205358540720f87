"""The reference ILPs, and the harness that holds cpsched against them and against public results."""
