from argparse import SUPPRESS, ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.utils import timezone

from inspections.services.backups import restore_from


class Command(BaseCommand):
    help = "Restore a backup into an empty SITEQA_HOME, on SQLite or on PostgreSQL."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--skip-damaged-files",
            action="store_true",
            help="leave out photos and reports that are damaged in the backup; verify lists them",
        )
        parser.add_argument(
            "--moving",
            action="store_true",
            help="nothing was saved after the backup: keep API tokens, and skip no numbers",
        )
        parser.add_argument("--trial", action="store_true", help=SUPPRESS)

    def handle(self, file: Path, **options: Any) -> None:
        how = {name: options.get(name, False) for name in ("skip_damaged_files", "trial", "moving")}
        restore = restore_from(file, **how)
        made_at = timezone.localtime(restore.backup_made_at)
        say = self.stdout.write
        say(f"Restored the backup of {made_at:%Y-%m-%d %H:%M %Z} into {settings.SITEQA_HOME}.")
        if skipped := restore.numbers_skipped:
            say(
                f"Running numbers skip {skipped}, since papers may bear those given after it.\n"
                "Every API token is revoked. Passwords, accounts and roles are as they were then:\n"
                "reset, deactivate and remove again whatever was withdrawn since."
            )
        say("Check it with `siteqa verify`, then start it with `siteqa serve`.")
