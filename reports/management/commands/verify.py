"""`verify` checks the installation; `verify FILE` checks a dossier, with no database."""

import re
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from inspections.services.signing.keys import public_key
from inspections.standards.core.text import Text
from inspections.verification.findings import Findings
from inspections.verification.installation import verify_installation
from qa.storage import StoreUnavailable

from ...dossier.checking import check_dossier

_NOTICE = Text("Notice: ", "提示：")
_KEY = Text("Public key: {key}", "公钥：{key}")
_SOUND = Text("No problems found.", "未发现问题。")
_UNSOUND = Text("Verification failed. Problems: {count}.", "核验未通过，共 {count} 个问题。")


class Command(BaseCommand):
    help = "Check the audit chains, rows, files and seals of this installation, or of a dossier."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("dossier", nargs="?", type=Path, metavar="FILE", help="a dossier's zip")
        parser.add_argument(
            "--key", default="", help="the public key that FILE must be sealed with"
        )
        parser.add_argument(
            "--head",
            action="append",
            default=[],
            help="a chain head that a record prints, which must still be in the log; repeatable",
        )
        parser.add_argument("--language", choices=["en", "zh"], default="en")

    def handle(self, *args: Any, **options: Any) -> None:
        dossier, key, heads = options["dossier"], options["key"], options["head"]
        if heads if dossier else key:
            raise CommandError(
                "--key is for a dossier, and --head for the installation.", returncode=2
            )
        findings = check_dossier(dossier, key) if dossier else _check_installation(heads)
        language = options["language"]
        for problem in findings.problems:
            self.stdout.write(problem.into(language))
        for notice in findings.notices:
            self.stdout.write(_NOTICE.into(language) + notice.into(language))
        self.stdout.write(findings.summary.into(language))
        if not dossier and (own_key := public_key()):
            self.stdout.write(_KEY.format(key=own_key).into(language))
        if findings.problems:
            raise CommandError(_UNSOUND.format(count=len(findings.problems)).into(language))
        self.stdout.write(_SOUND.into(language))


def _check_installation(heads: list[str]) -> Findings:
    heads = ["".join(head.split()).lower() for head in heads]
    if not all(re.fullmatch("[0-9a-f]{12,64}", head) for head in heads):
        raise CommandError("A chain head is 12 to 64 hexadecimal digits.", returncode=2)
    try:
        migrations = MigrationExecutor(connection)
        if migrations.migration_plan(migrations.loader.graph.leaf_nodes()):
            raise CommandError("The database is empty, or older than this version. Run `migrate`.")
        return verify_installation(heads)
    except DatabaseError as error:
        raise CommandError(f"The database cannot be read: {error}") from None
    except StoreUnavailable as error:
        raise CommandError(f"The file store cannot be reached ({error.strerror}).") from None
