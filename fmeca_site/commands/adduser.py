"""`fmeca adduser`: create a user, and the team if it is new."""

import argparse
import getpass
import os
import sys

from fmeca_site import database
from fmeca_site.installation import InstallationError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The password comes from FMECA_PASSWORD, or is asked for."
    parser.add_argument("name", metavar="NAME", help="the name to sign in with")
    parser.add_argument("--team", required=True, help="the team to join, created if it is new")
    parser.add_argument("--role", required=True, help="viewer, engineer or lead")
    parser.add_argument("--admin", action="store_true", help="also make the user a site admin")


def run(args: argparse.Namespace) -> int:
    password = os.environ.get("FMECA_PASSWORD") or _ask_for_password()
    with database.ready():
        from studies.accounts.provisioning import add_user
        from studies.problems import Problem

        try:
            token = add_user(args.name, password, args.team, args.role, args.admin)
        except Problem as problem:
            raise InstallationError(str(problem)) from problem
    print(f"Added {args.name} to {args.team} as {args.role}. The API token, shown only once:")
    print(token)
    return 0


def _ask_for_password() -> str:
    if not sys.stdin.isatty():
        if piped := sys.stdin.readline().rstrip("\r\n"):
            return piped
        raise InstallationError("There is no terminal to ask for a password. Set FMECA_PASSWORD.")
    try:
        password = getpass.getpass("Password: ")
        repeated = getpass.getpass("Password again: ")
    except EOFError:
        raise InstallationError("No password was given. Nobody was added.") from None
    if password != repeated:
        raise InstallationError("The two passwords differ. Nobody was added.")
    return password
