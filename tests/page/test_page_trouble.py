"""Bad input, keys, proxies and a service that is slow, busy or gone."""

from playwright.sync_api import expect

from experiments.screenshot import settle
from running import running_service


def test_refusals_appear_beside_their_field_and_go_again(visit):
    page = visit(refusals=True)
    cases = [
        ("evaluate", "coefficients", "1,5 2,5", "decimal comma"),
        ("evaluate", "coefficients", "1\n<b>1</b>", "<b>1</b>"),
        ("evaluate", "coefficients", "1 " * 2002, "limit of 2,000"),
        ("evaluate", "coefficients", "1e-999 1", "Take exactly"),
        ("evaluate", "coefficients", "[1 2 ... 9]", "shortened"),
        ("evaluate", "domain-to", "0,5", "one number"),
        ("evaluate", "to", "-1", "must be above"),
        ("intersect", "second", "\n".join(f"{i} 1" for i in range(30)), "20"),
        ("intersect", "first", "1 2 3", "two numbers"),
        ("intersect", "tolerance", "-1", "at least 0"),
        ("transfer", "target-bend", "3", "element"),
    ]
    # The slider itself offers no bend that folds a mesh.
    page.locator("#target-bend").evaluate("slider => slider.max = 3")
    for view, name, text, words in cases:
        page.click(f"#{view}-tab")
        field, problem = page.locator(f"#{name}"), page.locator(f"#{name} + .problem")
        good = field.input_value()
        field.fill(text)
        expect(problem).to_contain_text(words)
        expect(field).to_have_attribute("aria-invalid", "true")
        expect(page.locator(f"#{view} [data-stale]").first).to_be_visible()
        field.fill(good)
        expect(problem).to_be_empty()
        expect(page.locator("[data-stale]")).to_have_count(0)


def test_a_key_is_asked_for_and_kept_out_of_the_commands(visit, run_curl):
    key = "s3cret'$é"
    with running_service(api_keys=key) as guarded:
        page = visit(url=guarded.url, refusals=True)
        expect(page.get_by_label("API key")).to_be_focused()
        page.keyboard.type("wrong\n")
        expect(page.locator("#key-problem")).to_contain_text("does not know")
        page.fill("#key", key)
        page.keyboard.press("Enter")
        expect(page.locator("#values-summary")).to_contain_text("sign wrong")
        for view, count in (("evaluate", 3), ("intersect", 1), ("transfer", 1)):
            page.click(f"#{view}-tab")
            settle(page)
            assert ["detail" in reply for reply in run_curl(page, LASTBIT_API_KEY=key)] == [False] * count
        expect(page.locator("#key-form")).to_be_hidden()


def test_it_works_behind_a_path_prefix_that_needs_quoting(visit, service, run_curl):
    prefix = "/it's/$HOME"

    def proxy(route):
        route.fulfill(response=route.fetch(url=route.request.url.replace(prefix, "")))

    page = visit("intersect", url=service.url + prefix, prepare=lambda page: page.route("**/*", proxy))
    expect(page.locator("#meetings-summary")).to_contain_text("crossing")
    # curl does not pass through the browser's proxy, so the service sees the whole path.
    run_curl(page)
    expect(page.locator("#intersect pre")).to_contain_text("/it'\\''s/$HOME/v1/intersect/curves'")


def test_one_request_is_in_flight_and_an_outdated_reply_is_never_shown(visit):
    page = visit("intersect", prepare=lambda page: page.clock.install(time=0))
    # Otherwise the page would soon give up on the held request.
    page.clock.pause_at(3600)
    held = []
    page.route("**/intersect/curves", lambda route: held.append(route))
    with page.expect_request("**/intersect/curves"):
        page.get_by_role("button", name="Overlap").click()
    page.get_by_role("button", name="Tangency").click()
    for key in ["ArrowUp"] * 4 + ["ArrowDown"] * 4:
        page.get_by_label("Point 2 of the second curve").press(key)
    assert len(held) == 1
    with page.expect_request("**/intersect/curves"):
        held[0].continue_()
    expect(page.locator("#meetings-summary")).to_contain_text("crossing")
    held[1].continue_()
    expect(page.locator("#meetings-summary")).to_have_text("1 tangency")
    assert len(held) == 2


def test_it_recovers_from_a_busy_service_and_a_lost_connection(visit):
    page = visit("intersect", refusals=True)
    status, summary = page.locator("#meetings .status"), page.locator("#meetings-summary")
    page.route("**/v1/**", lambda route: route.fulfill(status=503, headers={"Retry-After": "1"}, body="<h1>"))
    page.get_by_role("button", name="Tangency").click()
    expect(status).to_contain_text("busy")
    page.unroute("**/v1/**")
    expect(summary).to_have_text("1 tangency")

    page.context.set_offline(True)
    page.get_by_role("button", name="Overlap").click()
    expect(status).to_contain_text("cannot be reached")
    page.context.set_offline(False)
    expect(summary).to_have_text("1 overlap")
    expect(status).to_be_empty()

    refusal = {"detail": [{"loc": ["body"], "msg": "<b>no</b>", "type": "deadline"}]}
    page.route("**/v1/**", lambda route: route.fulfill(status=422, json=refusal))
    page.get_by_role("button", name="Crossing").click()
    expect(status).to_have_text("<b>no</b>")
