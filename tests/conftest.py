import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis.internal.conjecture import providers

import examtable
from tests.helpers import SMALL_TERM, write_tables

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],
)
settings.load_profile("seeded")
# Hypothesis also draws the constants of whichever of our modules are loaded. A test's examples would then
# depend on the tests that ran before it, and it has no setting for that.
providers.is_local_module_file = lambda path: False


@pytest.fixture(autouse=True)
def own_state(tmp_path, monkeypatch):
    """Unsaved edits stay out of the user's folders."""
    monkeypatch.setenv("EXAMTABLE_STATE_DIR", str(tmp_path / "state"))


@pytest.fixture(autouse=True)
def own_time_zone(monkeypatch):
    """This computer is in Nairobi, which is three hours ahead of UTC all year."""
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: "Africa/Nairobi")


@pytest.fixture
def folder(tmp_path):
    """A term small enough to check by hand."""
    return write_tables(tmp_path / "term", SMALL_TERM)


@pytest.fixture
def result(folder):
    return examtable.solve(examtable.read_term(folder), iterations=20_000, workers=1)


@pytest.fixture
def workbook(result, tmp_path):
    examtable.save(result, tmp_path / "saved.xlsx")
    return tmp_path / "saved.xlsx"
