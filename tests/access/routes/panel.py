from tests.access.route import VIEWER, Route, row_id

ROUTES = [Route("api:row-gate", "GET", VIEWER, row_id)]
