from studies.accounts.invitations import invite
from studies.accounts.passwords import admin_reset_path
from studies.accounts.service_tokens import create_service_token
from studies.accounts.setup import first_admin_path
from studies.accounts.teams import create_team
from studies.accounts.token_services import create_token
from tests.access.route import ADMIN, LEAD, PUBLIC, SIGNED_IN, VIEWER, Route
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
    service_token(world)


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


def service_token(world):
    return [world.team.id, create_service_token(world.lead, world.team, "CMMS")[0].id]


def user_id(world):
    return [world.viewer.id]


def reset_link(world):
    return admin_reset_path(world.site_admin, world.viewer.id).split("/")[2:4]


def member_with_no_lead(world):
    world.team.memberships.filter(user=world.lead).update(role="engineer")
    return user_id(world)


def provider_id(world):
    return [world.provider.id]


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
    Route("api:service-tokens", "GET", LEAD, team_id, grow=service_token),
    Route("api:service-tokens", "POST", LEAD, team_id, name),
    Route("api:service-token", "DELETE", LEAD, service_token),
    Route("account", "GET", SIGNED_IN),
    Route("api:me", "PATCH", SIGNED_IN, body=lambda world: {"email": "me@example.com"}),
    Route("forgotten-password", "GET", PUBLIC),
    Route("reset-password", "GET", PUBLIC, reset_link),
    Route("openid_connect_login", "GET", PUBLIC, provider_id),
    # With no sign-in under way, it sends a visitor back to the sign-in page.
    Route("openid_connect_callback", "GET", SIGNED_IN, provider_id),
    Route("users", "GET", ADMIN, grow=another_member),
    Route("api:users", "GET", ADMIN, grow=another_member),
    Route("api:user", "PATCH", ADMIN, user_id, lambda world: {"active": False}),
    Route("api:reset-link", "POST", ADMIN, user_id),
    Route("api:appoint-lead", "POST", ADMIN, member_with_no_lead, lambda w: {"team": w.team.id}),
]
