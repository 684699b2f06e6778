"""The tools that pick and correct faults."""
