from studies.accounts.invitations import invite
from studies.accounts.setup import first_admin_path
from studies.accounts.teams import create_team
from studies.accounts.token_services import create_token
from tests.access.route import LEAD, PUBLIC, SIGNED_IN, VIEWER, Route
from tests.support.cast import member
from tests.support.server import PASSWORD


def team_id(world):
    return [world.team.id]


def another_member(world):
    name = f"colleague-{world.team.memberships.count()}"
    return [world.team.id, member(name, world.team, "viewer").id]


def another_team(world):
    create_team(world.lead, f"Area {world.lead.memberships.count()}")


def invitation(world):
    return [world.team.id, invite(world.lead, world.team, "viewer")[0].id]


def more_on_the_team_page(world):
    another_member(world)
    invitation(world)


def invitation_secret(world):
    return [invite(world.lead, world.team, "viewer")[1]]


def newcomer(world):
    return {"secret": invitation_secret(world)[0], "username": "new", "password": PASSWORD}


def team_change(world):
    return [invitation(world)[0], world.team.change_number]


def another_token(world):
    create_token(world.lead, "Script")


def own_token(world):
    return [create_token(world.outsider, "Script")[0].id]


def name(world):
    return {"name": "Crushing"}


def role(world):
    return {"role": "engineer"}


ROUTES = [
    Route("first-admin", "GET", PUBLIC, lambda world: [first_admin_path().split("/")[2]]),
    Route("join", "GET", PUBLIC, invitation_secret),
    Route("account_login", "GET", PUBLIC),
    Route("account_logout", "GET", SIGNED_IN),
    Route("account_inactive", "GET", PUBLIC),
    Route("account_change_password", "GET", SIGNED_IN),
    Route("account_set_password", "GET", SIGNED_IN),
    Route("teams", "GET", SIGNED_IN, grow=another_team),
    Route("team", "GET", VIEWER, team_id, grow=more_on_the_team_page),
    Route("tokens", "GET", SIGNED_IN, grow=another_token),
    Route("api:me", "GET", SIGNED_IN, grow=another_team),
    Route("api:teams", "GET", SIGNED_IN, grow=another_team),
    Route("api:teams", "POST", SIGNED_IN, body=name),
    Route("api:team", "GET", VIEWER, team_id),
    Route("api:team", "PATCH", LEAD, team_id, name),
    Route("api:members", "GET", VIEWER, team_id, grow=another_member),
    Route("api:member", "PATCH", LEAD, another_member, role),
    Route("api:member", "DELETE", LEAD, another_member),
    Route("api:team-changes", "GET", VIEWER, team_id, grow=invitation),
    Route("api:team-change", "GET", VIEWER, team_change),
    Route("api:invitations", "GET", LEAD, team_id, grow=invitation),
    Route("api:invitations", "POST", LEAD, team_id, role),
    Route("api:invitation", "DELETE", LEAD, invitation),
    Route("api:accept-invitation", "POST", PUBLIC, body=newcomer),
    Route("api:tokens", "GET", SIGNED_IN, grow=another_token),
    Route("api:tokens", "POST", SIGNED_IN, body=name),
    Route("api:token", "DELETE", SIGNED_IN, own_token),
]
