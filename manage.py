#!/usr/bin/env python
"""Django's management commands, with the embedded database up for as long as one runs."""

import os
import sys

from django.conf import settings
from django.core.management import execute_from_command_line

from fmeca_site import database
from fmeca_site.installation import InstallationError

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeca_site.settings")
    try:
        with database.running():
            try:
                execute_from_command_line(sys.argv)
            finally:
                if settings.configured:
                    database.disconnect()
    except InstallationError as error:
        sys.exit(f"manage.py: {error}")
