"""Errors and warnings. Their words are the command's, with keywords in place of its flags."""

import os
import re
import sys
import warnings
from keyword import iskeyword
from types import FrameType
from typing import Any

from girdle import _native


def keyword_of(flag: str) -> str:
    """`max-length` is `max_length`, and `from` is `from_`."""
    return flag.replace("-", "_") + ("_" if iskeyword(flag) else "")


FLAGS = {
    keyword_of(flag["name"]): flag
    for command in ["batch", "sweep", "evaluate", "solve"]
    for flag in _native.flags(command)
}

# Users' own text stands in quotes, and is matched so that it is passed over.
QUOTED = r'"[^"\n]*"'
FLAG = re.compile(
    rf"{QUOTED}|(?<![^\s`])--(?P<name>[a-z][a-z-]*)"
    rf"(?: (?!--)(?P<word>{QUOTED}|\S+?)(?=[,:;`]?(?:\s|$)))?(?P<before_flag>(?= --))?"
)
ROW = re.compile(rf"{QUOTED}|\brow (?P<number>\d+)")
ADVICE = re.compile(r"(\bpass|\bor|\n |--(?:lat|trend|strike|dip-direction|dec) .+|\bwith) $")


class InputError(ValueError):
    """The data or an option cannot be used. The message names the place and the cause."""

    __module__ = "girdle"


class InputWarning(UserWarning):
    """A guess about the input may be wrong, or the answer may mislead. The message says how to settle it."""

    __module__ = "girdle"


def refusal(message: str) -> InputError:
    return InputError(reworded(message))


def warn(message: str) -> None:
    """Warn at the line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(reworded(message), InputWarning, stacklevel=level)


def reworded(message: str) -> str:
    """`pass --angle-unit rad` becomes `pass angle_unit="rad"`."""
    return FLAG.sub(_as_keyword, message)


def _as_keyword(match: re.Match[str]) -> str:
    keyword, word = keyword_of(match["name"] or ""), match["word"]
    if keyword not in FLAGS:
        return match[0]
    flag, rest = FLAGS[keyword], f" {word}" if word else ""
    if flag["value"] is None:
        return f"{keyword}=True{rest}"
    is_column = flag["value"] == "COL" and ADVICE.search(match.string, 0, match.start())
    if not word or not (
        word in [*flag["choices"], "none", "space", "segment"]
        or re.match(r'"|-?\d|[A-Z]+:', word)
        or (is_column and word not in ["and", "or", "with", "if", "to"])
    ):
        return f"`{keyword}`{rest}"
    value = word if re.fullmatch(rf"{QUOTED}|[\d.]+", word) else f'"{word}"'
    return f"{keyword}={value}{'' if match['before_flag'] is None else ','}"


def with_labels(message: str, index: Any) -> str:
    """Add the label in a pandas index to each row's number, where the two differ."""

    def labelled(match: re.Match[str]) -> str:
        number = int(match["number"] or -1)
        labels = index[number : number + 1].tolist() if number >= 0 else []
        return f"{match[0]} (index {labels[0]!r})" if labels and repr(labels[0]) != str(number) else match[0]

    return ROW.sub(labelled, message)
