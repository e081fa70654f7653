"""A small network, and the workbook of its plan."""

import pytest

from tests.helpers import run, write_tables

NETWORK = {
    "transmitters": "transmitter,demand,site,latitude,longitude,owner\n007,2,Hill,46.5,7.3,Ann\nB,1,Hill,,,\n"
    '"=1+1 <b>[red]&""",1,,46.6,7.4,\n東京,1,,46.4,7.5,Bo\n',
    "pairs": "a,b,separation,co_channel,adjacent_channel\n7,東京,2,,\nB,東京,,0.5,0.1\n",
    "settings": "setting,value\nown separation,3\nobjective,span\n",
}


@pytest.fixture
def network(tmp_path):
    return write_tables(tmp_path / "network", NETWORK)


@pytest.fixture
def plan_book(network, tmp_path):
    quick = "--iterations", 200_000, "--workers", 1
    assert run("frequencies", network, "--reuse", "15", "-o", tmp_path / "plan.xlsx", *quick).exit_code == 0
    return tmp_path / "plan.xlsx"
