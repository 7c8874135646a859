"""The bodies of the import routes."""

from typing import Any

import orjson
from rest_framework import serializers

from scoring.terms import StudyKind
from studies import limits
from studies.importing.layouts import WORKSHEET
from studies.jobs.api import JobShape
from studies.rest.serializers import Shape

SIDES = [("file", "The file's value"), ("study", "The study's value")]
LARGEST_ID = 2**63 - 1
LAST_LINE = 1_048_576


class TextByName(serializers.DictField):
    """A JSON object, which a multipart body gives as text."""

    def get_value(self, dictionary: Any) -> Any:
        return dictionary.get(self.field_name, serializers.empty)

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, str):
            try:
                data = orjson.loads(data or "{}")
            except orjson.JSONDecodeError as error:
                raise serializers.ValidationError(f"This is not valid JSON: {error}.") from None
        if isinstance(data, dict) and any("\0" in name for name in data):
            raise serializers.ValidationError("A name cannot contain a NUL character.")
        return super().to_internal_value(data)


def mapping_field(**options: Any) -> TextByName:
    return TextByName(
        child=serializers.CharField(allow_null=True, allow_blank=True),
        help_text="Corrections to the guessed columns, as JSON: a field name by heading or letter, "
        'such as `{"FailureEffect": "failure_mode", "K": null}`. Null ignores the column.',
        **options,
    )


class FileImport(Shape):
    file = serializers.FileField(required=False, max_length=255, allow_empty_file=True)
    upload = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=LARGEST_ID,
        help_text="Instead of `file`: the id of your import job that was sent it, within a day.",
    )
    sheet = serializers.ListField(
        child=serializers.CharField(trim_whitespace=False, allow_blank=True),
        required=False,
        help_text="Repeat it for several sheets. By default the likeliest is read.",
    )
    header_row = serializers.IntegerField(
        required=False, allow_null=True, min_value=1, max_value=LAST_LINE
    )
    mapping = mapping_field(required=False)
    saved_mapping = serializers.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)
    dry_run = serializers.BooleanField(default=False, help_text="Preview, and change nothing.")

    def validate_sheet(self, names: list[str]) -> list[str]:
        return [name for name in names if name]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if ("file" in values) == ("upload" in values):
            raise serializers.ValidationError({"file": "Give either a file or an earlier upload."})
        return values


class WorksheetImport(FileImport):
    profile = serializers.CharField(
        required=False, help_text="Move the study, if it has no rows, to this rating profile."
    )
    on_clash = serializers.ChoiceField(
        SIDES,
        required=False,
        help_text="For the study's own export: who wins a cell that both sides have changed.",
    )
    choices = TextByName(
        child=serializers.ChoiceField(SIDES),
        required=False,
        help_text="The winner of single clashes, by the `key` that a dry run gave.",
    )
    delete_missing = serializers.BooleanField(
        default=False, help_text="Delete the rows that were exported and are not in the file."
    )


class NewStudyImport(FileImport):
    team = serializers.CharField(required=False, help_text="Its id or its name.")
    title = serializers.CharField(required=False, max_length=300, help_text="Or the file's name.")
    kind = serializers.ChoiceField(list(StudyKind.labels()), required=False)
    profile = serializers.CharField(required=False, help_text="Or the one that the ratings fit.")


class AssetImport(FileImport):
    team = serializers.CharField(required=False, help_text="Its id or its name.")
    update_existing = serializers.BooleanField(
        default=False, help_text="Update the assets whose tags the team has. Otherwise skip them."
    )


class ImportShape(JobShape):
    result = serializers.DictField(
        allow_null=True,
        help_text="For a failed job, what is needed to try again: `sheets`, or `differences`.",
    )


class NewMapping(Shape):
    team = serializers.CharField(required=False, help_text="Its id or its name.")
    name = serializers.CharField(max_length=100)
    layout = serializers.CharField(default=WORKSHEET.name, help_text="`worksheet` or `assets`.")
    mapping = mapping_field(allow_empty=False)
    headers = serializers.ListField(
        child=serializers.CharField(allow_blank=True),
        max_length=limits.USED_COLUMNS,
        required=False,
        help_text="It is offered for a sheet with these headings. By default, the mapping's keys.",
    )
    header_row = serializers.IntegerField(
        default=None, allow_null=True, min_value=1, max_value=LAST_LINE
    )


class MappingShape(Shape):
    id = serializers.IntegerField()
    team = serializers.IntegerField(source="team_id")
    name = serializers.CharField()
    layout = serializers.CharField()
    mapping = mapping_field()
    headers = serializers.ListField(child=serializers.CharField())
    header_row = serializers.IntegerField(allow_null=True)
