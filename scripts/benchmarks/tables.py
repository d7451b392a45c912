"""Markdown tables, and their places in a page."""

import re
import sys
from dataclasses import dataclass, field

Cell = str | float


@dataclass
class Table:
    """Columns of labels, and then columns of figures."""

    labels: list[str]
    figures: list[str]
    rows: list[list[Cell]] = field(default_factory=list)

    def add(self, *cells: Cell) -> None:
        self.rows.append(list(cells))

    def __str__(self) -> str:
        rule = "|" + "---|" * len(self.labels) + "--:|" * len(self.figures)
        rows: list[list[Cell]] = [[*self.labels, *self.figures], *self.rows]
        heading, *body = (f"| {' | '.join(map(show, row))} |" for row in rows)
        return "\n".join([heading, rule, *body, ""])


def show(cell: Cell) -> str:
    """Two decimals below 3, where ratios matter most, and otherwise no more than the noise allows."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, int) or cell >= 30:
        return f"{cell:,.0f}"
    return f"{cell:.{2 if cell < 3 else 1}f}"


def replace_table(page: str, name: str, table: Table) -> str:
    """The page with a new table after the comment that has this name."""
    marker = f"<!-- {name} -->\n\n"
    page, found = re.subn(rf"{marker}(\|.*\n)+", lambda _: f"{marker}{table}", page)
    if found != 1:
        sys.exit(f"the page needs exactly one table after {marker.strip()}")
    return page
