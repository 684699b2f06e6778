"""Undo and redo."""

from seisloom.project import Export, Figure, Recipe


class History:
    """The recipes before this one, and those that were undone. The last of each list is the nearest."""

    def __init__(self) -> None:
        self.done: list[Recipe] = []
        self.undone: list[Recipe] = []

    def remember(self, recipe: Recipe) -> None:
        self.done, self.undone = [*self.done, recipe], []

    def back(self, now: Recipe) -> Recipe:
        self.undone.append(now)
        return self.done.pop()

    def forward(self, now: Recipe) -> Recipe:
        self.done.append(now)
        return self.undone.pop()

    def keep_output(self, record: Export | Figure) -> None:
        """A file that was written stays written, whatever is undone."""
        for recipes in (self.done, self.undone):
            recipes[:] = [
                each if any(s.path == record.path for s in each.sources) else each.with_outputs([*each.outputs, record])
                for each in recipes
            ]
