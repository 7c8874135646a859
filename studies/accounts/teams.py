"""Changing teams and who is in them. A team that has a lead always keeps one."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from studies.accounts.access import one, require_person
from studies.accounts.models import Membership, Role, Team
from studies.history.models import Operation
from studies.history.writing import Edit, Entry, edit_team
from studies.problems import Conflict, Invalid

NAME_LENGTH = 100


def clean_team_name(name: str) -> str:
    name = " ".join(name.split())
    if not (0 < len(name) <= NAME_LENGTH and name.isprintable()):
        raise Invalid.field("name", f"A team's name is 1 to {NAME_LENGTH} printable characters.")
    return name


@contextmanager
def _unique_name(name: str) -> Iterator[None]:
    try:
        with transaction.atomic():
            yield
    except IntegrityError:
        raise Invalid.field("name", f"There is already a team named {name}.") from None


@transaction.atomic
def create_team(user: User, name: str, role: Role = Role.LEAD) -> Team:
    """A new team, with `user` as its only member."""
    require_person(user)
    name = clean_team_name(name)
    with _unique_name(name):
        team = Team.objects.create(name=name)
    with edit_team(user, team, "create team", role=None) as edit:
        edit.entries.append(Entry("team", team.id, Operation.CREATE, {}, {"name": name}))
        add_member(edit, team, user, role)
        edit.describe(f"Created the team {name}")
    return team


def rename_team(user: User, team: Team, name: str) -> Team:
    name = clean_team_name(name)
    with edit_team(user, team, "rename team", role=Role.LEAD) as edit, _unique_name(name):
        edit.describe(f"Renamed the team from {team.name} to {name}")
        return edit.update(team, name=name)


def add_member(edit: Edit, team: Team, user: User, role: Role) -> Membership:
    if team.memberships.filter(user=user).exists():
        raise Conflict(f"{user.username} is already in {team.name}.")
    edit.describe(f"{user.username} joined as {role}")
    return edit.create(Membership(team=team, user=user, role=role))


def change_role(user: User, team: Team, member_id: int, role: Role) -> Membership:
    with edit_team(user, team, "change role", role=Role.LEAD) as edit:
        membership = one(team.people, user_id=member_id)
        if role != Role.LEAD:
            _step_down(edit, membership)
        edit.describe(f"Changed {membership.user.username} from {membership.role} to {role}")
        return edit.update(membership, role=role)


def remove_member(user: User, team: Team, member_id: int) -> None:
    """Leads remove anyone; anyone may leave."""
    leaving = member_id == user.id
    needed = Role.VIEWER if leaving else Role.LEAD
    with edit_team(user, team, "remove member", role=needed) as edit:
        membership = one(team.people, user_id=member_id)
        _step_down(edit, membership)
        username = membership.user.username
        edit.describe(f"{username} left" if leaving else f"Removed {username}")
        edit.delete(membership)


def active_leads() -> QuerySet[Membership]:
    return Membership.objects.filter(role=Role.LEAD, user__is_active=True)


def _step_down(edit: Edit, membership: Membership) -> None:
    if membership.role != Role.LEAD:
        return
    team, user = membership.team, membership.user
    if not active_leads().filter(team=team).exclude(user=user).exists():
        raise Conflict(f"{user.username} is the team's only lead. Make someone else a lead first.")
    # Otherwise a lead who was removed could come back through a link of their own.
    for invitation in team.invitations.filter(created_by=user):
        if invitation.state == "open":
            edit.update(invitation, revoked_at=timezone.now())
