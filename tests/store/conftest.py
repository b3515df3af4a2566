import pytest

from tests.store.laptops import Laptops


@pytest.fixture
def laptops(tmp_path):
    with Laptops(tmp_path) as made:
        yield made
