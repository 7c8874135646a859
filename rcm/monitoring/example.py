"""The plain bearing's oil programme as an example study."""

import tomllib
from pathlib import Path
from typing import Any

from rcm.monitoring.models import MonitoringOption, TechniqueDetail
from studies.history.writing import StudyEdit


def plain_bearing() -> dict[str, Any]:
    content = tomllib.loads(Path(__file__).with_name("example.toml").read_text("utf-8"))
    content["abilities"] = [mode.pop("abilities", {}) for mode in content["mode"]]
    return content | {"rows": [content["every_row"] | mode for mode in content["mode"]]}


def add_tests(edit: StudyEdit, row_ids: list[int], content: dict[str, Any]) -> None:
    study = edit.study
    edit.create_all(
        [
            MonitoringOption(
                study=study, row_id=row_id, technique=technique, location=location, ability=ability
            )
            for row_id, table in zip(row_ids, content["abilities"], strict=True)
            for technique, abilities in table.items()
            for location, ability in zip(content["locations"], abilities, strict=False)
        ]
    )
    edit.create_all(
        [
            TechniqueDetail(
                study=study,
                technique=technique,
                acceptable_limits=f"{limits} (illustrative)",
                conditional_comments=response,
            )
            for technique, (limits, response) in content["limits"].items()
        ]
    )
