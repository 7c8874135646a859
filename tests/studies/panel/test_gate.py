def test_a_row_is_told_what_its_task_lacks_before_the_study_reaches_tasks(api, url, rows):
    row = f"{url}rows/{rows[0]['id']}/"
    api.patch(row, {"acceptable_limits": ""})
    gate = api.get(row + "gate/").json()
    assert [(each["stage"], each["field"]) for each in gate["blockers"]] == [
        (5, "acceptable_limits")
    ]
    assert "technique" in gate["task_fields"]


def test_fixed_time_work_and_rows_left_out_need_no_task_fields(api, url, rows):
    api.patch(f"{url}rows/{rows[0]['id']}/", {"technique": "", "not_applicable": "Not fitted"})
    for row in (rows[0], rows[2]):
        gate = api.get(f"{url}rows/{row['id']}/gate/").json()
        assert gate == {"task_fields": [], "blockers": []}
