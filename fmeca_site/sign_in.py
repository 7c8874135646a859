"""The optional parts of signing in, read from the environment: mail and OpenID Connect."""

import os
from typing import Any

import environ

from fmeca_site.installation import InstallationError


def _needed(name: str, because: str) -> str:
    # Not through `environ`, which takes a secret that starts with $ for another variable's name.
    if value := os.environ.get(name, "").strip():
        return value
    raise InstallationError(f"{because} is set, so {name} is needed too.")


def mail_settings(env: environ.Env) -> dict[str, Any]:
    if not env.str("EMAIL_URL", default=""):
        return {}
    sender = _needed("EMAIL_FROM", "EMAIL_URL")
    return env.email_url() | {"EMAIL_TIMEOUT": 10, "DEFAULT_FROM_EMAIL": sender}


def mail_links_start(env: environ.Env) -> str:
    """Empty where there is no mail. Not a request's own host, which its sender could forge."""
    has_mail = env.str("EMAIL_URL", default="")
    return _needed("FMECA_URL", "EMAIL_URL").rstrip("/") if has_mail else ""


def provider_settings(env: environ.Env) -> dict[str, Any]:
    issuer = env.str("OIDC_ISSUER", default="").strip().rstrip("/")
    if not issuer:
        return {}
    app = {
        "provider_id": "sso",
        "name": env.str("OIDC_NAME", default="") or "single sign-on",
        "client_id": _needed("OIDC_CLIENT_ID", "OIDC_ISSUER"),
        "secret": _needed("OIDC_CLIENT_SECRET", "OIDC_ISSUER"),
        "settings": {
            "server_url": issuer,
            "oauth_pkce_enabled": True,
            "admit_anyone": env.bool("OIDC_ADMIT_ANYONE", default=False),
        },
    }
    return {"SOCIALACCOUNT_PROVIDERS": {"openid_connect": {"APPS": [app]}}}
