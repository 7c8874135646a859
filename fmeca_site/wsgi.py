"""The WSGI application, for `fmeca serve` or a web server of your own."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeca_site.settings")
application = get_wsgi_application()
