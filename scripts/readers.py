"""What readers do with a page, for check_html.py. Each task has the facilities and the command that make its page."""

from collections.abc import Callable

from playwright.sync_api import Page

NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
# The pixels of the globe at which the tooltip starts with a name. Moving the real pointer to each would take minutes.
PIXELS_OF = """([name, step, [left, top, right, bottom]]) => {
  const [globe, tooltip, found] = [document.getElementById("globe"), document.getElementById("tooltip"), []];
  for (let clientX = left; clientX <= right; clientX += step) {
    for (let clientY = top; clientY <= bottom; clientY += step) {
      globe.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY, pointerType: "mouse" }));
      if (!tooltip.hidden && tooltip.textContent.startsWith(name)) found.push([clientX, clientY]);
    }
  }
  return found;
}"""

# The suburbs lie under the city's dot, and two wells are at one place.
WORLD = """name,lat,lon,weight
City,31,121,1000
Eastside,31,121.4,30
Westside,31.3,120.7,30
Málaga,37,-4,200
Delta,19,73,900
Hamlet,55,83,1
Well one,45,60,50
Well two,45,60,50
Cape,-34,18,100
Lima,-12,-77,100
"""
ARCTIC = "name,lat,lon\n" + "".join(f"Post {lon},80,{lon}\n" for lon in range(-135, 181, 45))
BEDS = "name,strike,dip\nfirst,10,20\ntwin,10,20\nthird,80,60\nfourth,200,45\nfifth,300,70\n"
ROWS = "name,lat,lon,weight\nA,0,0,10\nB,0,2,9\nX,5,8,11\nY,5,14,12\n"


def require(condition: bool, complaint: str) -> None:
    """Fail the current case unless the condition holds."""
    if not condition:
        raise AssertionError(complaint)


def picture(page: Page) -> str:
    """What the canvas shows once pending drawing is done."""
    page.evaluate(NEXT_FRAME)
    return str(page.evaluate("document.getElementById('globe').toDataURL()"))


def locate(page: Page, name: str) -> tuple[int, int]:
    """The middle of a facility's dot."""
    near = page.evaluate(PIXELS_OF, [name, 8, [0, 0, 780, 800]])
    require(bool(near), f"no pixel gives {name}")
    x, y = near[0]
    pixels = page.evaluate(PIXELS_OF, [name, 1, [x - 30, y - 30, x + 30, y + 30]])
    xs, ys = zip(*pixels, strict=True)
    return (min(xs) + max(xs)) // 2, (min(ys) + max(ys)) // 2


def told(page: Page) -> list[str]:
    """The lines of the tooltip."""
    return page.inner_text("#tooltip").splitlines() if page.is_visible("#tooltip") else [""]


def dot_area(page: Page, name: str, x: int, y: int) -> int:
    """In pixels, with the leeway round it."""
    return len(page.evaluate(PIXELS_OF, [name, 1, [x - 16, y - 16, x + 16, y + 16]]))


def zoom_in_on(page: Page, name: str) -> None:
    x, y = locate(page, name)
    area = dot_area(page, name, x, y)
    page.mouse.move(x, y)
    for _ in range(6):
        page.mouse.wheel(0, -100)
        page.evaluate(NEXT_FRAME)
    # The pointer may have been a pixel off, which is five pixels now.
    now = locate(page, name)
    require(abs(now[0] - x) <= 7 and abs(now[1] - y) <= 7, f"{name} slid from {x, y} to {now}")
    require(dot_area(page, name, *now) > 1.2 * area, f"{name} stays a speck")
    page.click("#reset")


def point_at_the_world(page: Page) -> None:
    x, y = locate(page, "City")
    require(
        len(page.evaluate(PIXELS_OF, ["City", 1, [x - 4, y - 4, x + 4, y + 4]])) == 81,
        "a suburb hides its city",
    )
    page.mouse.move(x, y)
    require(
        told(page)[1].startswith("Served") and "Eastside (row 3)" in told(page),
        f"the city reads {told(page)}",
    )
    page.mouse.move(*locate(page, "Well"))
    require(
        told(page)[1].startswith("Not served") and "Well two (row 9)" in told(page),
        f"wells read {told(page)}",
    )
    for name in ["Málaga", "Hamlet"]:
        zoom_in_on(page, name)


def zoom_past_the_pole(page: Page) -> None:
    for name in ["Post 135", "Post 0"]:
        zoom_in_on(page, name)


def tap_unsteadily(page: Page) -> None:
    (x, y), touch = locate(page, "Hamlet"), page.context.new_cdp_session(page)
    page.keyboard.press("Escape")
    for kind, right in [("touchStart", 0), ("touchMove", 1), ("touchMove", 3)]:
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x + right, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.evaluate(NEXT_FRAME)
    require(told(page)[0].startswith("Hamlet"), "a tap that moves shows nothing")


def search_by_keys(page: Page) -> None:
    for name, typed in [("Málaga", "mala"), ("Lima", "LIMA")]:
        page.fill("#search", "")
        page.keyboard.type(typed)
        require(page.locator("#table tbody tr").count() == 1, f"{typed} does not find one row")
        page.keyboard.press("Tab")
        require(told(page)[0].startswith(name), f"the keys do not reach {name}")
    # Lima was on the far side.
    locate(page, "Lima")


def read_the_net(page: Page) -> None:
    page.keyboard.press("Tab")
    require(page.evaluate("document.activeElement.id") == "stereonet", "the net has no tab stop")
    for name in ["first", "twin", "third"]:
        page.keyboard.press("ArrowRight")
        require(told(page)[0].startswith(name), f"the arrows do not reach {name}")
    page.locator("#facilities circle").first.hover(force=True)
    require(all(name in "".join(told(page)) for name in ["first", "twin"]), "one measurement hides its twin")
    require(page.locator("#table tbody tr").count() == 5, "the table does not have each measurement once")


def choose_a_point(page: Page) -> None:
    before = picture(page)
    page.locator("#plot [data-point='1']").click(force=True)
    require(picture(page) != before, "choosing a point does not change the globe")
    require("reaches 23 of 42" in page.inner_text("aside"), "the chosen result is not shown")
    page.mouse.move(*locate(page, "Y"))
    require(told(page)[1].startswith("Served"), "the chosen route does not serve its town")
    page.press("#points :checked", "ArrowUp")
    require(picture(page) == before and "reaches 19 of 42" in page.inner_text("aside"), "keys do not choose")


COVER = "solve --objective coverage --within 300km --circle great --through City --through Delta"
TASKS: list[tuple[Callable[[Page], None], str, str]] = [
    (point_at_the_world, WORLD, COVER),
    (tap_unsteadily, WORLD, COVER),
    (search_by_keys, WORLD, COVER),
    (zoom_past_the_pole, ARCTIC, "solve"),
    (read_the_net, BEDS, "solve"),
    (choose_a_point, ROWS, "sweep --objective coverage --within 9km --circle great --max-length 3deg,7deg"),
]
