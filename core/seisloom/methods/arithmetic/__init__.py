"""Formulas over volumes and maps."""
