#!/usr/bin/env python3
"""Open HTML maps and a stereonet in headless Chromium: no errors, no requests, and a reader can use them.

Needs `pip install playwright`, and `chromium` on the PATH.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from readers import NEXT_FRAME, TASKS, picture, require

HOSTILE_NAME = "</script><img src=x onerror=alert(1)><!-- & {{script}}"


@dataclass(frozen=True)
class Case:
    """Facilities in opposite pairs round one in the middle, where the view then starts."""

    name: str
    middle: tuple[float, float]
    others: list[tuple[float, float]]
    options: str
    header: str = "lat,lon"
    existing: str = ""


CASES = [
    Case("yard", (0, 30), [(5e-5, 30), (-5e-5, 30), (0, 30.00004), (0, 29.99996)], "--objective minimax"),
    Case(
        "antimeridian",
        (0, 180),
        [(9, 180), (-9, 180), (0, 168), (0, -168)],
        "--through 2,175 --min-radius 99",
    ),
    Case(
        "pole",
        (-90, 0),
        [(-70, 0), (-70, 90), (-70, 180), (-70, -90)],
        "--objective minimax --max-radius 30deg",
    ),
    Case("point", (0, 10), [(3, 10), (-3, 10), (0, 14), (0, 6)], "--radius 0"),
    Case(
        "arc",
        (0, 180),
        [(1, 180), (-1, 180), (0, 174), (0, -174)],
        "--objective minimax --circle great --max-length 8deg",
    ),
    Case("ring", (0, 10), [(3, 10), (-3, 10), (0, 14), (0, 6)], "--from 3,10 --to 3,10 --bootstrap 40"),
    Case(
        "network",
        (0, 10),
        [(3, 10), (-3, 10), (0, 14), (0, 6)],
        "--circles 2 --circle great --max-length 3deg --within 7deg",
        existing='wkt\n"POLYGON ((9 -1,11 -1,11 1,9 1,9 -1))"\n"LINESTRING (7 2,13 2)"\nPOINT (8 -2)\n',
    ),
    Case(
        "moon", (0, 0), [(20, 0), (-20, 0), (0, 25), (0, -25)], "--sphere-radius 1737km --objective squares"
    ),
]
# The first direction is in the middle of the net, and the last points upwards.
STEREONET = Case(
    "stereonet",
    (90, 0),
    [(60, 2), (31, 0), (0, 357), (59, 181), (29, 178), (-30, 180)],
    "--circle great --objective squares --bootstrap 40",
    header="inc,dec",
)


def write_map(binary: Path, case: Case, directory: Path) -> Path:
    """Solve a case, and return its map."""
    rows = [f"{lat},{lon},other" for lat, lon in case.others]
    table = "\n".join([f"{case.header},name", f"{case.middle[0]},{case.middle[1]},{HOSTILE_NAME}", *rows])
    target = directory / f"{case.name}.html"
    command = [str(binary), "solve", "-", "--quiet", "--map", str(target), *case.options.split()]
    if case.existing:
        shapes = target.with_suffix(".csv")
        shapes.write_text(case.existing)
        command += ["--existing", str(shapes)]
    subprocess.run(command, input=table, text=True, check=True, stdout=subprocess.DEVNULL)
    return target


def find_middle_facility(page: Page, x: float, y: float, reach: int) -> tuple[float, float] | None:
    """Point at places near a pixel, nearest first, until the tooltip names the middle facility."""
    steps = range(-reach, reach + 1, 10)
    for right, down in sorted(((a, b) for a in steps for b in steps), key=lambda step: abs(complex(*step))):
        page.mouse.move(x + right, y + down)
        if page.is_visible("#tooltip") and HOSTILE_NAME in page.inner_text("#tooltip"):
            return x + right, y + down
    return None


def read_result(page: Page) -> None:
    """Look at what the page of one result has beside its drawing."""
    require(page.locator("#histogram rect").count() > 0, "the histogram has no bars")
    require(page.locator("img").count() == 0, "a name became markup")


def use_stereonet(page: Page) -> None:
    """Point at the middle of each kind of symbol, which for an open one is empty."""
    read_result(page)
    require("Axis within" in page.inner_text("aside"), "the confidence region is not described")
    require(page.is_visible("#confidence"), "the confidence region is not drawn")
    for symbol, words in [
        ("#facilities circle", HOSTILE_NAME[:30]),
        ("#upward circle", "declination 180°, inclination -30°"),
        ("#stereonet > g:last-child", "Axis"),
    ]:
        box = page.locator(symbol).first.bounding_box()
        if box is None:
            raise AssertionError(f"{symbol} is not shown")
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        is_told = page.is_visible("#tooltip") and words in page.inner_text("#tooltip")
        require(is_told, f"no tooltip describes {symbol}")
        require(page.locator("img").count() == 0, "a name became markup in the tooltip")
    page.mouse.move(5, 5)
    require(not page.is_visible("#tooltip"), "the tooltip stays when the pointer has left")


def use_globe(page: Page) -> None:
    """Hover, drag and zoom as a reader would."""
    read_result(page)
    first = picture(page)
    box = page.locator("#globe").bounding_box()
    if box is None:
        raise AssertionError("the globe is not shown")

    found = find_middle_facility(page, box["width"] / 2, box["height"] / 2, reach=120)
    if found is None:
        raise AssertionError("no tooltip names the middle facility")
    x, y = found
    if page.locator("dt", has_text="Length").count() > 0:
        require("circle" not in page.inner_text("#tooltip"), "the tooltip of an arc speaks of its circle")
    page.mouse.down()
    page.mouse.move(x, y - 80, steps=4)
    page.mouse.up()
    require(find_middle_facility(page, x, y, reach=0) is None, "dragging left the facility where it was")
    require(
        find_middle_facility(page, x, y - 80, reach=10) is not None, "the facility did not follow the drag"
    )

    page.mouse.move(5, box["height"] - 5)
    require(not page.is_visible("#tooltip"), "the tooltip stays when the pointer has left")
    zooms: dict[str, Callable[[], None]] = {
        "the wheel": lambda: page.mouse.wheel(0, -300),
        "a button": lambda: page.click("#zoom-out"),
        "a key": lambda: page.press("#globe", "+"),
    }
    for name, zoom in zooms.items():
        before = picture(page)
        zoom()
        page.evaluate(NEXT_FRAME)
        require(picture(page) != before, f"{name} does not zoom")
    page.click("#reset")
    require(picture(page) == first, "reset does not restore the first view")


def check(browser: Browser, target: Path, use: Callable[[Page], None]) -> list[str]:
    """What is wrong with one map."""
    faults: list[str] = []
    page = browser.new_page(viewport={"width": 1200, "height": 800}, offline=True, has_touch=True)
    page.on("console", lambda message: faults.append(f"console: {message.text}"))
    page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
    page.on("dialog", lambda dialog: faults.append(f"dialog: {dialog.message}"))
    requests: list[str] = []
    page.on("request", lambda request: requests.append(request.url))
    try:
        page.goto(target.as_uri())
        require("proven optimal" in page.inner_text("aside"), "the result is not shown")
        use(page)
    except AssertionError as fault:
        faults.append(str(fault))
    page.close()
    return faults + [f"request: {url}" for url in requests if url != target.as_uri()]


def main() -> int:
    """Check every case."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the girdle program")
    binary = parser.parse_args().binary.resolve()
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        parser.error("chromium is not on the PATH")
    faults = {}
    with tempfile.TemporaryDirectory() as directory, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for case in [*CASES, STEREONET]:
            use = use_stereonet if case is STEREONET else use_globe
            faults[case.name] = check(browser, write_map(binary, case, Path(directory)), use)
        for task, table, line in TASKS:
            target = Path(directory) / f"{task.__name__}.html"
            command = [str(binary), *line.split(), "-", "--quiet", "--map", str(target)]
            subprocess.run(command, input=table, text=True, check=True, stdout=subprocess.DEVNULL)
            faults[task.__name__] = check(browser, target, task)
    for name, own in faults.items():
        print(f"{name}: {'; '.join(own) or 'ok'}")
    return int(any(faults.values()))


if __name__ == "__main__":
    sys.exit(main())
