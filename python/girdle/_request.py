"""A call's arguments as a request to the command."""

import os
from collections.abc import Callable
from typing import Any, TypeVar

from girdle import _native
from girdle._columns import Rows
from girdle._fit import Fit, Origin
from girdle._messages import InputError, warn, with_labels
from girdle._options import as_flags
from girdle._progress import Display
from girdle._shapes import OBSTACLE_KEYWORDS, shapes_of
from girdle._tables import COLUMN_KEYWORDS, Table, are_values, is_path, table_of

Result = TypeVar("Result")

SHAPE_KEYWORDS = ("existing", "overlay", *OBSTACLE_KEYWORDS)

if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_native.close_pools)


class Request:
    """Flags for the command's parser, and the table or the file that they are about."""

    def __init__(self, command: str, data: Any, options: dict[str, Any]) -> None:
        wish = options.pop("progress", None)
        self.display = Display(wish) if wish else None
        self.shapes = {keyword: shapes_of(keyword, options.pop(keyword, None)) for keyword in SHAPE_KEYWORDS}
        self.file: str | None = None
        self.table: Table | None = None
        if is_path(data):
            for keyword in COLUMN_KEYWORDS:
                if are_values(options.get(keyword)):
                    raise InputError(f"with a file, `{keyword}` must be the name or the number of a column")
            path = os.fsdecode(data)
            self.file = os.path.abspath(path)
        else:
            path, self.table = os.devnull, table_of(data, options)
        shapes = [f"--{keyword}={name}" for keyword, own in self.shapes.items() for name in own.names]
        self.arguments = [command, *as_flags(options), *shapes, "--", path]

    def run(self, call: Callable[..., Result], *more: str, also_needed: int | None = None) -> Result:
        try:
            packed = self.table and self.table.packed(self.arguments, also_needed)
            return call(
                self.arguments,
                packed,
                {name: text for own in self.shapes.values() for name, text in own.geometries.items()},
                *more,
                lambda text: warn(self._adapted(text)),
                self.display,
            )
        except InputError as error:
            error.args = (self._adapted(str(error)),)
            raise
        finally:
            if self.display:
                self.display.clear()

    def fit(self) -> Fit:
        answer, notes = self.run(_native.solve)
        return Fit(answer, self.origin(notes, self.table.length if self.table else None))

    def origin(self, notes: list[str], rows: int | Rows | None) -> Origin:
        files = tuple(file for own in self.shapes.values() for file in own.files)
        return Origin(self.arguments, notes, rows, self.file, files)

    def _adapted(self, message: str) -> str:
        """Say what the reader cannot know: how the data was passed, and what its rows are called."""
        if self.table and self.table.is_lean:
            message = message.replace('pass lat="lon", lon="lat"', "pass the latitudes first")
        index = self.table and self.table.index
        return message if index is None else with_labels(message, index)
