"""An OpenID Connect provider on loopback, which signs in whoever its `claims` describe."""

import base64
import hashlib
import json
import secrets
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import environ
import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from fmeca_site.sign_in import provider_settings

CLIENT = {"client_id": "fmeca", "client_secret": "$ecret-of-the-client"}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, address = self.server, urlsplit(self.path)
        if address.path == "/authorize":
            asked, code = dict(parse_qsl(address.query)), secrets.token_hex()
            provider.challenges[code] = asked["code_challenge"]
            back = urlencode({"code": code, "state": asked["state"]})
            self.send_response(302)
            self.send_header("Location", f"{asked['redirect_uri']}?{back}")
            self.end_headers()
        elif address.path == "/userinfo":
            self.answer(provider.claims)
        elif address.path == "/keys":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(provider.key.public_key(), as_dict=True)
            self.answer({"keys": [key | {"kid": "1"}]})
        else:
            self.answer(provider.configuration())

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest())
        challenge = self.server.challenges.pop(form["code"], None)
        if challenge != proof.decode().rstrip("=") or not CLIENT.items() <= form.items():
            self.answer({"error": "invalid_grant"}, 400)
        else:
            self.answer({"access_token": "a", "id_token": self.server.id_token()})

    def answer(self, body, status=200):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


class Provider(HTTPServer):
    id = "sso"
    key = None

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        Provider.key = Provider.key or rsa.generate_private_key(65537, 2048)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.claims = {"sub": "1001", "preferred_username": "planner"}
        self.challenges = {}
        self.environment = {
            "OIDC_ISSUER": self.url,
            "OIDC_CLIENT_ID": CLIENT["client_id"],
            "OIDC_CLIENT_SECRET": CLIENT["client_secret"],
            "OIDC_NAME": "Plant ID",
            "no_proxy": "127.0.0.1",
        }
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def configuration(self):
        return {
            "issuer": self.url,
            "authorization_endpoint": f"{self.url}/authorize",
            "token_endpoint": f"{self.url}/token",
            "userinfo_endpoint": f"{self.url}/userinfo",
            "jwks_uri": f"{self.url}/keys",
        }

    def id_token(self):
        usual = {"iss": self.url, "aud": CLIENT["client_id"], "exp": int(time.time()) + 600}
        return jwt.encode(usual | self.claims, self.key, "RS256", headers={"kid": "1"})

    def stop(self):
        self.shutdown()
        self.server_close()


@pytest.fixture
def provider(settings, monkeypatch):
    """Running, and configured as an admin would: through the environment."""
    running = Provider()
    for name, value in running.environment.items():
        monkeypatch.setenv(name, value)
    settings.SOCIALACCOUNT_PROVIDERS = provider_settings(environ.Env())["SOCIALACCOUNT_PROVIDERS"]
    yield running
    running.stop()
