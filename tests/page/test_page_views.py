"""The three views, used as a visitor would."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

from experiments import delgado_pena, hermes_evaluation
from experiments.inputs import coefficients_of, rounded, with_roots
from experiments.screenshot import settle
from lastbit import Mesh


def shown_range(page):
    return tuple(float(page.input_value(field)) for field in ("#from", "#to"))


def centre_of(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_it_opens_on_the_noise_at_the_sevenfold_root(visit, run_curl):
    page = visit()
    for line in ("noise", "band", "exact"):
        expect(page.locator(f"#values-plot path.{line}")).to_be_in_viewport()
    expect(page.locator("#root option:checked")).to_have_text("0.75 (7-fold)")
    exact, named, comparison = run_curl(page)
    assert (exact["method"], named["method"]) == ("auto", "de_casteljau")
    wrong = np.count_nonzero(np.sign(exact["values"]) != np.sign(named["values"]))
    assert wrong > 100
    expect(page.locator("#values-summary")).to_contain_text(f"sign wrong at {wrong}.")
    assert float(page.locator("#values-table td").nth(1).text_content()) == exact["values"][0]
    expect(page.locator("#errors-table tbody tr")).to_have_count(len(comparison["methods"]))


def test_the_examples_are_the_papers_polynomials(visit):
    page = visit()
    polynomials = [hermes_evaluation.SEVENFOLD, hermes_evaluation.TRIPLE, hermes_evaluation.TRIPLE_AND_ONE]
    polynomials += [with_roots(delgado_pena.CASES[case][0]) for case in "fgh"]
    for i, polynomial in enumerate(polynomials):
        page.select_option("#example", str(i))
        settle(page)
        wanted = rounded(coefficients_of(polynomial, page.input_value("#basis"))).tolist()
        assert [float(word) for word in page.input_value("#coefficients").split(",")] == wanted
        expect(page.locator("[data-stale]")).to_have_count(0)


def test_zoom_and_pan_by_keys_buttons_wheel_and_drag(visit):
    page = visit()
    home = low, high = shown_range(page)
    width = high - low
    page.press("#values-plot", "+")
    page.press("#values-plot", "ArrowRight")
    assert shown_range(page) == pytest.approx((low + width * 5 / 16, high - width * 3 / 16))
    page.get_by_label("Pan left").click()
    page.get_by_label("Zoom out").click()
    assert shown_range(page) == pytest.approx(home)
    x, y = centre_of(page.locator("#values-plot"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 100, y, steps=3)
    page.mouse.up()
    assert shown_range(page)[0] < low - width / 10
    page.press("#values-plot", "0")
    assert shown_range(page) == home
    with page.expect_request("**/evaluate/polynomial"):
        page.mouse.wheel(0, -200)
    expect(page.locator("#from")).not_to_have_value(str(low))
    assert low < shown_range(page)[0] < shown_range(page)[1] < high
    for _ in range(50):
        page.keyboard.press("+")
    settle(page)
    assert 0 < np.ptp(shown_range(page)) < 1e-14


def test_a_pasted_polynomial_can_be_zoomed_to_its_noise(visit):
    page = visit(refusals=True)
    page.select_option("#basis", "monomial")
    page.fill("#coefficients", "[−32, 80,\n−80, 40, −10, 1]")
    expect(page.locator("#root option:checked")).to_have_text("2 (5-fold)")
    page.click("#zoom-root")
    settle(page)
    assert 1.99 < shown_range(page)[0] < 2 < shown_range(page)[1] < 2.01
    expect(page.locator("#values-summary")).to_contain_text("sign wrong")
    page.click("#zoom-reset")
    page.fill("#coefficients", "0")
    expect(page.locator("#root-problem")).to_contain_text("zero")
    for extreme in ("5", "1e308 -1e308", "5e-324 0"):
        page.fill("#coefficients", extreme)
        settle(page)
        expect(page.locator("#values-plot path.exact")).to_be_attached()
        expect(page.locator("#values[data-stale]")).to_have_count(0)


def test_each_preset_shows_what_it_names(visit, run_curl):
    page = visit("intersect")
    summaries = {"Crossing": "crossing", "Tangency": "1 tangency", "Overlap": "1 overlap", "Near miss": "1 contact"}
    for preset, summary in summaries.items():
        page.get_by_role("button", name=preset).click()
        expect(page.locator("#meetings-summary")).to_contain_text(summary)
        (reply,) = run_curl(page)
        (found,) = [each for each in reply["results"][0].values() if each]
        expect(page.locator("#meetings-list li")).to_have_count(len(found))
        expect(page.locator("#meetings-list")).to_contain_text(f"s = {np.ravel(found[0]['s'])[0]}")


def test_a_tangency_can_be_reached_by_keys_mouse_and_touch(visit):
    page = visit("intersect", has_touch=True)
    summary, handle = page.locator("#meetings-summary"), page.get_by_label("Point 2 of the second curve")
    page.get_by_role("button", name="Near miss").click()
    page.fill("#tolerance", "")
    expect(summary).to_have_text("The curves do not meet")
    handle.press("ArrowDown")
    expect(summary).to_have_text("1 tangency")
    page.keyboard.press("Shift+ArrowDown")
    expect(summary).to_have_text("2 crossings")

    x, y = centre_of(handle)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 3, y - 60)
    expect(summary).to_have_text("The curves do not meet")
    page.mouse.move(x + 3, y - 4)
    page.mouse.up()
    expect(summary).to_have_text("1 tangency")

    touch = page.context.new_cdp_session(page)
    for kind, points in (("Start", [{"x": x, "y": y}]), ("Move", [{"x": x, "y": y + 60}]), ("End", [])):
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect(summary).to_have_text("2 crossings")


def test_a_transfer_keeps_the_integral(visit, run_curl):
    page = visit("transfer")
    picture = "canvas => canvas.toDataURL()"
    seen = {page.locator("#donor-plot canvas").evaluate(picture)}
    for order, location in (("1", "element"), ("2", "node"), ("3", "element_node")):
        page.select_option("#order", order)
        page.select_option("#location", location)
        settle(page)
        (field,) = run_curl(page)[0]["fields"]
        before, after = (float(page.text_content(f"#{side}-integral")) for side in ("donor", "target"))
        assert (before, after, location) == (field["donor_integral"], field["target_integral"], field["location"])
        assert after == pytest.approx(before, rel=1e-13, abs=0)
        seen.add(page.locator("#target-plot canvas").evaluate(picture))
    assert len(seen) == 4


def test_quadrilaterals_are_sent_and_a_step_stays_within_its_bounds(visit, run_curl):
    page = visit("transfer")
    page.select_option("#target-shape", "quadrilaterals")
    page.select_option("#field", "Step")
    page.select_option("#order", "1")
    for bounded in (False, True):
        page.set_checked("#bounded", bounded)
        settle(page)
        (field,) = run_curl(page)[0]["fields"]
        assert (min(field["values"]) >= 0 and max(field["values"]) <= 1) == bounded
        assert float(page.text_content("#target-integral")) == pytest.approx(field["donor_integral"], rel=1e-13)
    assert "16 elements" in page.get_attribute("#target-plot", "aria-label")


def test_no_bend_on_offer_folds_a_mesh(visit):
    page = visit("transfer")
    meshes = page.locator("#donor-bend").evaluate(
        """async (slider) => {
            const { squareMesh } = await import(new URL("meshes.js", document.querySelector("script[src]").src));
            const sizes = [...Array(Number(document.getElementById("donor-cells").max)).keys()];
            return JSON.stringify([1, 2, 3].flatMap((order) => sizes.flatMap((i) => [slider.min, slider.max].flatMap(
                (bend) => [false, true].map((square) => squareMesh(order, i + 1, Number(bend), square))))));
        }"""
    )
    assert len([Mesh(**mesh) for mesh in json.loads(meshes)]) == 120


def test_the_keyboard_reaches_every_labelled_control(visit):
    page = visit()
    for view in ("intersect", "combine", "spline", "transfer", "evaluate"):
        page.get_by_role("tab", selected=True).press("ArrowRight")
        expect(page.locator(f"#{view}")).to_be_visible()
        settle(page)
        controls = page.locator(f"#{view} :is(button, input, select, textarea, summary, [tabindex]):visible")
        page.keyboard.press("Tab")
        for i in range(controls.count()):
            page.keyboard.press("Tab")
            focused, outline, name = controls.nth(i).evaluate(
                """e => [e === document.activeElement, getComputedStyle(e).outlineStyle,
                         e.ariaLabel ?? (e.labels?.[0] ?? (e.form && e.type !== "button" ? "" : e)).textContent]"""
            )
            assert (focused, outline, bool(name)) == (True, "solid", True), (view, i)


def test_a_narrow_dark_screen_does_not_scroll_sideways(visit):
    page = visit(viewport={"width": 360, "height": 640}, color_scheme="dark", refusals=True)
    for summary in page.locator("summary").all():
        summary.click()
    page.fill("#coefficients", "x" * 200)
    for view in ("evaluate", "intersect", "combine", "spline", "transfer"):
        page.click(f"#{view}-tab")
        settle(page)
        if view == "intersect":
            page.fill("#first", "0, 0\n8, 5\n8, 0")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
