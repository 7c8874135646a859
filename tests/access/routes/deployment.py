from tests.access.route import PUBLIC, Route


def with_live_workers(world):
    # In-process tests have no Redis; tests/fmeca_site asks real ones.
    world.monkeypatch.setattr("fmeca_site.signs_of_life.silent", lambda names: [])
    return []


ROUTES = [Route("readyz", "GET", PUBLIC, with_live_workers)]
