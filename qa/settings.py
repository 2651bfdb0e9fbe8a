"""Settings. What an installation may change comes from the environment, or else from
`settings.env` in its home. docs/admin/settings.md lists it all.
"""

import secrets
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from django.utils.translation import gettext_lazy

from .home import find_home, keep_secret

django_stubs_ext.monkeypatch()
env = environ.Env()

SITEQA_HOME = find_home()
env.read_env(SITEQA_HOME / "settings.env", encoding="utf-8-sig")

SECRET_KEY = env.str("SITEQA_SECRET_KEY", "") or (
    keep_secret(SITEQA_HOME / "keys" / "secret", lambda: secrets.token_hex(40).encode()).decode()
)
DEBUG = env.bool("SITEQA_DEBUG", False)

SITEQA_URL = env.str("SITEQA_URL", "").rstrip("/")  # the address that people use
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("SITEQA_HOSTS", default=[])]
if SITEQA_URL:
    ALLOWED_HOSTS.append(urlsplit(SITEQA_URL).hostname)
    CSRF_TRUSTED_ORIGINS = [SITEQA_URL]
if SITEQA_URL.startswith("https://"):
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "qa",
    "qa.accounts",
    "inspections",
    "reports",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "qa.middleware.health_check",
    "django.middleware.security.SecurityMiddleware",
    "qa.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "qa.middleware.request_limits",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "qa.repeats.RepeatMiddleware",
    "inspections.web.refusals.RefusalMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "qa.urls"
WSGI_APPLICATION = "qa.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "qa.manual.topics.help_link",
            ],
            "builtins": ["django.templatetags.i18n", "inspections.templatetags.pages"],
        },
    }
]
FORM_RENDERER = "inspections.web.forms.Renderer"
FILTERS_EMPTY_CHOICE_LABEL = gettext_lazy("All")

if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db("DATABASE_URL")}
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
else:
    DATABASES = {
        "default": {
            "ENGINE": "qa.sqlite",
            "NAME": SITEQA_HOME / "siteqa.sqlite3",
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
                # FULL: an acknowledged write survives a power cut.
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; "
                "PRAGMA fullfsync=ON; PRAGMA journal_size_limit=67108864",
            },
        }
    }
# Each thread keeps its connection, and replaces one that a restart of the database broke.
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
# A whole site may share one address, and nobody should be able to lock out a colleague from afar.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "current"]
AXES_LOCKOUT_CALLABLE = "qa.errors.locked_out"
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"

LANGUAGE_CODE = "zh-hans"
LANGUAGES = [("zh-hans", "简体中文"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [SITEQA_HOME / "cache" / "locale"]
FORMAT_MODULE_PATH = "qa.formats"
TIME_ZONE = "Asia/Shanghai"

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT: Path = SITEQA_HOME / "files"
STORAGES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "qa.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if env.str("SITEQA_S3_BUCKET", ""):
    STORAGES["default"] = {
        "BACKEND": "qa.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": env.str("SITEQA_S3_BUCKET"),
            "endpoint_url": env.str("SITEQA_S3_ENDPOINT", None),
            "region_name": env.str("SITEQA_S3_REGION", None),
            "access_key": env.str("SITEQA_S3_ACCESS_KEY"),
            "secret_key": env.str("SITEQA_S3_SECRET_KEY"),
            "addressing_style": env.str("SITEQA_S3_ADDRESSING", None),
        },
    }
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20  # JSON, and a form without its files
LARGEST_REQUEST = 200 * 2**20

BACKUP_FOLDER = Path(env.str("SITEQA_BACKUP_FOLDER", "") or SITEQA_HOME / "backups").expanduser()
BACKUPS_KEPT = env.int("SITEQA_BACKUPS_KEPT", 7)

# docs/developer/tasks.md gives the reason for each of these.
CELERY_BROKER_URL = env.str("REDIS_URL", "") or "memory://"
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "ack_emulation": False,
    "socket_connect_timeout": 2,
    "socket_timeout": 10,
    "max_retries": 0,
}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_PUBLISH_RETRY_POLICY = {"max_retries": 1, "interval_start": 0}
CELERY_TASK_ROUTES = ["qa.queue.route"]
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
# "broker": workers over Redis. "embedded": threads of this process. "inline": the caller's thread.
TASK_MODE = "broker" if env.str("REDIS_URL", "") else "embedded"

API_RATE = env.int("SITEQA_API_RATE", 6000)  # requests a minute from one account
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "qa.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["qa.accounts.throttling.MinuteThrottle"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["qa.parsers.JSONParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "inspections.api.pagination.NewestFirst",
    "DEFAULT_SCHEMA_CLASS": "inspections.api.schema.Schema",
    "EXCEPTION_HANDLER": "inspections.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "SiteQA API",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": r"/api/v1(/projects/\{project_id\})?",
    "ENUM_NAME_OVERRIDES": {
        "LanguageEnum": LANGUAGES,
        "YesNoEnum": ["yes", "no"],
        "LotStateEnum": "inspections.models.lots.Lot.State",
        "FindingStateEnum": "inspections.models.findings.Finding.State",
    },
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None, "deepLinking": True},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},  # it warns whenever a request has to wait
    },
}
