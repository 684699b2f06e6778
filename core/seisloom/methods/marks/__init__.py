"""Polygons and notes, drawn by hand."""
