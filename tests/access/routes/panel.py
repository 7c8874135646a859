from django.core.files.uploadedfile import SimpleUploadedFile

from studies.assets.models import Asset
from studies.attachments.services import attach_to_asset, attach_to_row
from studies.comments.services import add_comment
from studies.worksheet.clashes import Patch
from studies.worksheet.services import change_row
from tests.access.route import ENGINEER, SIGNED_IN, VIEWER, Route, row_id, study_id


def drawing():
    return SimpleUploadedFile("drawing.pdf", b"%PDF-1.7")


def text(world):
    return {"text": "Seen twice last year"}


def comment(world):
    made = add_comment(world.engineer, world.study, world.rows[0]["id"], "Check this")
    return [*row_id(world), made.id]


def row_file(world):
    made = attach_to_row(world.engineer, world.study, world.rows[0]["id"], drawing())
    return [*row_id(world), made.id]


def pump(world):
    return Asset.objects.get_or_create(team=world.team, tag="P-1", name="Pump")[0]


def asset_file(world):
    return [attach_to_asset(world.engineer, world.team, pump(world).tag, drawing()).id]


def new_asset_file(world):
    return {"file": drawing(), "asset": pump(world).tag, "team": world.team.id}


def more_history(world):
    for severity in (2, 3):
        change_row(world.lead, world.study, Patch(world.rows[0]["id"], {"severity": severity}))
    comment(world)
    row_file(world)


ROUTES = [
    Route("api:study-counts", "GET", VIEWER, study_id, grow=more_history),
    Route("api:row-conversation", "GET", VIEWER, row_id),
    Route("api:row-counts", "GET", VIEWER, row_id),
    Route("api:row-gate", "GET", VIEWER, row_id),
    Route("api:row-history", "GET", VIEWER, row_id, grow=more_history),
    Route("study-history", "GET", VIEWER, study_id, grow=more_history),
    Route("api:comments", "GET", VIEWER, study_id, grow=comment),
    Route("api:row-comments", "GET", VIEWER, row_id, grow=comment),
    Route("api:row-comments", "POST", ENGINEER, row_id, text),
    Route("api:row-comment", "PATCH", ENGINEER, comment, text),
    Route("api:row-comment", "DELETE", ENGINEER, comment),
    Route("api:row-attachments", "GET", VIEWER, row_id, grow=row_file),
    Route(
        "api:row-attachments",
        "POST",
        ENGINEER,
        row_id,
        lambda world: {"file": drawing()},
        format="multipart",
    ),
    Route("api:row-attachment", "GET", VIEWER, row_file),
    Route("api:row-attachment", "DELETE", ENGINEER, row_file),
    Route("api:asset-attachments", "GET", SIGNED_IN, grow=asset_file),
    Route(
        "api:asset-attachments",
        "POST",
        ENGINEER,
        body=new_asset_file,
        format="multipart",
        outsider_gets={400},
    ),
    Route("api:asset-attachment", "GET", VIEWER, asset_file),
    Route("api:asset-attachment", "DELETE", ENGINEER, asset_file),
]
