from scoring.models import RatingProfile
from studies.profiles.services import clone_profile
from studies.worksheet.services import add_rows
from tests.access.route import ADMIN, ENGINEER, SIGNED_IN, VIEWER, Route, study_id


def shipped(slug="standard-10"):
    return RatingProfile.objects.get(slug=slug, version=1)


def published(world):
    return [shipped().id]


def draft(world):
    return [clone_profile(world.site_admin, shipped()).id]


def more_rows_that_change(world):
    add_rows(world.engineer, world.study, [{"severity": 3, "occurrence": 3, "detection": 3}] * 3)


def new_profile(world):
    return shipped().definition | {"slug": "north-plant", "name": "North plant"}


def five_point(world):
    return {"profile": "standard-5"}


def five_point_page(world):
    return {"to": shipped("standard-5").id}


ROUTES = [
    # Profiles belong to the whole site, so these two lists rightly grow for an outsider too.
    # Their numbers of queries are checked in tests/studies/profiles.
    Route("profiles", "GET", SIGNED_IN),
    Route("api:profiles", "GET", SIGNED_IN),
    Route("profile", "GET", SIGNED_IN, published),
    Route("study-profile", "GET", VIEWER, study_id, five_point_page, grow=more_rows_that_change),
    Route("api:profiles", "POST", ADMIN, body=new_profile),
    Route("api:profile", "GET", SIGNED_IN, published),
    Route("api:profile", "PATCH", ADMIN, draft, lambda world: {"action_threshold": 80}),
    Route("api:profile", "DELETE", ADMIN, draft),
    Route("api:clone-profile", "POST", ADMIN, published),
    Route("api:publish-profile", "POST", ADMIN, draft),
    Route("api:profile-move", "GET", VIEWER, study_id, five_point, grow=more_rows_that_change),
    Route("api:profile-move", "POST", ENGINEER, study_id, five_point),
]
