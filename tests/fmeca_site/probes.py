"""Ways to tell from outside that an installation works."""

from fmeca_site.embedded.processes import wait_until
from tests.support.server import Api

WORKSHEET = "Item,Failure mode,Severity,Occurrence,Detection\nPump,Seal leaks,5,4,3\n"


def import_through_a_worker(api: Api) -> list[int]:
    """Import a one-row worksheet into a new study, and give the RPNs that arrive."""
    study = api.post("studies/", json={"title": "Pump"}).json()["id"]
    job = api.post(f"studies/{study}/imports/", files={"file": ("pump.csv", WORKSHEET)}).json()
    wait_until(lambda: api.get(f"jobs/{job['id']}/").json()["state"] in ("succeeded", "failed"), 90)
    return [row["rpn"] for row in api.get(f"studies/{study}/rows/").json()["results"]]
