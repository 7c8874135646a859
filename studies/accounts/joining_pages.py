"""The pages on which someone with no account makes one.

They post an ordinary form, not JSON to the API, because they end by starting a session.
"""

from django import forms
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from studies.accounts import invitations, setup
from studies.problems import Invalid


class AccountForm(forms.Form):
    username = forms.CharField(
        max_length=150,
        widget=forms.TextInput({"autocomplete": "username", "autofocus": True}),
    )
    password = forms.CharField(
        strip=False,
        help_text="At least 8 characters, and not a common password.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}, render_value=True),
    )

    def show(self, refusal: Invalid) -> None:
        for fault in refusal.members["errors"]:
            self.add_error(fault["field"], fault["message"])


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
