import matplotlib
import pytest


@pytest.fixture(autouse=True, scope="module")
def own_style():
    """The notebooks call cl.use_style(), which must not reach other tests."""
    with matplotlib.rc_context():
        yield
