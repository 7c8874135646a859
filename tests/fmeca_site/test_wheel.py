import re
import subprocess
import sys

from tests.fmeca_site.probes import import_through_a_worker
from tests.support.server import CHECKOUT, Server


def test_the_wheel_serves_pages_with_styles_and_scripts_outside_the_checkout(tmp_path):
    # pip builds the wheel, then installs it alone: its dependencies are this environment's.
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--no-index", "--target", tmp_path, CHECKOUT], check=True)
    command = [sys.executable, str(tmp_path / "bin/fmeca")]
    # A mark that only the installed copy has shows that the checkout is not what is served.
    (tmp_path / "fmeca_site/packaged/static/mark.txt").write_text("installed")

    with Server(command=command, env={"PYTHONPATH": str(tmp_path)}) as site:
        visitor = site.api()
        assert visitor.get("/static/mark.txt").text == "installed"
        assets = re.findall(r'"(/static/[^"]+)"', visitor.get("/accounts/login/").text)
        assert {"css", "js"} <= {asset.rpartition(".")[2] for asset in assets}
        assert [asset for asset in assets if not visitor.get(asset).ok] == []

        added = site.run("adduser", "planner", "--team", "Mill", "--role", "lead")
        assert import_through_a_worker(site.api(added.stdout.splitlines()[-1])) == [60]
