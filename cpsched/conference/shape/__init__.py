"""What makes a programme one that people would publish, as figures in plain code."""
