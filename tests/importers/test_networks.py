"""Every way to give a network."""

import pandas as pd
import pytest

import examtable
from examtable import InputError
from examtable.common.facade import inside
from tests.helpers import write_tables, write_workbook

CELAR = {
    "dom": "1 4 10 20 30 40\n2 2 10 30\n",
    "var": "1 1\n2 1\n3 2 30 0\n4 1 10 2\0\n",
    "ctr": "1 2 D = 20 0\n1 3 C > 10\n3 4 L > 20 3\n",
    "cst": "Minimize the cost, with a3 = 7 and b2 = 5",
}
SCENARIO = """
GENERAL_INFORMATION { ANNOTATION |a { brace; # here|; SPECTRUM (5, 14); GLOBALLY_BLOCKED_CHANNELS 9;
  CO_SITE_SEPARATION 2; DEFAULT_CO_CELL_SEPARATION 3; HANDOVER_SEPARATION 2 1 2 1; } # a comment }
CELLS { 1 { A; 1; 2; LOC (3, 5); } 2 { A; 2; 1; LBC 5 6; } 3 { A; 3; 1; } 4 { B; 1; 2; } }
CELL_RELATIONS { 1 4 { H 1; DA 0.5 1e-1; } 3 1 { S 1; } 4 2 { DA 0.25; } }
"""


def write(folder, name, content):
    (folder / name).write_text(content, encoding="utf-8")
    return folder / name


def write_celar(folder, **changes):
    for name, content in (CELAR | changes).items():
        write(folder, f"{name}.txt", content)
    return folder


def gaps(network):
    names, found = network.transmitters, {}
    for each in inside(network).problem.separations:
        pair = "".join(sorted(names[end] for end in each[:2]))
        found[pair] = max(found.get(pair, 0), *each.gaps)
    return found


def test_a_planners_own_sheet_with_a_title_and_other_headers(tmp_path):
    rows = [
        ["Repeaters, 2027"],
        [],
        ["Site Name", "Lat", "Long", "TRX", "Notes"],
        ["A", "50°0'0\"N", "1°30'W", 2, "new"],
        ["B", "50,1", -1.5, "", ""],
        ["C", 50.25, "1.5 W", 1, ""],
        ["Total", "", "", 4],
    ]
    network = examtable.read_network(
        write_workbook(tmp_path / "n.xlsx", {"Sheet1": rows}), reuse="20=1,12km=3"
    )
    assert [each.demand for each in inside(network).problem.transmitters] == [2, 1, 1]
    assert gaps(network) == {"AB": 3, "BC": 1}  # 11.1, 16.7 and 27.8 km
    assert examtable.input_kind(tmp_path / "n.xlsx") == "network"
    assert any('"Notes"' in warning for warning in network.warnings)


def test_distances_go_round_the_date_line():
    frame = pd.DataFrame({"name": [*"ABC"], "lat": [0, 0, 0], "lon": [179.95, -179.95, 179.5]})
    assert gaps(examtable.read_network(frame, reuse={12: 2})) == {"AB": 2}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (",A,B,C\nA,4,2,0\nB,2,,1\nC,0,1,-\n", {"AB": 2, "BC": 1}),
        ("Separations\n\ncell;A;B;C\nA;4\nB;2\nC;;1\n", {"AB": 2, "BC": 1}),
        ("4 2 0\n0 0 1\n0 1 0\n", {"12": 2, "23": 1}),
        (",1,2,3\n1,4,2,0\n2,0,0,1\n3,0,0,0\n", {"12": 2, "23": 1}),
        ("a,b,separation\nA,A,4\nA,B,2\nb,C,\n", {"AB": 2, "BC": 1}),
    ],
)
def test_a_matrix_or_pairs_alone(tmp_path, content, expected):
    network = examtable.read_network(write(tmp_path, "m.csv", content))
    assert gaps(network) == expected
    assert [each.own_separation for each in inside(network).problem.transmitters] == [4, 1, 1]


def test_color02(tmp_path):
    path = write(tmp_path, "g.col", "c two\np band 3 3\ne 1 1 5\ne 1 2 3\ne 2 3\nn 1 2\n")
    network = examtable.read_network(path)
    assert (gaps(network), inside(network).problem.carriers) == ({"12": 3, "23": 1}, 4)
    assert inside(examtable.read_network(path, one_channel=True)).problem.carriers == 3
    assert examtable.input_kind(path) == "graph"


def test_celar(tmp_path):
    network = examtable.read_network(write_celar(tmp_path))
    assert (network.objective, examtable.input_kind(tmp_path)) == ("interference", "network")
    assert (
        examtable.check_plan(network, {1: 10, 2: 30, 3: 30, 4: 20}).to_dict().items()
        >= {"violations": 0, "interference": 7 + 5}.items()
    )
    assert examtable.check_plan(network, {1: 20, 2: 30, 3: 10, 4: 40}).to_dict()["violations"] == 3


def test_cost259(tmp_path):
    network = examtable.read_network(write(tmp_path, "s.scen", SCENARIO))
    assert gaps(network) == {"12": 2, "23": 2, "13": 1, "14": 2}
    plan = examtable.check_plan(network, {1: (5, 8), 2: 12, 3: 6, 4: (12, 7)})
    assert (plan.valid, plan.interference) == (True, 0.35)
    swapped = examtable.check_plan(network, {1: (8, 5), 2: 12, 3: 6, 4: (7, 12)})
    assert swapped.explanations == ("1 on 8 and 4 on 7 must be at least 2 apart.",)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"transmitters": "transmitter\nA\nA\n"}, 'row 3, column "transmitter": "A" is also in row 2'),
        ({"transmitters": "transmitter,allowed\nA,9-3\n"}, 'row 2, column "allowed": "9-3" is not a list'),
        ({"transmitters": "transmitter,allowed\nA,145.5\n"}, "Give whole numbers"),
        ({"transmitters": "transmitter,lat,lon\nA,95,3\n"}, "not an angle from -90 to 90"),
        ({"transmitters": "transmitter,lat,lon\nA,45,\n"}, "the longitude cell is blank"),
        ({"transmitters": "transmitter,locked\nA,yes\n"}, "has no current channel"),
        ({"transmitters": "transmitter,demand\nA,0\n"}, "no transmitter needs a channel"),
        ({"transmitters": "transmitter\nAlpha\n", "pairs": "a,b\nAlpha,Alpa\n"}, 'Did you mean "Alpha"'),
        (
            {"transmitters": "transmitter\nA\nB\n", "reuse": "distance,separation\n5,1\n"},
            "row 2: this transmitter has no coordinates",
        ),
        (
            {"transmitters": "transmitter,demand\nA,1\nB,2\n", "pairs": "a,b,duplex\nA,B,5\n"},
            "demands differ",
        ),
        (
            {"transmitters": "transmitter\nA\n", "settings": "setting,value\nchanels,1..4\n"},
            'Did you mean "channels"',
        ),
        ({"transmitters": "colour\nred\n"}, "no transmitter column"),
    ],
)
def test_bad_tables(tmp_path, tables, words):
    with pytest.raises(InputError) as raised:
        examtable.read_network(write_tables(tmp_path / "n", tables))
    assert words in str(raised.value)


def test_bad_public_files_name_their_line(tmp_path):
    for source, words in (
        (write(tmp_path, "g.col", "p band 2 1\n\ne 1 3 2\n"), "row 3: there is no vertex 3"),
        (
            write(tmp_path, "s.scen", SCENARIO.replace("4 2 {", "4 7 {")),
            'row 5: "4 7" is not two of the cells',
        ),
        (write(tmp_path, "half.scen", SCENARIO[:-30]), "never closed"),
        (write_celar(tmp_path, ctr="1 2 D = 20\n1 9 C > 3\n"), "ctr.txt, row 2: there is no link 9"),
    ):
        with pytest.raises(InputError, match=words):
            examtable.read_network(source)


@pytest.mark.parametrize(
    ("sites", "reuse"),
    [
        ("Site,Easting,Northing\nA,600000,200000\nB,608000,200000\nC,630000,200000\n", "10=1"),
        ("Site,X (m),Y (m)\nA,0,0\nB,8000,0\nC,-30000,0\n", "10000m=1"),
        ("Site,x,y\nA,0,0\nB,8,0\nC,30,0\n", pd.DataFrame({"Distance (miles)": [6], "Separation": [1]})),
        ('Site,Coordinates\nA,"46.5, 7.3"\nB,463400N 0071800E\nC,46.9 7.3\n', "10"),
    ],
)
def test_units_are_those_that_are_named(tmp_path, sites, reuse):
    network = examtable.read_network(write(tmp_path, "s.csv", sites), reuse=reuse)
    assert (gaps(network), network.warnings) == ({"AB": 1}, ())


@pytest.mark.parametrize(
    ("sites", "reuse", "words"),
    [
        ("A,0,0\nB,8000,0\n", "10=1", "No two sites are within 10 km"),
        ("A,7.3,46.5\nB,7.4,46.5\nC,7.5,46.6\n", "10=1", "within a tenth"),
        ("A,0,0\nB,8,0\nC,9,0\nD,900,0\n", "10=1", "coordinates of D"),
        ("A,0,0\nB,1.5,0\n", "2=30,1=10", "distance=separation"),
    ],
)
def test_a_likely_slip_in_distances_is_noted(tmp_path, sites, reuse, words):
    (warning,) = examtable.read_network(write(tmp_path, "s.csv", "site,x,y\n" + sites), reuse=reuse).warnings
    assert words in warning


def test_sectors_make_names_and_current_channels_a_demand(tmp_path):
    network = examtable.read_network(write(tmp_path, "s.csv", "Site,Sector,Current\nA,1,1; 4\nA,2,\nB,1,7\n"))
    assert [(each.name, each.site, each.demand) for each in inside(network).problem.transmitters] == [
        ("A 1", "A", 2),
        ("A 2", "A", 1),
        ("B 1", "B", 1),
    ]


def test_a_bare_matrix_follows_the_transmitters(tmp_path):
    sites, matrix = (
        write(tmp_path, "s.csv", "site\nA\nB\nC\n"),
        write(tmp_path, "m.csv", "0,1,2\n1,0,1\n2,1,0\n"),
    )
    assert gaps(examtable.read_network(sites, pairs=matrix)) == {"AB": 1, "AC": 2, "BC": 1}
