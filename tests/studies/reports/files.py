from tests.support.cast import finish


def report(client, url, format, **order):
    """The finished job, and the response that downloads its file."""
    job = finish(client, client.post(f"{url}reports/", {"format": format, **order}))
    assert job["state"] == "succeeded", job["error"]
    return job, client.get(job["result_url"])


def exported(client, url, format, **order):
    return report(client, url, format, **order)[1].content
