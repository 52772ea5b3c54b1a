"""Bodies near an example.

The schema cannot say that rows are equally long or that a boundary closes, so few bodies drawn from it alone reach
the mathematics.
"""

import json
import re

from hypothesis import strategies as st

_NUMBERS = st.one_of(
    st.integers(-4, 8),
    st.floats(-2, 2),
    st.floats(allow_nan=False, allow_infinity=False),
    st.sampled_from([5e-324, 1e-300, 1e-160, 1e160, 1e300, 1.7976931348623157e308, -1.7976931348623157e308]),
)
_SCALES = st.sampled_from([1, 1, 1, 0.1, -1, 2.0**-1070, 1e-300, 1e-160, 1e150, 1e300])
# Indices and degrees, which a scale would only make invalid.
_FIXED = {"elements", "degree", "degrees"}
# Path data, formulas and lists of points hold their numbers in text. A power is a degree.
_NUMBER_IN_TEXT = re.compile(r"(?<![\^\d])-?\d+(\.\d+)?")


def _mapped(tree, change):
    match tree:
        case dict():
            return {name: value if name in _FIXED else _mapped(value, change) for name, value in tree.items()}
        case list():
            return [_mapped(item, change) for item in tree]
        case int() | float():
            return change(tree)
        case str():
            return _NUMBER_IN_TEXT.sub(lambda number: str(change(json.loads(number[0]))), tree)
    return tree


@st.composite
def variations(draw, example, bodies):
    """The example, scaled, with a few numbers replaced, and with up to two fields from one of `bodies`."""
    numbers = []
    _mapped(example, numbers.append)
    # Equal numbers change together, which keeps boundaries closed and makes degenerate shapes.
    replaced = draw(st.dictionaries(st.sampled_from(numbers), _NUMBERS, max_size=3))
    scale = draw(_SCALES)
    body = _mapped(example, lambda number: replaced.get(number, number * scale))
    fields = list(draw(bodies).items())
    return body | dict(draw(st.permutations(fields))[: draw(st.integers(0, 2))])
