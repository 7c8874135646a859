"""The rating profile that the study is rated on."""

from scoring.profile import SCALE_NAMES
from studies.reports.sections import Block, Column, Facts, Heading, Section, Table
from studies.revisions.content import StudyContent


def blocks(content: StudyContent) -> list[Block]:
    profile = content.rules.profile
    bands = ", ".join(f"{band.name.label} {band.low} to {band.high}" for band in profile.bands)
    facts = [
        ("Rating profile", f"{profile.name}, version {content.study['profile_version']}"),
        ("Description", profile.description),
        ("RPN bands", bands),
        ("Action threshold", f"RPN of {profile.action_threshold} or more"),
    ]
    found: list[Block] = [Facts(facts)]
    columns = [Column("Rating", 8), Column("Meaning", 26), Column("Criteria", 88)]
    for name in SCALE_NAMES:
        ranks = [(rank.value, rank.label, rank.criteria) for rank in profile.scale(name).ranks]
        found += [Heading(name.capitalize()), Table(columns, ranks[::-1])]
    return found


SECTION = Section(90, "Scales", blocks)
