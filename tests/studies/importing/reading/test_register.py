import pytest

from studies.importing.reading import NoTable, read_asset_register
from tests.studies.importing.reading.files import as_csv, as_xlsx, warned

BODY = "\nP-101 | Feed pump | CW | Pump\nCW | Cooling water | |"
ASSETS = [
    {"tag": "P-101", "name": "Feed pump", "parent": "CW", "asset_class": "Pump"},
    {"tag": "CW", "name": "Cooling water"},
]


@pytest.mark.parametrize(
    "header",
    [
        "tag | name | parent | asset_class",
        "Asset register 2025\n\nAsset ID | Asset Description | Parent Asset ID | Equipment Type",
        "ASSETNUM | DESCRIPTION | PARENT | ASSETTYPE",
        "Functional Loc. | Description of functional location | SupFunctLoc. | Object type",
        "TPLNR | PLTXT | TPLMA | EQART",
        "Techn. Platz | Bezeichnung | Übergeordneter Platz | Objektart",
    ],
)
def test_a_register_is_read_with_parents_in_any_order(header):
    reading = read_asset_register(as_csv(header + BODY))
    assert (reading.rows, reading.warnings) == (ASSETS, [])


def test_the_sap_equipment_number_is_the_cmms_id():
    table = "Functional location | Equipment | Description | Operating context\n"
    table += "P-101 | 10004711 | Feed pump | Duty"
    assert read_asset_register(as_xlsx(table)).rows == [
        {"tag": "P-101", "cmms_id": "10004711", "name": "Feed pump", "operating_context": "Duty"}
    ]


def test_in_an_equipment_list_the_shared_location_is_not_the_tag():
    table = "Equipment | Description | Functional location\n"
    table += "E1 | Pump | CW\nE2 | Motor | CW\nE3 | Valve | CW"
    assert [row["tag"] for row in read_asset_register(as_csv(table)).rows] == ["E1", "E2", "E3"]


def test_duplicate_and_missing_tags_and_own_parents_are_named():
    reading = read_asset_register(
        as_csv("Tag | Name | Parent\nA1 | Pump | A1\nA1 | Again\n| Nameless\nB2")
    )
    assert reading.rows == [{"tag": "A1", "name": "Pump"}, {"tag": "B2", "name": "B2"}]
    assert reading.sources == [("Sheet1", 2), ("Sheet1", 5)]
    assert list(warned(reading)) == ["C2", "A3", "A4"]
    assert "already on line 2" in warned(reading)["A3"]


def test_unknown_headings_are_refused_until_they_are_mapped():
    data = as_csv("Tunnus | Nimi | Isä | Luokka" + BODY)
    with pytest.raises(NoTable, match="No assets were found"):
        read_asset_register(data)
    mapping = {"Tunnus": "tag", "name": "Nimi", "C": "parent", "D": "asset_class"}
    assert read_asset_register(data, mapping=mapping).rows == ASSETS
