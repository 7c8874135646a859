"""The pages on which someone with no account makes one.

They post an ordinary form, not JSON to the API, because they end by starting a session.
"""

from django import forms
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from studies.accounts import invitations, setup
from studies.accounts.forms import RefusableForm, new_password_field
from studies.accounts.passwords import mail_is_set_up
from studies.problems import Invalid


class AccountForm(RefusableForm):
    username = forms.CharField(max_length=150, widget=forms.TextInput({"autocomplete": "username"}))
    email = forms.EmailField(
        label="Email address",
        required=False,
        max_length=254,
        help_text="Optional. If you forget your password, a link is sent there.",
        widget=forms.EmailInput({"autocomplete": "email"}),
    )
    password = new_password_field("Password")

    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data)
        if not mail_is_set_up():
            del self.fields["email"]


class FirstAdminForm(AccountForm):
    team = forms.CharField(
        label="Team name",
        max_length=100,
        help_text="Your plant or department. A team shares its assets and studies.",
    )


@login_not_required
@never_cache
def first_admin(request: HttpRequest, key: str) -> HttpResponse:
    setup.require_live_link(key)
    form = FirstAdminForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            login(request, setup.create_first_admin(key, **form.cleaned_data))
            return redirect("home")
        except Invalid as refusal:
            form.show(refusal)
    return render(request, "account/first_admin.html", {"form": form})


@login_not_required
@never_cache
def join(request: HttpRequest, secret: str) -> HttpResponse:
    """Only a POST uses the invitation, so a mail scanner that opens the link spoils nothing."""
    invitation = invitations.open_invitation(secret)
    team, user, posted = invitation.team, request.user, request.method == "POST"
    form = AccountForm(request.POST if posted else None)
    if posted and user.is_authenticated:
        invitations.accept(user, secret)
        return redirect("team", team.id)
    if form.is_valid():
        try:
            login(request, invitations.accept_as_new_user(secret, **form.cleaned_data).user)
            return redirect("home")
        except Invalid as refusal:
            form.show(refusal)
    is_member = user.is_authenticated and team.memberships.filter(user=user).exists()
    context = {"form": form, "invitation": invitation, "is_member": is_member}
    return render(request, "teams/join.html", context)
