import numpy as np
import pytest

from ctsp2tsp import InputError, Instance, read, write_instance

POINTS = np.random.default_rng(4).uniform(-80, 80, (5, 3))
MATRIX = np.random.default_rng(5).integers(1, 99, (5, 5))
IDS = ["007", "two\nlines", "Süd, 3", "=b", "EOF"]
LABELS = ["b", "a", "b", "-c", "a"]
INSTANCES = {
    "planar": Instance.from_coordinates(POINTS[:, :2], LABELS, ids=IDS),
    "globe": Instance.from_coordinates(POINTS[:, :2], LABELS, metric="GREAT_CIRCLE"),
    "space": Instance.from_coordinates(POINTS, LABELS, ids=range(1, 6)),
    "rounded": Instance.from_coordinates(POINTS, LABELS, ids=[9, 7, 5, 3, 1], metric="MAN_3D"),
    "drill": Instance.from_coordinates(POINTS[:, :2], LABELS, metric="CHEBYSHEV"),
    "blocks": Instance.from_coordinates(POINTS, LABELS, metric="MANHATTAN"),
    "asymmetric": Instance.from_matrix(MATRIX, LABELS, ids=IDS),
    "forbidden": Instance.from_matrix(np.where(MATRIX > 70, np.inf, MATRIX / 7), LABELS),
}


def problem(instance):
    stops = np.arange(instance.n)
    costs = instance.costs.between(stops[:, None], stops).tolist()
    route = (instance.start, instance.end, instance.open, instance.relax)
    return list(map(str, instance.ids)), instance.labels, instance.clusters.tolist(), costs, route


@pytest.mark.parametrize("kind", INSTANCES)
@pytest.mark.parametrize(
    "route",
    [
        {},
        {"start": 2},
        {"end": 2},
        {"start": 2, "end": 1},
        {"open": True},
        {"order": "a,-c,b"},
        {"order": "a,-c,b", "start": 2, "relax": 1},
        {"order": "a,-c,b", "start": 2, "end": 3, "relax": 1},
        {"order": "a,-c,b", "open": True, "relax": 1},
    ],
    ids=lambda route: "-".join(route),
)
def test_round_trip(tmp_path, kind, route):
    instance = INSTANCES[kind]
    depots = {role: instance.ids[route[role]] for role in ("start", "end") if role in route}
    instance = instance.with_route(**route | depots)
    write_instance(instance, tmp_path / "out.gtsp")
    again = read(tmp_path / "out.gtsp")
    assert (problem(again), again.warnings) == (problem(instance), ())


@pytest.mark.parametrize("kind", ["planar", "globe"])
@pytest.mark.parametrize("name", ["out.csv", "out.CSV.gz", "out.gtsp.gz"])
def test_tables_and_packed_files_round_trip(tmp_path, kind, name):
    write_instance(INSTANCES[kind], tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")
    assert problem(read(tmp_path / name)) == problem(INSTANCES[kind])


def test_a_plain_instance_stays_plain(tmp_path):
    instance = Instance.from_coordinates([[0, 0], [3, 4]], "12", ids=[1, 2], metric="EUC_2D", name="two")
    write_instance(instance, tmp_path / "out")
    assert (tmp_path / "out").read_text() == (
        "NAME : two\nTYPE : GTSP\nDIMENSION : 2\nGTSP_SETS : 2\nEDGE_WEIGHT_TYPE : EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 3 4\nGTSP_SET_SECTION\n1 1 -1\n2 2 -1\nEOF\n"
    )


def test_a_table_keeps_the_users_other_columns(cli, save, tmp_path):
    save("id;x;y;zone;note\na;0,5;0;N;=1\nb;9;9;S;ring\n")
    cli("cluster", "file", "-m", 1, "-o", "out.csv")
    assert (tmp_path / "out.csv").read_text() == (
        "id,x,y,cluster,original zone,note\na,0.5,0.0,1,N,'=1\nb,9.0,9.0,1,S,ring\n"
    )
    assert read(tmp_path / "out.csv").warnings == ()


@pytest.mark.parametrize(
    "instance", [INSTANCES["rounded"], INSTANCES["asymmetric"], INSTANCES["planar"].with_route(open=True)]
)
def test_a_table_that_would_change_the_problem_is_refused(tmp_path, instance):
    with pytest.raises(InputError, match=r"write \.gtsp"):
        write_instance(instance, tmp_path / "out.csv")
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"version": 4}', "newer"),
        ('{"version": 2, "paths": [[]]}', "paths"),
        ('{"version": 2, "paths": [["a", "b"]], "levels": ["zone"]}', "paths do not match"),
        ('{"version": 2, "rules": [["2 then 9", null]]}', "no stop or cluster is called 9"),
        ('{"version": 2, "rules": [[1]]}', "a rule is a text"),
        ('{"version": 2, "unit": "miles"}', "unit"),
        ('{"version": 1, "ids": ["a", "a"]}', "do not match"),
        ('{"version": 1, "ids": {"a": 1, "b": 2}}', "ids"),
        ('{"version": 1, "relax": 0.5, "start": 1}', "relax"),
        ('{"version": 1, "strat": 1}', "strat"),
        ("{", "cannot use"),
    ],
)
@pytest.mark.parametrize("key", ["CTSP2TSP :", "COMMENT : CTSP2TSP"])
def test_a_faulty_header_line_is_refused(save, key, line, message):
    with pytest.raises(InputError, match=f"line 1: .*{message}"):
        read(save(f"{key} {line}\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"))


def test_a_long_list_of_ids_reads_back(tmp_path):
    ids = [f"customer-{number}" for number in range(5_000)]
    write_instance(
        Instance.from_coordinates([(k, k % 7) for k in range(5_000)], ids=ids), tmp_path / "a.gtsp"
    )
    assert read(tmp_path / "a.gtsp").ids == ids
