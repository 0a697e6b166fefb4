import pytest

from fermigibbs import InputError
from fermigibbs.fast.state import checked_sites


def test_a_site_out_of_range_is_told_the_range():
    with pytest.raises(InputError, match=r"site 6 is out of range: it must be 0 to 5$"):
        checked_sites(3, (0, 6))
