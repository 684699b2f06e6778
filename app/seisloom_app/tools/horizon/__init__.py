"""The tools that pick and correct horizons."""
