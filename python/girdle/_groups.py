"""One solve for each group of a table, and one table of their results."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from girdle import _native
from girdle._columns import Rows, cells, checked, pick
from girdle._geometry import Shapes
from girdle._messages import InputError
from girdle._request import Request
from girdle._results import columns_of
from girdle._tables import Table, are_values


class Group(NamedTuple):
    """An answer or the reason that there is none, and the group's rows if they are in memory."""

    outcome: _native.Answer | str
    rows: Rows | None


# The columns of the groups' keys, the groups, and the reader's notes.
Solved: TypeAlias = tuple[dict[str, Any], list[Group], list[str]]


def solve_each(request: Request, group_by: Any) -> dict[str, Any]:
    """The columns of the table of results, starting with the groups' keys."""
    table = request.table
    keys, groups, notes = _in_table(request, table, group_by) if table else _in_file(request, group_by)
    columns, last = columns_of([(outcome, request.origin(notes, rows)) for outcome, rows in groups])
    columns = {
        f"group_{name}" if name in columns else name: values for name, values in keys.items()
    } | columns
    # A key keeps its name beside these, as programs that group by a column `share` rely on that.
    return columns | {f"fit_{name}" if name in columns else name: values for name, values in last.items()}


def _in_file(request: Request, group_by: Any) -> Solved:
    if are_values(group_by):
        raise InputError("with a file, `group_by` must be the name or the number of one column")
    outcomes, notes = request.run(_native.solve_groups, str(group_by))
    keys = {str(group_by): np.array([name for name, _ in outcomes], dtype=object)}
    return keys, [Group(outcome, None) for _, outcome in outcomes], notes


def _in_table(request: Request, table: Table, group_by: Any) -> Solved:
    """The reader is given each group's number, so that the keys keep their types."""
    keys = _keys(table, group_by)
    codes, firsts = _numbered(list(keys.values()))
    column = table.add("group_by", codes)
    outcomes, notes = request.run(_native.solve_groups, column, also_needed=len(table.columns) - 1)
    found, empty = dict(outcomes), "no facilities: every row of the group was left out"
    members = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    groups = [Group(found.get(str(code), empty), rows) for code, rows in enumerate(members)]
    return {name: pick(values, firsts) for name, values in keys.items()}, groups, notes


def _keys(table: Table, group_by: Any) -> dict[str, Any]:
    """The columns that tell the groups apart. A list names columns, unless it could only be values."""
    is_list = isinstance(group_by, list | tuple)
    is_names = is_list and (len(group_by) != table.length or all(each in table.names for each in group_by))
    if are_values(group_by) and not is_names:
        values, name = checked(group_by, "group_by"), getattr(group_by, "name", None)
        table.check_fit("group_by", values)
        return {"group" if name is None else str(name): values}
    columns = [_find(table, str(label)) for label in (group_by if is_list else [group_by])]
    if not columns:
        raise InputError("`group_by` names no column")
    if any(isinstance(table.columns[each], Shapes) for each in columns):
        raise InputError("`group_by` names the geometry")
    return {table.names[each] if table.names else str(each + 1): table.columns[each] for each in columns}


def _find(table: Table, label: str) -> int:
    found = [column for column, name in enumerate(table.names) if name == label] or [
        column for column, name in enumerate(table.names) if name.strip().lower() == label.strip().lower()
    ]
    if len(found) > 1:
        raise InputError(f"group_by={label!r}: several columns have that name; pass a number")
    if found:
        return found[0]
    if label.isdecimal() and 1 <= int(label) <= len(table.columns):
        return int(label) - 1
    raise InputError(f"group_by={label!r}: there is no such column; the columns are {table.names}")


def _numbered(keys: list[Any]) -> tuple[Rows, Rows]:
    """The number of each row's group in order of first appearance, and the first row of each group."""
    columns = []
    for values in map(cells, keys):
        # No NaN equals another, but missing keys make one group.
        columns.append(
            values if isinstance(values, list) else np.unique(values, return_inverse=True)[1].tolist()
        )
    numbers: dict[Any, int] = {}
    rows = columns[0] if len(columns) == 1 else zip(*columns, strict=True)
    codes = np.array([numbers.setdefault(key, len(numbers)) for key in rows], dtype=np.intp)
    return codes, np.unique(codes, return_index=True)[1]
