"""Typed arithmetic."""

import numpy as np
import pytest

from finopt.model.expression import Expression


@pytest.mark.parametrize("text", ["2in", "5 * 1if N else 2", "1.e3or 2", "0x1for 2", r"'\d'", "3.is 3"])
def test_what_would_make_the_parser_warn_is_refused_without_a_warning(text, recwarn):
    with pytest.raises(ValueError, match="not arithmetic"):
        Expression(text)
    assert not recwarn


def test_names_that_hold_a_keyword_are_read():
    value = Expression("log10(100) * sin(pi/2) * 2*min(N, 3) * floor(1.5)")({"N": np.array(5.0)})
    assert value == pytest.approx(12)
