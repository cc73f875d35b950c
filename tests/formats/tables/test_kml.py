"""KML and KMZ, laid out as Google My Maps and a GIS export them."""

import io
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ctsp2tsp import InputError, read, solve, verify, write_result
from ctsp2tsp.formats.tours.files import read_tour

MAP = (Path(__file__).parents[1] / "cases" / "my-maps.kml").read_text("utf-8")
LINE = "<LineString><coordinates>10,50,0 10.01,50.01,0</coordinates></LineString>"


def pin(name, place="10.02,50", inside=""):
    point = f"<Point><coordinates>{place}</coordinates></Point>" if place else ""
    return f"<Placemark><name>{name}</name>{inside}{point}</Placemark>"


def folder(name, *placemarks):
    return f"<Folder><name>{name}</name>{''.join(placemarks)}</Folder>"


def with_more(*elements):
    return MAP.replace("</Document>", "".join(elements) + "</Document>")


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        MAP,
        zipped({"doc.kml": MAP, "images/icon-1.png": b"\x89PNG"}),
        MAP.partition("\n")[2],
        MAP.encode("utf-16"),
    ],
    ids=["kml", "kmz", "undeclared", "utf-16"],
)
def test_layers_are_zones(save, content):
    instance = read(save(content))
    assert (list(instance.ids), instance.labels) == (["Mill", "Bridge", "Farm"], ("Café & bakery", "North"))
    assert (instance.columns["crates"][0], instance.columns["phone"][0]) == (12, 8870003653)
    assert (solve(instance, threads=1).cost, instance.warnings) == (pytest.approx(3148.36, abs=0.01), ())


def test_layers_with_one_name_are_different_zones(save):
    assert read(save(with_more(folder("North", pin("Inn"))))).m == 3


def test_directions_and_areas_are_no_stops(save):
    way = pin("Directions", None, f"<styleUrl>#line-1267FF-5000-nodesc</styleUrl>{LINE}")
    directions = folder("Directions from Mill to Farm", way, pin("Mill", "10,50"), pin("Farm", "10.01,50.01"))
    instance = read(save(with_more(directions, folder("Borders", pin("Edge", None, "<Polygon/>")))))
    assert (instance.n, instance.m) == (3, 2)
    assert "1 placemarks are not points" in instance.warnings[0]
    assert "directions are left out: 'Directions from Mill to Farm'" in instance.warnings[1]


def test_a_column_of_zones_goes_before_the_folders(save):
    data = '<ExtendedData><SchemaData><SimpleData name="zone">{}</SimpleData></SchemaData></ExtendedData>'
    layers = [folder(f"layer {k}", pin(k, f"10,5{k}", data.format(zone))) for k, zone in enumerate("aab")]
    path = save(f"<kml><Document>{''.join(layers)}</Document></kml>")
    assert read(path).labels == ("a", "b")
    assert "--cluster-column 'folder'" in read(path).warnings[0]
    assert (read(path, cluster_column="folder").m, read(path, cluster_column="folder").warnings) == (3, ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            with_more(pin("Inn", None, "<address>1 High St</address>")),
            r"(?s)placemark 4: .*geocoding.*My Maps",
        ),
        (f"<kml>{pin('Inn', None, '<address>1 High St</address>')}</kml>", "need geocoding"),
        (with_more(pin("Inn", "east,50")), "placemark 4: lon: 'east' is not a number"),
        (with_more(pin("Inn", "10,5,50,1")), "placemark 4: it has no point"),
        ("<kml><Document><NetworkLink/></Document></kml>", "only links to a map"),
        (zipped({"a.kml": MAP, "b.kml": MAP}), "2 KML files"),
        (zipped({"doc.kml": MAP})[:-30], "not a readable xlsx workbook or KMZ"),
        (MAP[:-20], "not valid XML"),
    ],
    ids=range(8),
)
def test_faults_are_named(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content))


def test_a_written_route_is_in_order_and_reads_back(save, tmp_path):
    instance = read(save('name,lat,lon,zone,"a ""<b>"\n<i>&,50,10,A,x\nb,50.01,10,B,\nc,50.01,10.01,A,]]>\n'))
    result, path = solve(instance, threads=1), tmp_path / "route.kml"
    write_result(instance, result, path)
    *pins, line = ElementTree.parse(path).findall(".//{http://www.opengis.net/kml/2.2}Placemark")
    assert [each.findtext("{*}name") for each in pins] == [
        f"{k}. {stop}" for k, stop in enumerate(result.tour, 1)
    ]
    assert len(line.findtext(".//{*}coordinates").split()) == 4
    assert verify(instance, read_tour(path, instance).tour).cost == result.cost
    again = read(path)
    assert (list(again.ids), again.m, sorted(again.columns['a "<b>'])) == (result.tour, 2, ["", "]]>", "x"])
