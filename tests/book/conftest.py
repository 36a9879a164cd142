import pytest
from oracle import HAZARDS, Cohort


@pytest.fixture(scope="session", params=HAZARDS)
def c(request):
    return Cohort(HAZARDS[request.param])
