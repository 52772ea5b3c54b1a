from playwright.sync_api import expect


def test_the_combine_view(visit, run_curl):
    page = visit("combine", refusals=True)
    summary, area = page.locator("#combined-summary"), page.locator("#combined-area")
    (reply,) = run_curl(page)
    expect(page.locator("#combine-board .region")).to_have_attribute("d", reply["path"])

    page.get_by_role("button", name="Shared edge").click()
    expect(area).to_have_text("18")
    expect(summary).to_have_text("1 contour")
    page.get_by_label("The second shape,").press("ArrowRight")
    expect(summary).to_have_text("2 contours")
    page.select_option("#operation", "intersection")
    expect(summary).to_have_text("Nothing is left")

    # By its inside, away from the handle. The board is 8 wide.
    page.locator("#combine-board").scroll_into_view_if_needed()
    handle, board = (page.locator(each).bounding_box() for each in ("#combine-board .handle.first", "#combine-board"))
    x, y = handle["x"] - 20, handle["y"] - 20
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + board["width"] * 1.25 / 8, y, steps=3)
    page.mouse.up()
    expect(area).to_have_text("2.5")

    page.fill("#combine-tolerance", "-1")
    expect(page.locator("#combine-tolerance")).to_have_attribute("aria-invalid", "true")
