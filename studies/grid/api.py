from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from studies import limits
from studies.accounts.models import Role
from studies.grid import presence, selectors, shapes
from studies.grid.blocks import block_after, block_of
from studies.grid.services import undo_once
from studies.grid.suggestions import MOST_SUGGESTIONS, suggestions
from studies.problems import Conflict, Fault, Forbidden, Invalid
from studies.rest.paging import whole_number
from studies.rest.views import StudyEndpoint
from studies.worksheet.clashes import Patch, own_labels
from studies.worksheet.fields import WRITTEN, Kind
from studies.worksheet.positions import Place
from studies.worksheet.services import Gesture, apply_gesture

BLOCK_ROWS = 5_000
LAST_SEEN = OpenApiParameter("after", int, description="The last change number seen.")


def _patches(bodies: list[dict[str, Any]]) -> list[Patch]:
    faults = [
        Fault("update", "Give the row's id, its values and, if you like, what was seen.", index)
        for index, body in enumerate(bodies)
        if type(body.get("id")) is not int
        or not isinstance(body.get("seen", {}), dict)
        or body.keys() - {"seen"} != {"id", "values"}
    ]
    if faults:
        raise Invalid.of(faults)
    return [Patch(body["id"], body["values"], seen=body.get("seen")) for body in bodies]


class Edits(StudyEndpoint):
    @extend_schema(request=shapes.GestureShape, responses=shapes.GestureResult)
    def post(self, request: Request, study_id: int) -> Response:
        """One gesture of the worksheet, as one change set.

        Values may be text as it is typed: `7`, `yes`, or the label of a rank or a choice.
        An error's index counts through `update`, then `create`. A 409 for a clash has
        `conflicts`, and those `rows` as they stand.
        """
        body = shapes.GestureShape.read(request.data)
        if (author := body.pop("author", self.user.username)) != self.user.username:
            raise Forbidden(f"These edits are {author}'s, but {self.user} is signed in.")
        if undone := body.pop("undo", None):
            reversal = undo_once(self.user, self.study, undone)
            rows = block_of(self.study, selectors.rows_changed_by(reversal))
            return Response({"number": reversal.number, "created": [], "rows": rows})
        place = Place(body.pop("after", None), body.pop("before", None))
        gesture = Gesture(place=place, update=_patches(body.pop("update", [])), **body)
        try:
            change_set = apply_gesture(self.user, self.study, gesture)
        except Conflict as conflict:
            if clashes := conflict.members.get("conflicts"):
                conflict.members["rows"] = block_of(self.study, [each["row"] for each in clashes])
            raise
        created = selectors.created_by(change_set) if change_set and gesture.create else []
        ids = [patch.row_id for patch in gesture.update]
        ids += [*gesture.restore, *gesture.move, *gesture.delete]
        rows = block_of(self.study, [row_id for row_id in ids + created if 0 < row_id < 2**63])
        number = change_set.number if change_set else None
        return Response({"number": number, "created": created, "rows": rows})


class Sheet(StudyEndpoint):
    @extend_schema(
        parameters=[
            OpenApiParameter("after", str, description="The `next` of the block before."),
            OpenApiParameter("limit", int, description=f"At most {limits.BULK_ROWS:,}."),
        ],
        responses=shapes.SheetBlock,
    )
    def get(self, request: Request, study_id: int) -> Response:
        """The worksheet in compact blocks. Follow `live/` for what changes meanwhile."""
        limit = whole_number(request, "limit", BLOCK_ROWS, 1, limits.BULK_ROWS)
        return Response(block_after(self.study, request.query_params.get("after", ""), limit))


def _last_seen(request: Request) -> int:
    return whole_number(request, "after", 0, 0, 10**17)


class Live(StudyEndpoint):
    @extend_schema(parameters=[LAST_SEEN], responses=shapes.News)
    def get(self, request: Request, study_id: int) -> Response:
        """Rows changed since a change set, and who else has the worksheet open."""
        return Response(selectors.news(self.user, self.role, self.study, _last_seen(request)))


class Here(StudyEndpoint):
    write_role = Role.VIEWER

    @extend_schema(
        parameters=[LAST_SEEN], request=shapes.CursorPlace, responses={200: shapes.News, 204: None}
    )
    def put(self, request: Request, study_id: int) -> Response:
        """Show the team where your cursor is, for the next 20 seconds.

        With `after`, the answer is that of `live/`, which saves a request.
        """
        after = _last_seen(request)
        presence.announce(self.user, self.study, **shapes.CursorPlace.read(request.data))
        if "after" not in request.query_params:
            return Response(status=204)
        return Response(selectors.news(self.user, self.role, self.study, after))


class SuggestionList(StudyEndpoint):
    @extend_schema(
        parameters=[
            OpenApiParameter("field", str, required=True, description="A text field."),
            OpenApiParameter("q", str, description="What has been typed so far."),
        ],
        responses=shapes.Suggestions,
    )
    def get(self, request: Request, study_id: int) -> Response:
        """What the team has recently written in this column."""
        field = request.query_params.get("field", "")
        texts = [name for name, each in WRITTEN.items() if each.kind is Kind.TEXT]
        if field not in (*texts, *own_labels(self.study.extra_columns)):
            raise Invalid.field("field", "Name a text field, or an own column as extra.KEY.")
        typed = request.query_params.get("q", "")
        found = suggestions(self.study, field, typed)
        return Response({"suggestions": found, "complete": len(found) < MOST_SUGGESTIONS})
