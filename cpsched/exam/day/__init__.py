"""The exam day in plain code: how long students stay, who sits apart, and who invigilates."""
