"""The public Python surface: `open`, `compute`, `save` and `Project`."""
