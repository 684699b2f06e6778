"""The cube in 3-D, as the window and saved pictures both draw it. All places are in array indices."""
