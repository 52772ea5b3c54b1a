"""Pasted text, and polynomials as people hold them."""

from playwright.sync_api import expect

from experiments.screenshot import settle


def roots(page):
    settle(page)
    return page.locator("#root option").all_text_contents()


def test_it_says_how_it_read_the_numbers(visit):
    page = visit(refusals=True)
    reading = page.locator("#reading")
    page.fill("#coefficients", "p = [1 -6 11 -6];")
    expect(reading).to_contain_text("1 B₀(t) − 6 B₁(t) + 11 B₂(t) − 6 B₃(t), of degree 3 in the bernstein basis")
    page.select_option("#basis", "monomial")
    page.check("#highest-first")
    expect(reading).to_contain_text("−6 + 11 t − 6 t² + 1 t³")
    assert roots(page) == ["1", "2", "3"]
    page.select_option("#basis", "legendre")
    page.fill("#coefficients", "y = 2x² − 3x + 1")
    expect(reading).to_contain_text("1 − 3 t + 2 t², of degree 2 in the monomial basis")
    assert roots(page) == ["0.5", "1"]
    page.fill("#level", "1")
    assert roots(page) == ["0", "1.5"]


def test_exact_decimals_keep_a_double_root(visit, run_curl):
    page = visit()
    page.fill("#coefficients", "x^2 - 0.6x + 0.09")
    expect(page.locator("#reading")).to_contain_text("rounded to the nearest double")
    assert roots(page) != ["0.3 (2-fold)"]
    page.check("#exact")
    assert roots(page) == ["0.3 (2-fold)"]
    expect(page.locator("#errors-note")).to_be_visible()
    assert run_curl(page)[0]["values"][-1] == 0.49
    page.click("#zoom-root")
    assert 0.29 < float(page.input_value("#from")) < 0.3


def test_a_family_takes_its_parameters_and_a_domain(visit):
    page = visit(refusals=True)
    page.fill("#coefficients", "array([0., 1.])")
    page.select_option("#basis", "jacobi")
    expect(page.locator("#alpha-problem")).not_to_be_empty()
    for field, number in {"alpha": "2", "beta": "0", "domain-from": "10", "domain-to": "30"}.items():
        page.fill(f"#{field}", number)
    # The polynomial is 1 + 2u.
    assert roots(page) == ["15"]
    assert (page.input_value("#from"), page.input_value("#to")) == ("10", "30")
    page.fill("#window-from", "-2")
    page.fill("#window-to", "0")
    assert roots(page) == ["25"]
    page.select_option("#example", "0")
    assert roots(page) == ["0.75 (7-fold)", "1"]


def test_complex_roots_and_values(visit, run_curl):
    page = visit()
    page.fill("#coefficients", "x^2 - 2x + 5")
    page.click("#complex summary")
    expect(page.locator("#complex-table td")).to_have_text(["1 − 2i", "1", "1 + 2i", "1"])
    expect(page.locator("#complex-result")).to_contain_text("p(0 + 1i) = 4 − 2i")
    page.fill("#real", "1")
    settle(page)
    assert run_curl(page)[-1]["values"] == [[3, 0]]


def test_each_reading_of_doubtful_text_is_a_button_that_lasts_until_the_next_edit(visit):
    page = visit(refusals=True)
    page.select_option("#basis", "monomial")
    for flags, meant in {"--decimal comma": "1.5, of degree 0", "--separator comma": "1 + 5 t,"}.items():
        page.fill("#coefficients", "")
        page.fill("#coefficients", "1,5")
        page.get_by_role("button", name=flags).click()
        expect(page.locator("#reading")).to_contain_text(f"p(t) = {meant}")


def test_points_are_read_as_the_command_reads_them(visit):
    page = visit("intersect")
    page.fill("#first", "0,0\n4,4")
    page.fill("#second", "P = [0 4; 4 0];")
    expect(page.locator("#meetings-list")).to_contain_text("at 2, 2")
