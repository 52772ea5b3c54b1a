"""The stored bits, on this machine. `make matrix` compares them on others."""

import pytest

from lastbit.core import native
from same_bits.digests import GROUPS, differences


@pytest.mark.parametrize("simd", native.instruction_sets())
@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.__name__)
def test_hard_cases_give_the_stored_bits(group, simd):
    assert differences(group, simd) == [], "if the change is meant, see docs/platforms.md"
