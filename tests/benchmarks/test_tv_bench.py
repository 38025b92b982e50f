import pytest

from repro_bench import tv


@pytest.mark.extra("pylops", "sigpy")
@pytest.mark.filterwarnings("ignore")
def test_every_solver_reaches_one_target_that_zero_filling_misses():
    rows = tv.run(quick=True, seed=1)
    assert [row.ours for row in rows] == [True, False, False]
    (target,) = {row.extra["target_error"] for row in rows}
    assert target < 0.23  # so no solver is set up wrongly: zero filling gives over 0.5
    assert all(0.9 * target < row.error <= target for row in rows)
