"""Resetting a password. Like the joining pages, these post ordinary forms: nobody is signed in."""

from allauth.core import ratelimit
from django import forms
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from studies.accounts import passwords
from studies.accounts.adapter import failure_key
from studies.accounts.forms import RefusableForm, new_password_field
from studies.problems import Invalid


class ForgottenForm(RefusableForm):
    email = forms.EmailField(
        label="Email address", widget=forms.EmailInput({"autocomplete": "email"})
    )


class NewPasswordForm(RefusableForm):
    password = new_password_field("New password")


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    by_mail, sent = passwords.mail_is_set_up(), False
    form = ForgottenForm(request.POST if by_mail and request.method == "POST" else None)
    if form.is_valid():
        email = form.cleaned_data["email"]
        try:
            if not ratelimit.consume(request, action="reset_password", key=email.upper()):
                raise Invalid.field("email", "Too many links were asked for. Try again later.")
            passwords.mail_reset_link(email)
            sent = True
        except Invalid as refusal:
            form.show(refusal)
    context = {"form": form, "by_mail": by_mail, "sent": sent}
    return render(request, "account/forgotten.html", context)


@login_not_required
@never_cache
def reset(request: HttpRequest, user_id: int, key: str) -> HttpResponse:
    owner = passwords.owner_of_link(user_id, key)
    form = NewPasswordForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            login(request, passwords.reset_password(user_id, key, **form.cleaned_data))
            ratelimit.clear(request, action="login_failed", key=failure_key(owner.username))
            return redirect("home")
        except Invalid as refusal:
            form.show(refusal)
    return render(request, "account/reset.html", {"form": form, "owner": owner})
