"""What `fmeca adduser` does."""

from django.db import transaction
from django.db.models import Value
from django.db.models.functions import Lower

from studies.accounts.models import Role, Team
from studies.accounts.teams import add_member, clean_team_name, create_team
from studies.accounts.token_services import create_token
from studies.accounts.users import create_user
from studies.history.writing import edit_team
from studies.problems import Invalid


@transaction.atomic
def add_user(
    username: str, password: str | None, team_name: str, role: str, admin: bool = False
) -> str:
    """Create a user, and the team if it is new, and give a read-write API token.

    Whoever can run this already holds the installation, so the password's strength is theirs
    to judge.
    """
    if role not in Role.values:
        raise Invalid.field("role", f"Choose one of {', '.join(Role.values)}.")
    team_name = clean_team_name(team_name)
    # This takes the site's lock, so two commands naming one new team take turns.
    user = create_user(username, password, admin=admin)
    team = Team.objects.alias(key=Lower("name")).filter(key=Lower(Value(team_name))).first()
    if team is None:
        create_team(user, team_name, Role(role))
    else:
        with edit_team(None, team, "add member") as edit:
            add_member(edit, team, user, Role(role))
    return create_token(user, "Command line")[1]
