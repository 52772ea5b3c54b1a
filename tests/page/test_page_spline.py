from playwright.sync_api import expect


def test_the_spline_view(visit, run_curl):
    page = visit("spline", refusals=True)
    summary, found = page.locator("#solutions-summary"), page.locator("#solutions-list")
    (reply,) = run_curl(page)
    expect(found.locator("span")).to_have_text([f"x = {root['value']}" for root in reply["roots"]])
    expect(page.locator("#spline-board circle.root")).to_have_count(len(reply["roots"]))
    shown = {
        "At a knot": "x = 3at a knot",
        "Flat stretch": "x = 3 to 5",
        "Jump": "jumpx = 4",
        "Touching": "multiplicity 2",
    }
    for preset, words in shown.items():
        page.get_by_role("button", name=preset).click()
        expect(found).to_contain_text(words)

    page.get_by_label("Control point 3,").press("ArrowUp")
    expect(summary).to_have_text("The spline does not reach the level")
    page.get_by_label("The level,").press("ArrowUp")
    expect(summary).to_have_text("2 roots")

    # The knot at 3 passes the one at 5; the board is 8 wide.
    page.get_by_label("Knot 4,").hover()
    knot, board = (page.locator(each).bounding_box() for each in ("[aria-label^='Knot 4,']", "#spline-board"))
    page.mouse.down()
    page.mouse.move(knot["x"] + knot["width"] / 2 + board["width"] * 3 / 8, knot["y"] - 40, steps=3)
    page.mouse.up()
    expect(page.locator("#spline-knots")).to_have_value("1, 1, 1, 5, 6, 7, 7, 7")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#spline-knots")).to_have_value("1, 1, 1, 5, 5.75, 7, 7, 7")

    page.fill("#spline-coefficients", "[-100, 300]")
    expect(page.locator("#spline-knots-problem")).to_contain_text("needs at least 3")
    page.fill("#spline-knots", "0\n0\n1\n1")
    page.fill("#spline-degree", "1")
    page.fill("#spline-level", "")
    expect(found.locator("span")).to_have_text(["x = 0.25"])
