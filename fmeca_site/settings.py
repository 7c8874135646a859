"""Settings. Whatever differs between installations comes from the environment."""

import os

import environ

from fmeca_site import installation, logs, proxy, sign_in, variables
from studies import limits

env = environ.Env()

DEBUG = False
SECRET_KEY = installation.secret_key()
vars().update(proxy.proxy_settings(env))
ROOT_URLCONF = "fmeca_site.urls"
WSGI_APPLICATION = "fmeca_site.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = variables.time_zone("TIME_ZONE")
USE_I18N = False

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django_filters",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "scoring",
    "studies",
    "rcm",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "fmeca_site.request_log.log_requests",
    "fmeca_site.middleware.content_security_policy",
    "fmeca_site.middleware.refuse_nul_in_address",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "fmeca_site.middleware.AppendSlash",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "studies.pages.ProblemPageMiddleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [installation.templates_dir()],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.contrib.humanize.templatetags.humanize",
                "django.templatetags.static",
                "studies.templatetags.charts",
                "studies.templatetags.words",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [installation.assets_dir()]
WHITENOISE_USE_FINDERS = True

DATABASES = {"default": env.db_url_config(installation.database_url())}
DATABASES["default"]["CONN_HEALTH_CHECKS"] = True
DATABASES["default"].setdefault("OPTIONS", {})["pool"] = {
    "min_size": 1,
    "max_size": 12,
    "timeout": 5,
    # By default the waits between attempts double for minutes, and would outlast the outage.
    "reconnect_timeout": 2,
}
# Concerns only `studies.sql.fetch_prepared`: Django's own cursors never prepare.
DATABASES["default"]["OPTIONS"].setdefault("prepare_threshold", 2)

# In the database, so that sign-in limits hold across processes and while Redis is down.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        # A full cache drops live entries, which would forget failed sign-ins.
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    }
}

DATA_UPLOAD_MAX_MEMORY_SIZE = limits.UPLOAD_BYTES

SESSION_ENGINE = "studies.accounts.sessions"
AUTHENTICATION_BACKENDS = ["studies.accounts.sessions.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
ACCOUNT_ADAPTER = "studies.accounts.adapter.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"username"}
ACCOUNT_SIGNUP_FIELDS = ["username*", "password1*"]
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
# Only failures count, and mostly by username: a whole office may share one address.
ACCOUNT_RATE_LIMITS = {
    "login": None,
    "login_failed": "10/5m/key,100/m/ip",
    "reset_password": "3/15m/key,20/m/ip",
}
SOCIALACCOUNT_ADAPTER = "studies.accounts.single_sign_on.ProviderAdapter"
PASSWORD_RESET_TIMEOUT = 24 * 60 * 60
MAIL_LINKS_START = sign_in.mail_links_start(env)
vars().update(sign_in.mail_settings(env) | sign_in.provider_settings(env))
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "studies.accounts.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["studies.rest.json.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["studies.rest.json.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "studies.rest.json.AlwaysJson",
    "DEFAULT_PAGINATION_CLASS": "studies.rest.paging.KeysetPagination",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "studies.rest.schema.Schema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "studies.rest.errors.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "FMECA API",
    "DESCRIPTION": "Studies, worksheets, assets and jobs. Send `Authorization: Bearer TOKEN`.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay inline, where they are used, instead of becoming named components.
    "POSTPROCESSING_HOOKS": ["studies.rest.schema.add_problem_schema"],
    "SERVE_INCLUDE_SCHEMA": False,
    "GET_LIB_DOC_EXCLUDES": "studies.rest.schema.undocumented_bases",
}

# Two a core: a process runs one thread at a time, so a save queues behind its other requests.
WEB_PROCESSES = variables.whole_number(
    "WEB_CONCURRENCY", default=min(2 * (os.cpu_count() or 1), 4), least=1
)
TOKEN_REQUESTS_A_MINUTE = variables.whole_number("FMECA_TOKEN_REQUESTS_A_MINUTE", default=12_000)
JOB_SILENCE_SECONDS = variables.seconds("FMECA_JOB_SILENCE_SECONDS", default=30)
JOB_FILE_DAYS = variables.whole_number("FMECA_JOB_FILE_DAYS", default=90)

CELERY_BROKER_URL = installation.redis_url()
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2}
CELERY_TASK_DEFAULT_QUEUE = "default"
CELERY_TASK_IGNORE_RESULT = True
# This concerns no task of ours, but Celery warns at each lost connection unless it is set.
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_IMPORTS = [
    "studies.jobs.tasks",
    "studies.search.tasks",
    "studies.rest.tasks",
    "rcm.webhooks.tasks",
]
CELERY_BEAT_SCHEDULER = "fmeca_site.signs_of_life:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "clear out": {
        "task": "studies.jobs.tasks.clear_out",
        "schedule": 600,
        "options": {"expires": 600},
    },
    "search": {
        "task": "studies.search.tasks.index_changes",
        "schedule": 15,
        "options": {"expires": 15, "queue": "reports"},
    },
    "webhooks": {"task": "rcm.webhooks.tasks.sweep", "schedule": 5, "options": {"expires": 5}},
    "old deliveries": {"task": "rcm.webhooks.tasks.forget", "schedule": 3_600},
    "old answers": {"task": "studies.rest.tasks.forget", "schedule": 3_600},
    "sweep": {
        "task": "studies.jobs.tasks.sweep",
        "schedule": min(5, JOB_SILENCE_SECONDS / 6),
        "options": {"expires": 5},
    },
}

LOGGING = logs.configuration(
    env.str("FMECA_LOG_FORMAT", default=""), env.str("FMECA_LOG_LEVEL", default="")
)
