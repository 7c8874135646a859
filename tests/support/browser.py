"""Playwright on the system's Chromium.

Outside pytest:

    with Server() as server, chromium() as browser:
        server.adduser("engineer", "Mill", "engineer")
        page = Visits(browser).sign_in(server, "engineer")
"""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pytest
from playwright.sync_api import Browser, BrowserContext, Page, expect, sync_playwright

from tests.support.server import PASSWORD, Server

PROGRAMS = (
    "chromium-headless-shell",  # The same engine, for a third of the work.
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
NO_CHROMIUM = "Chromium was not found. Install it, or name its program in FMECA_CHROMIUM."
AXE = Path(__file__).resolve().parents[2] / "node_modules/axe-core/axe.min.js"
# Generous, because the server, its workers and the browser may share two cores.
PATIENCE_MS = 20_000
REPORT_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) => window.reportViolation(
    `${event.effectiveDirective} blocked ${event.blockedURI} ` +
    `at ${event.sourceFile}:${event.lineNumber} on ${event.documentURI}`));
"""


def find_chromium() -> str | None:
    chosen = os.environ.get("FMECA_CHROMIUM")
    return next(filter(None, map(shutil.which, [chosen] if chosen else PROGRAMS)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    if (program := find_chromium()) is None:
        raise FileNotFoundError(NO_CHROMIUM)
    expect.set_options(timeout=PATIENCE_MS)
    # Playwright's synchronous API leaves an event loop registered in this thread. Django takes
    # that for asynchronous code and would refuse every query, though nothing runs concurrently.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        launched = playwright.chromium.launch(executable_path=program)
        yield launched
        launched.close()


class Visits:
    """Opens pages, each with cookies of its own, and notes script errors and CSP violations."""

    def __init__(self, browser: Browser) -> None:
        self.browser = browser
        self.contexts: list[BrowserContext] = []
        self.problems: list[str] = []

    def open(self, server: Server) -> Page:
        context = self.browser.new_context(
            base_url=server.url, viewport={"width": 1366, "height": 768}, locale="en-GB"
        )
        self.contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda event: self._note(event.error.stack or event.error.message))
        context.expose_function("reportViolation", lambda text: self._note(f"CSP: {text}"))
        context.add_init_script(REPORT_VIOLATIONS)
        return context.new_page()

    def sign_in(self, server: Server, username: str, password: str = PASSWORD) -> Page:
        page = self.open(server)
        page.goto("/accounts/login/")
        page.fill("input[name=login]", username)
        page.fill("input[name=password]", password)
        with page.expect_navigation():
            page.press("input[name=password]", "Enter")
        assert "/accounts/login/" not in page.url, f"Not signed in: {page.inner_text('body')}"
        return page

    def close(self) -> None:
        for context in self.contexts:
            context.close()

    def _note(self, problem: str) -> None:
        self.problems.append(problem)


def accessibility_violations(page: Page) -> list[str]:
    """What axe-core finds against WCAG 2.1 AA on the page as it stands."""
    page.evaluate(f"() => {{ {AXE.read_text()} }}")
    found = page.evaluate("axe.run({runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa']})")
    return [
        f"{rule['help']}: {node['html']}" for rule in found["violations"] for node in rule["nodes"]
    ]


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    if find_chromium() is None:
        pytest.fail(NO_CHROMIUM, pytrace=False)
    with chromium() as launched:
        yield launched


@pytest.fixture
def visits(browser: Browser) -> Iterator[Visits]:
    """Fails the test if any page it opened had an uncaught error or broke the CSP."""
    opened = Visits(browser)
    yield opened
    opened.close()
    if opened.problems:
        pytest.fail("\n".join(["The page reported:", *opened.problems]), pytrace=False)


def _server_of(request: pytest.FixtureRequest) -> Server:
    fresh = "fresh_server" in request.fixturenames
    return request.getfixturevalue("fresh_server" if fresh else "server")


@pytest.fixture
def sign_in(request: pytest.FixtureRequest, visits: Visits) -> Callable[..., Page]:
    """`sign_in(username)`: on `fresh_server` if the test has one, else on `server`."""

    def signed_in(username: str, password: str = PASSWORD, server: Server | None = None) -> Page:
        return visits.sign_in(server or _server_of(request), username, password)

    return signed_in


@pytest.fixture
def new_page(request: pytest.FixtureRequest, visits: Visits) -> Callable[..., Page]:
    """`new_page()`: like `sign_in`, for a visitor who is not signed in."""
    return lambda server=None: visits.open(server or _server_of(request))


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    # Skipped here rather than in the fixture, so that no server is started for nothing.
    if find_chromium() is None and os.environ.get("FMECA_REQUIRE_BROWSER") != "1":
        for item in items:
            if "browser" in getattr(item, "fixturenames", ()):
                item.add_marker(pytest.mark.skip(reason=NO_CHROMIUM))


def pytest_terminal_summary(terminalreporter: Any) -> None:
    skipped = terminalreporter.stats.get("skipped", [])
    if count := sum(NO_CHROMIUM in str(report.longrepr) for report in skipped):
        terminalreporter.write_line(f"Browser tests skipped: {count}. {NO_CHROMIUM}", yellow=True)
