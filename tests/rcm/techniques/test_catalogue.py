import pytest

from rcm.library.shipped import CANDIDATES, shipped_templates
from rcm.techniques.advice import is_measurable
from rcm.techniques.catalogue import ship_techniques
from rcm.techniques.models import Technique
from rcm.techniques.terms import Family, Mechanism
from studies.history.models import ChangeSet
from tests.support.cast import client_for, faults

LIST = "/api/v1/techniques/"


@pytest.fixture
def admin(site_admin):
    return client_for(site_admin)


def address(name):
    return f"{LIST}{Technique.objects.get(name=name).id}/"


def test_the_catalogue_covers_every_family_and_mechanism_and_passes_its_own_rules(admin):
    shipped = admin.get(LIST).json()["results"]
    assert len(shipped) >= 30
    assert {each["family"] for each in shipped} == set(Family)
    assert {name for each in shipped for name in each["mechanisms"]} == set(Mechanism)
    for each in shipped:
        assert each["does_not_apply"]
        assert is_measurable(each["acceptable_limits"].replace("___", "1").format(zones="1"))
        written = {name: each[name] for name in each.keys() - {"id", "pf_range"}}
        assert admin.patch(f"{LIST}{each['id']}/", written).status_code == 200
    ranges = {each["name"]: each["pf_range"] for each in shipped}
    assert ranges["Vibration analysis"] == "1 to 6 months"
    assert ranges["Visual inspection"] == "6 hours to 1 week"


def test_the_catalogue_has_every_technique_that_a_shipped_template_names(db):
    rows = [row for template in shipped_templates().values() for row in template.pattern.rows]
    named = {name for row in rows for name in row["extra"][CANDIDATES].split("; ")}
    assert len(named) > 20
    assert named <= set(Technique.objects.values_list("name", flat=True))


def test_shipping_again_restores_what_is_missing_and_keeps_an_admins_edits(admin):
    count = Technique.objects.count()
    admin.patch(address("Thermography"), {"name": "Infrared scan", "pf_longest_days": 60})
    admin.patch(address("Ultrasound"), {"retired": True})
    Technique.objects.filter(name="Listening round").delete()
    ship_techniques("default")
    assert Technique.objects.count() == count
    assert Technique.objects.get(name="Infrared scan").pf_longest_days == 60
    assert Technique.objects.get(name="Ultrasound").retired
    assert ChangeSet.objects.filter(action="edit technique").count() == 2
    assert admin.delete(address("Ultrasound")).status_code == 409


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"name": "ULTRASOUND"}, "name"),
        ({"name": "a\0"}, "name"),
        ({"mechanisms": []}, "mechanisms"),
        ({"first_choice_for": ["STICKS"]}, "first_choice_for"),
        ({"pf_shortest_days": 29}, "pf_longest_days"),
        ({"pf_shortest_days": None}, "pf_longest_days"),
        ({"task_name": "Scan {machine}"}, "task_name"),
    ],
)
def test_an_entry_that_makes_no_sense_is_refused(admin, change, field):
    assert list(faults(admin.patch(address("Thermography"), change))) == [field]
