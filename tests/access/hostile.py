"""A team whose every text would do harm if it were taken as markup, template, formula or header."""

import json
from urllib.parse import quote

from studies.worksheet.fields import WRITTEN, Kind

ELEMENT = "<x-evil>"
TEMPLATE_RESULT = "54756543"
ROW_TEXTS = [name for name, field in WRITTEN.items() if field.kind is Kind.TEXT]
# RPN and grey analysis rank the second and third in opposite orders, which gives a chart.
RATINGS = [(9, 7, 2), (10, 10, 2), (6, 6, 5), (5, 5, 5)]


def line(name):
    """It starts with a name of its own, so that a page can be asked which texts it shows."""
    return f'=1{ELEMENT}{name}."\' x-evil="</script>{{{{54756542|add:1}}}}'


def text(name):
    return line(name) + "${x}{0}%s{% x\\\r\nX-Evil: 1"


def texts(subject, *names):
    return {name: text(f"{subject}_{name}") for name in names}


class Plant:
    """Fills a team through the API. `send(method, path, content, type)` is a lead and admin."""

    def __init__(self, send, team_id):
        self._send = send
        self.team = team_id
        self.ids = {"team_id": team_id}
        self.downloads = []

    def call(self, method, path, body):
        return self._answer(method, path, json.dumps(body).encode(), "application/json")

    def post(self, path, body):
        return self.call("POST", path, body)

    def upload(self, path, name, content, **fields):
        parts = [f'name="{field}"\r\n\r\n{value}' for field, value in fields.items()]
        parts.append(f"name=\"file\"; filename*=UTF-8''{quote(name, safe='')}\r\n\r\n{content}")
        body = "".join(f"--B\r\nContent-Disposition: form-data; {part}\r\n" for part in parts)
        return self._answer(
            "POST", path, f"{body}--B--".encode(), "multipart/form-data; boundary=B"
        )

    def _answer(self, method, path, content, content_type):
        response = self._send(method, f"/api/v1/{path}", content, content_type)
        assert response.status_code < 400, (path, response.content)
        return response.json()

    def add_study(self):
        self.call("PATCH", f"teams/{self.team}/", {"name": line("team")})
        self.tag = line("tag").replace("/", "")
        asset = texts("asset", "name", "operating_context") | {"tag": self.tag, "team": self.team}
        asset |= {"asset_class": line("asset_class"), "cmms_id": line("cmms_id")}
        self.ids["asset_id"] = self.post("assets/", asset)["id"]
        study = texts("study", "title", "operating_context") | {"asset": self.tag}
        study["extra_columns"] = [{"label": line("column")}]
        study = self.post("studies/", study | {"team": self.team})
        self.ids["study_id"], self.column = study["id"], study["extra_columns"][0]["key"]
        self.study = f"studies/{self.ids['study_id']}/"
        rows = [self._row(place, *ratings) for place, ratings in enumerate(RATINGS)]
        rows[-1]["not_applicable"] = text("not_applicable")
        self.rows = [row["id"] for row in self.post(f"{self.study}rows/", rows)]
        self.ids["row_id"] = self.rows[0]
        self.row = f"{self.study}rows/{self.rows[0]}/"
        self._add_beside_the_row()
        self._add_work_orders()

    def _row(self, place, severity, occurrence, detection):
        return {name: f"{text(name)} {place}" for name in ROW_TEXTS} | {
            "severity": severity,
            "occurrence": occurrence,
            "detection": detection,
            "asset_tag": self.tag,
            "not_applicable": "",
            "failure_consequence": "EVIDENT_OPERATIONAL",
            "interval": 3,
            "interval_unit": "MONTHS",
            "extra": {self.column: text("extra")},
        }

    def _add_beside_the_row(self):
        self.post(f"{self.row}comments/", {"text": text("comment")})
        file = self.upload(f"{self.row}attachments/", self.file_name, ELEMENT)
        self.downloads.append(f"{self.row}attachments/{file['id']}/")
        action = texts("action", "description", "owner", "evidence") | {"row": self.rows[0]}
        done, still_open = (self.post(f"{self.study}actions/", action)["id"] for _ in range(2))
        closing = {"status": "DONE", "ratings": {"occurrence": 2}}
        self.call("PATCH", f"{self.study}actions/{done}/", closing)
        self.ids["action_id"] = still_open
        option = {"technique": line("test"), "location": line("location"), "ability": 2}
        self.post(f"{self.row}monitoring-options/", option)
        decision = {"remedy": "time_based", "note": text("remedy")}
        self.call("PUT", f"{self.study}rows/{self.rows[1]}/monitoring/decision/", decision)
        choice = {"primary": line("primary"), "reasoning": text("reasoning"), "accept": []}
        self.post(f"{self.study}technique-choices/", choice | {"rows": self.rows[:1]})
        interval = {"method": "PF_ESTIMATE", "unit": "MONTHS", "pf_interval": 6, "override": 2}
        interval |= {"override_reason": text("override"), "rows": self.rows[:1]}
        self.post(f"{self.study}intervals/", interval)

    def _add_work_orders(self):
        order = {"asset": self.tag, "description": text("order"), "order_type": line("order_type")}
        order |= {"failure_code": line("failure_code")}
        days = ["2020-03-01", "2020-11-01", "2021-04-01", "2022-06-01", "2023-01-01"]
        orders = [order | {"date": day, "number": f"{line('number')}{day}"} for day in days]
        ids = [each["id"] for each in self.post("work-orders/", orders)]
        machine = {"asset": self.tag, "start": "2020-01-01", "end": "2023-12-31"}
        self.call("PUT", f"{self.study}exposure/", {"machines": [machine]})
        self.post(f"{self.row}work-orders/", {"orders": ids[:-1], "counts_as": "failure"})

    @property
    def file_name(self):
        return text("file").replace("/", "").replace("\\", "") + ".csv"

    def start_analysis(self):
        return self.post(f"{self.study}analyses/", {"method": "grey"})["id"]

    def add_the_rest(self, profile):
        """What only pages show. Gives the jobs that it started."""
        team = f"teams/{self.team}/"
        self.post(f"{team}invitations/", {"role": "viewer", "note": line("invitation")})
        self.post(f"{team}tokens/", {"name": line("service_token")})
        webhook = {"url": f"https://cmms.invalid/{ELEMENT}url.", "events": ["study.completed"]}
        self.post(f"{team}webhooks/", webhook | {"description": line("webhook"), "active": False})
        self.post("webhook-networks/", {"network": "192.0.2.0/24", "note": line("network")})
        self.post("tokens/", {"name": line("token")})
        template = self.post(f"{self.study}templates/", texts("template", "name", "description"))
        self.ids["key"] = template["id"]
        technique = texts("technique", "evidence", "does_not_apply", "ruled_out_by")
        technique |= {"name": line("technique_name"), "family": "HUMAN_SENSES"}
        technique |= {"mechanisms": ["WEARS"], "machine_state": "ONLINE"}
        self.ids["technique_id"] = self.post("techniques/", technique)["id"]
        profile = json.loads(json.dumps(profile)) | {"slug": "hostile", "name": line("profile")}
        profile["description"] = text("profile_description")
        profile["scales"]["severity"][0] |= {"label": line("label"), "criteria": text("criteria")}
        self.ids["profile_id"] = self.post("profiles/", profile)["id"]
        owner = {"asset": self.tag, "team": self.team}
        file = self.upload("asset-attachments/", self.file_name, ELEMENT, **owner)
        self.downloads.append(f"asset-attachments/{file['id']}/")
        sheet = f"Failure mode,Severity,{ELEMENT}heading.\nLeaks,{ELEMENT}cell.,1"
        self.ids["job_id"] = self.upload(f"{self.study}imports/", self.file_name, sheet)["id"]
        pooled = self.post("analyses/", {"method": "grey", **owner})
        return [self.ids["job_id"], self.start_analysis(), pooled["id"]]
