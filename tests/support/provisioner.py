"""Adds users to an installation, one for each line of JSON on standard input.

`fmeca adduser` spends seconds loading Django and hashing a password. This loads it once, and
hashes with a single round, which the server verifies like any other.
"""

import json
import sys

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from fmeca_site import database


def main() -> None:
    PBKDF2PasswordHasher.iterations = 1
    with database.ready():
        from studies.accounts.provisioning import add_user
        from studies.problems import Problem

        for line in sys.stdin:
            try:
                answer = {"token": add_user(*json.loads(line))}
            except Problem as problem:
                answer = {"error": str(problem)}
            print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
