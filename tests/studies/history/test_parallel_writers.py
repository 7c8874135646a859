from concurrent.futures import ThreadPoolExecutor

WRITERS, ROUNDS = 20, 3


def test_twenty_writers_lose_no_update_and_a_reader_misses_none(server):
    token = server.adduser("parallel", "Parallel writers", "engineer")
    api = server.api(token)
    columns = [{"label": f"w{writer}"} for writer in range(WRITERS)]
    study = api.post("studies/", json={"title": "Busy", "extra_columns": columns}).json()
    url = f"studies/{study['id']}/"
    row = f"{url}rows/{api.post(url + 'rows/', json={'crew_size': 1}).json()['id']}/"

    def write(writer):
        mine = server.api(token)
        for turn in range(1, ROUNDS + 1):
            assert mine.patch(row, json={"extra": {f"w{writer}": str(turn)}}).status_code == 200
        # All of them also add one to the same cell, trying again after a clash.
        while True:
            seen = mine.get(row).json()
            added = {"crew_size": seen["crew_size"] + 1, "version": seen["version"]}
            if (status := mine.patch(row, json=added).status_code) != 409:
                return status

    followed = []

    def follow():
        after = followed[-1]["number"] if followed else 2
        followed.extend(api.get(f"{url}changes/?after={after}&limit=1000").json()["results"])

    with ThreadPoolExecutor(WRITERS) as pool:
        writes = [pool.submit(write, writer) for writer in range(WRITERS)]
        while not all(each.done() for each in writes):
            follow()
    follow()

    assert [each.result() for each in writes] == [200] * WRITERS
    final = api.get(row).json()
    assert final["extra"] == {f"w{writer}": str(ROUNDS) for writer in range(WRITERS)}
    assert final["crew_size"] == 1 + WRITERS
    assert [each["number"] for each in followed] == list(range(3, 3 + WRITERS * (ROUNDS + 1)))
    crews = [each["changes"][0]["after"].get("crew_size") for each in followed]
    assert list(filter(None, crews)) == list(range(2, 2 + WRITERS))
