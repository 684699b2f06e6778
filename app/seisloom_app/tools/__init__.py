"""One file for each thing that the mouse can do."""
