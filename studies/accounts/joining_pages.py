"""The pages on which someone with no account makes one.

They post an ordinary form, not JSON to the API, because they end by starting a session.
"""

from django import forms
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from studies.accounts import setup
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
