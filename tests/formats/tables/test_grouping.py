"""Clusters, their levels and priorities, from a table's columns."""

import pytest

from ctsp2tsp import InputError, read, solve, write_instance

TWO_LEVELS = "id,x,y,district,street\nD,0,0,,\na,1,0,W,w1\nb,9,0,W,w2\nc,5,1,E,e1\nd,5,8,E,e2\n"
STREETS = "id,x,y,Town,zone,note\na,0,0,N,High,1\nb,1,0,S,High,2\nc,2,0,N,High,3\nd,3,0,N,Mill,4\n"


def shape(instance):
    return [(level.name, level.paths, level.clusters.tolist()) for level in instance.levels]


def test_two_levels(save):
    instance = read(save(TWO_LEVELS), start="D", cluster_column=["district", "street"])
    assert ([level.name for level in instance.levels], instance.warnings) == (["district", "street"], ())
    assert solve(instance, threads=1).cost == pytest.approx(29.557, abs=1e-3)


def test_an_inner_label_belongs_to_its_parent(save):
    instance = read(save(STREETS), cluster_column=["town", "zone"])
    assert (instance.labels, instance.clusters.tolist()) == (("N/High", "S/High", "Mill"), [0, 1, 0, 2])


def test_a_rule_may_name_the_only_level(save):
    instance = read(save("id,x,y,zone\nA,0,0,B\nb,1,0,A\nc,2,0,A\n"), open=True, rules=["zone:A first"])
    assert instance.rules[0].options[0].places == ((0, 1),)


def test_an_empty_cell_is_a_cluster_of_its_own_at_its_level(save):
    instance = read(save(STREETS + "e,4,0,N,,\nf,5,0,,Mill,\n"), cluster_column=["Town", "zone"])
    assert instance.paths[-2:] == (("N", "(e)"), ("(f)", "Mill"))
    assert "empty Town cell" in instance.warnings[0]
    assert instance.warnings[1].endswith("empty zone cell is a cluster of its own: e (row 6)")


def test_levels_in_the_wrong_order_or_under_wrong_names(save):
    path = save(TWO_LEVELS)
    assert "outermost first" in read(path, start="D", cluster_column=["street", "district"]).warnings[0]
    with pytest.raises(InputError, match="--cluster-column region: no such column"):
        read(path, cluster_column=["region", "street"])
    with pytest.raises(InputError, match="twice"):
        read(path, cluster_column=["street", "Street"])


def test_a_written_table_keeps_the_levels_and_refuses_rules(save, tmp_path):
    instance = read(save(STREETS), cluster_column=["Town", "zone"])
    path = tmp_path / "again.csv"
    write_instance(instance, path)
    assert shape(read(path)) == shape(read(path, cluster_column=["Town", "zone"])) == shape(instance)
    assert (len(read(path).columns), read(path).warnings) == (6, ())
    with pytest.raises(InputError, match="cannot hold rules"):
        write_instance(instance.with_route(rules=["N then S"]), path)


def test_the_first_zone_takes_a_rule(save):
    path = save("id,x,y,zone\nD,0,0,\na,10,0,A\nb,20,0,A\nc,20,10,B\nd,20,20,B\ne,10,20,C\nf,0,20,C\n")
    with pytest.raises(InputError, match="B first"):
        read(path, start="D", order="B")
    assert solve(read(path, start="D", rules=["B first"]), threads=1).cost == pytest.approx(100.645, abs=1e-3)


@pytest.mark.parametrize("twin", ["Old\xa0Town", "Old Town\u200b", "\ufeffOld Town", "Old Town\u200e "])
def test_labels_that_look_alike_are_one(save, twin):
    instance = read(save(f"id,x,y,zone\na,0,0,Old Town\nb,20,10,Harbour\nc,40,0,{twin}\nd,20,-10,Mill\n"))
    assert instance.labels == ("Old Town", "Harbour", "Mill")
    assert solve(instance, threads=1).cost == pytest.approx(104.7214, abs=1e-4)


def test_blank_priorities_come_last(save):
    instance = read(save("id,x,y,priority\nD,0,0,\na,10,0,\nb,10,10,1\nc,0,10,\n"), start="D")
    assert instance.clusters.tolist() == [-1, 1, 0, 1]
    assert instance.warnings[0].endswith("come last: a (row 3), c (row 5)")


def test_priorities_in_words_need_an_order(save):
    path = save("id,x,y,priority\nD,0,0,\na,10,0,normal\nb,10,10,high\nc,0,10,normal\n")
    with pytest.raises(InputError, match=r"row 3: .*--order high,normal$"):
        read(path, start="D")
    instance = read(path, start="D", order="high,normal", relax=1)
    assert (instance.clusters.tolist(), instance.relax, instance.warnings) == ([-1, 1, 0, 1], 1, ())


@pytest.mark.parametrize(
    ("labels", "warning"),
    [
        (("A-1", "A\u20111"), "how they are written"),
        (("N1", "\uff2e1"), "how they are written"),
        (("O'Hare", "O\u2019Hare"), "how they are written"),
        (("01", "1.0"), "how they are written"),
        (("North", "NULL"), "'NULL' is read as a label"),
        (("1.1", "1.10"), None),
        (("Nord", "Nord."), "how they are written"),
        (("NA", "EU"), None),
    ],
)
def test_labels_that_look_alike_stay_apart_with_a_warning(save, labels, warning):
    instance = read(save("id,x,y,zone\na,0,0,{}\nb,1,0,{}\n".format(*labels)))
    assert instance.labels == labels
    assert [warning in said for said in instance.warnings] == [True] * bool(warning)


def test_an_option_given_twice_alike_is_one_level(save):
    assert len(read(save(STREETS), cluster_column=["zone", "zone"]).levels) == 1
