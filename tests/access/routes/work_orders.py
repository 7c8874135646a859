from datetime import date, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile

from rcm.work_orders import linking
from rcm.work_orders.models import OrderImport, WorkOrder
from rcm.work_orders.services import add_orders
from studies.worksheet.services import add_rows
from tests.access.route import ENGINEER, SIGNED_IN, VIEWER, Route, row_id, study_id

ORDER = {"asset": "P-1", "description": "Seal leaks", "cost": 5}
BLANKS = {"number": "", "order_type": "", "failure_code": ""}
FOUR_YEARS = {"asset": "P-1", "start": date(2020, 1, 1), "end": date(2023, 12, 31)}


def new_orders(world, count=4):
    first = WorkOrder.objects.count()
    days = [date(2020, 1, 1) + timedelta(place**2) for place in range(first, first + count)]
    records = [ORDER | BLANKS | {"date": day} for day in days]
    return add_orders(world.engineer, world.team, records, create_assets=True)


def more_links(world, row=None):
    ids = new_orders(world)
    linking.set_machines(world.engineer, world.study, [FOUR_YEARS])
    linking.judge_orders(world.engineer, world.study, row or world.rows[0]["id"], ids, "failure")
    return ids


def more_unmatched(world):
    new_orders(world)
    linking.set_machines(world.engineer, world.study, [FOUR_YEARS])


def more_modes(world):
    (row,) = add_rows(world.engineer, world.study, [{"item": "Seal", "failure_mode": "Leaks"}])
    more_links(world, row["id"])


def linked_row(world):
    more_links(world)
    return row_id(world)


def unrated_row(world):
    (row,) = add_rows(world.engineer, world.study, [{"failure_mode": "Leaks"}])
    more_links(world, row["id"])
    return [world.study.id, row["id"]]


def import_id(world):
    new_orders(world)
    return [OrderImport.objects.latest("id").id]


def upload(world):
    return {"file": SimpleUploadedFile("a.csv", b"Asset,Date\nA,2020-01-01"), "team": world.team.id}


def new_order(world):
    new_orders(world)
    return ORDER | {"date": "2020-01-01"}


def verdict(world):
    return {"orders": more_links(world)}


ROUTES = [
    Route("work-orders", "GET", SIGNED_IN, grow=new_orders),
    Route("work-order-import", "GET", SIGNED_IN),
    Route("study-failures", "GET", VIEWER, study_id, grow=more_modes),
    Route("mode-failures", "GET", VIEWER, linked_row, grow=more_links),
    Route("life-fit", "GET", SIGNED_IN),
    Route("api:life-fits", "POST", SIGNED_IN, body=lambda world: {"failures": [1, 2, 4]}),
    Route("api:failure-codes", "GET", SIGNED_IN),
    Route("api:work-orders", "GET", SIGNED_IN, grow=new_orders),
    Route("api:work-orders", "POST", ENGINEER, body=new_order, outsider_gets={400}),
    Route("api:work-order", "GET", VIEWER, lambda world: new_orders(world, 1)),
    Route("api:work-order", "DELETE", ENGINEER, lambda world: new_orders(world, 1)),
    Route("api:work-order-imports", "GET", SIGNED_IN, grow=new_orders),
    Route(
        "api:work-order-imports",
        "POST",
        ENGINEER,
        body=upload,
        format="multipart",
        outsider_gets={400},
    ),
    Route("api:work-order-import", "DELETE", ENGINEER, import_id),
    Route("api:exposure", "GET", VIEWER, study_id),
    Route("api:exposure", "PUT", ENGINEER, study_id, lambda world: {"machines": []}),
    Route("api:failure-history", "GET", VIEWER, study_id, grow=more_modes),
    Route("api:unmatched-work", "GET", VIEWER, study_id, grow=more_unmatched),
    Route("api:row-failure-history", "GET", VIEWER, linked_row),
    Route("api:row-failure-codes", "PUT", ENGINEER, row_id, lambda w: {"failure_codes": ["ELP"]}),
    Route("api:row-work-orders", "GET", VIEWER, linked_row, grow=more_links),
    Route("api:row-work-orders", "POST", ENGINEER, row_id, verdict),
    Route("api:observed-rating", "POST", ENGINEER, unrated_row, lambda world: {"occurrence": 6}),
]
