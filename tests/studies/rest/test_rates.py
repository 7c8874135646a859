from studies.accounts.token_services import create_token
from studies.rest import rates
from tests.support.cast import client_with


def test_a_token_over_its_limit_is_told_how_long_to_wait(engineer, api, settings, monkeypatch):
    settings.TOKEN_REQUESTS_A_MINUTE = 2
    monkeypatch.setattr(rates.TokenRate, "allowance", rates.Allowance())
    monkeypatch.setattr(rates, "time", lambda: 6_000 + 45.5)
    busy, other = (client_with(create_token(engineer, name)[1]) for name in ("Busy", "Other"))
    *allowed, refused = (busy.get("/api/v1/me/") for _ in range(3))
    assert [answer.status_code for answer in allowed] == [200, 200]
    assert (refused.status_code, refused["Retry-After"]) == (429, "15")
    assert "2 requests a minute" in refused.json()["detail"]
    assert {client.get("/api/v1/me/").status_code for client in (other, api, api, api)} == {200}
    monkeypatch.setattr(rates, "time", lambda: 6_000 + 60.5)
    assert busy.get("/api/v1/me/").status_code == 200


def test_processes_share_a_limit_and_seldom_ask_the_database(engineer, django_assert_num_queries):
    token, _ = create_token(engineer, "CMMS")
    processes = [rates.Allowance(), rates.Allowance()]
    with django_assert_num_queries(rates.BLOCKS + len(processes)):
        taken = [each.take(token.id, 1, 12_000) for _ in range(7_000) for each in processes]
    assert sum(taken) == 12_000
