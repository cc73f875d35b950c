"""Coordinates that are missing, out of range, or far from the others."""

import pytest

from ctsp2tsp import InputError, read

TOWN = [(48.10, 11.50), (48.12, 11.55), (48.16, 11.52), (48.14, 11.60), (48.20, 11.58), (48.11, 11.47)]
COUNTRY = [(-23.5, -46.6), (-3.1, -60.0), (-8.0, -34.9), (-30.0, -51.2), (-15.8, -47.9), (-1.4, -48.5)]
FIJI = [(-16.8, 179.9), (-16.7, -179.9), (-16.9, 179.8), (-16.6, -179.8), (-16.8, -179.95), (-16.5, 179.95)]
SITE = [(5_334_000 + 70 * k, 691_000 + 40 * k * k) for k in range(6)]


def table(places, axes="lat,lon"):
    return f"id,{axes}\n" + "".join(f"s{k},{a},{b}\n" for k, (a, b) in enumerate(places))


@pytest.mark.parametrize(
    ("content", "options", "named"),
    [
        (table([*TOWN, (40.7, -74)]), {}, ["s6 (row 8, 6,4"]),
        (table([*TOWN, (52.5, 13.4), (-33.9, 151.2)]), {}, ["s7 (row 9", "s6 (row 8"]),
        (table([*TOWN, (48.1, 115.5)]), {}, ["s6"]),
        (table([*COUNTRY, (48.1, 11.5)]), {}, ["s6"]),
        (table([*FIJI, (16.8, 179.9)]), {}, ["s6"]),
        (table([*TOWN, (40.7, -74)]), {"start": "s6"}, ["s6"]),
        (table([*SITE, (533_400, 691_000)], "y,x"), {}, ["s6"]),
        (table([*TOWN, (49.5, 11.1)]), {"start": "s6"}, []),
        (table(TOWN + [(lat + 4, lon) for lat, lon in TOWN]), {}, []),
        (table(COUNTRY), {}, []),
        (table(FIJI), {}, []),
        (table([(0, 0)] * 5 + [(3, 4)], "x,y"), {}, []),
    ],
    ids=range(12),
)
def test_far_stops_are_named(save, content, options, named):
    warnings = read(save(content), **options).warnings
    assert len(warnings) == bool(named)
    assert all(name in warnings[0] for name in named)
    assert "s0" not in "".join(warnings)


@pytest.mark.parametrize(
    ("places", "message", "offers_a_plane"),
    [
        (
            [*TOWN, (48.1, 1155), (48123456, 11.5)],
            r"row 8: lon is 1155.*2 of 8 rows.*row 9.*decimal mark",
            False,
        ),
        ([*TOWN, ("48.123.456", 11.5)], "row 8: .*decimal mark", False),
        (SITE, "6 of 6 rows.*decimal mark", True),
    ],
)
def test_a_lost_decimal_mark_is_suspected(save, places, message, offers_a_plane):
    with pytest.raises(InputError, match=message) as refusal:
        read(save(table(places)))
    assert ("--x-column" in str(refusal.value)) == offers_a_plane


@pytest.mark.parametrize(
    "content",
    [
        "id,address\na,1 High St\nb,2 Mill Rd\n",
        "Kunde;Straße;PLZ;Ort\nMeier;Hauptstr. 1;80331;München\nHuber;Ring 2;80333;München\n",
        "Address\n1 High St\n2 Mill Rd\n",
        "name,zone,Street Address,lat,lon\na,A,1 High St,50,10\nb,A,2 Mill Rd,,\n",
        '[{"name": "a", "postcode": "AB1 2CD"}]',
    ],
)
def test_addresses_need_geocoding(save, content):
    with pytest.raises(InputError, match="need geocoding first") as refusal:
        read(save(content))
    assert "Nor is it a matrix" not in str(refusal.value)


def test_addresses_with_a_matrix_need_none(save):
    assert read(save("id,address\na,1 High St\nb,2 Mill Rd\n"), matrix=save("0,5\n6,0\n", "costs")).n == 2
