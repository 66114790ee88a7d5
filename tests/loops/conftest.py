import pytest

from weakscat.common import loops


@pytest.fixture(params=[loops, loops.portable], ids=["best", "portable"])
def build(request):
    """Return the routines, as they are built for this processor and then for any."""
    return request.param
