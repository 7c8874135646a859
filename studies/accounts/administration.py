"""What site admins do to accounts. A site always keeps an active admin."""

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Prefetch, QuerySet

from studies.accounts.access import one, require_admin
from studies.accounts.models import Membership, Role
from studies.accounts.teams import active_leads
from studies.accounts.users import check_email_is_free, people
from studies.history.writing import edit_site, edit_team
from studies.problems import Conflict


def listed_users() -> QuerySet[User]:
    memberships = Membership.objects.select_related("team").order_by("team__name")
    led = memberships.annotate(has_lead=Exists(active_leads().filter(team=OuterRef("team"))))
    return people().prefetch_related(Prefetch("memberships", led)).order_by("username")


def change_user(admin: User, user_id: int, **values: bool | str) -> None:
    """`values` are any of `is_active`, `is_superuser` and `email`."""
    with edit_site(admin, "change user") as edit:
        user = one(people(), id=user_id)
        check_email_is_free(str(values.get("email", "")), user)
        edit.describe(f"Changed the user {user.username}")
        edit.update(user, **values)
        if not people().filter(is_superuser=True, is_active=True).exists():
            raise Conflict(f"{user.username} is the only admin. Make someone else an admin first.")


def appoint_lead(admin: User, user_id: int, team_id: int) -> None:
    """Only where no lead is left to do it, and only from among the team's members."""
    require_admin(admin)
    members = Membership.objects.filter(user__in=people().filter(is_active=True))
    team = one(members, user_id=user_id, team_id=team_id).team
    with edit_team(admin, team, "change role", role=None) as edit:
        if active_leads().filter(team=team).exists():
            raise Conflict(f"{team.name} has a lead, who manages its members.")
        membership = one(members, user_id=user_id, team=team)
        edit.describe(f"A site admin made {membership.user.username} the lead")
        edit.update(membership, role=Role.LEAD)
