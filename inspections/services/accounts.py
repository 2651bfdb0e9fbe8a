"""Accounts and API tokens."""

import secrets
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import ApiToken, User

from .access import require_admin
from .handover import hand_over, handovers_of_account
from .refusals import Conflict, Forbidden, Invalid
from .writes import Write, writing


def create_account(actor: User | None, *, password: str, **values: Any) -> User:
    """An actor of None is someone at the server's own command line."""
    if actor:
        require_admin(actor)
    user = User(**values)
    _set_password(user, password)
    with writing(actor, None) as write:
        return write.add(user, gettext_noop("Created the account"))


def create_first_admin(**values: Any) -> User:
    with writing(None, None):
        if User.objects.exists():
            raise Conflict(_("This installation has its admin already."))
        return create_account(None, is_admin=True, **values)


def update_account(
    actor: User, user: User, *, successors: Mapping[int, User] | None = None, **values: Any
) -> User:
    """`successors`, by project id, take over the work of an account that this closes."""
    require_admin(actor)
    with writing(actor, None) as write:
        changes = write.change(user, values, gettext_noop("Changed the account"))
        if not User.objects.filter(is_admin=True, is_active=True).exists():
            raise Conflict(_("The installation needs at least one admin who may log in."))
        if "is_active" in changes:  # either way: an older version let tokens outlive a deactivation
            _revoke_tokens(write, user.tokens.all())
        if "is_active" in changes and not user.is_active:
            for each in handovers_of_account(user):
                hand_over(actor, each, (successors or {}).get(each.project.pk))
    return user


def update_contact(user: User, *, email: str, language: str) -> User:
    with writing(user, None) as write:
        values = {"email": email, "language": language}
        write.change(user, values, gettext_noop("Changed the account"))
    return user


def set_password(actor: User | None, user: User, password: str) -> None:
    """It ends the account's other sessions, since Django ties a session to the password.

    A reset by someone else revokes its tokens too.
    """
    if actor and actor != user:
        require_admin(actor)
    _set_password(user, password)
    with writing(actor, None) as write:
        user.save(update_fields=["password"])
        user.refresh_from_db()
        write.log(gettext_noop("Set the password"), [user])
        if actor != user:
            _revoke_tokens(write, user.tokens.all())


def revoke_all_tokens() -> None:
    """After a restore, which brings back those that were revoked since the backup."""
    with writing(None, None) as write:
        _revoke_tokens(write, ApiToken.objects.all())


def _revoke_tokens(write: Write, tokens: QuerySet[ApiToken]) -> None:
    for token in tokens.filter(revoked_at=None):
        write.change(token, {"revoked_at": timezone.now()}, gettext_noop("Revoked an API token"))


def _set_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Invalid(" ".join(error.messages), {"password": error.messages}) from None
    user.set_password(password)


def issue_token(user: User, name: str) -> tuple[ApiToken, str]:
    """The record, and the token itself, which is not kept."""
    secret = secrets.token_urlsafe(32)
    token = ApiToken(user=user, name=name, digest=ApiToken.digest_of(secret))
    with writing(user, None) as write:
        return write.add(token, gettext_noop("Issued an API token")), secret


def revoke_token(actor: User, token: ApiToken) -> None:
    if token.user != actor and not actor.is_admin:
        raise Forbidden(_("This token is someone else's."))
    with writing(actor, None) as write:
        revoked_at = token.revoked_at or timezone.now()
        write.change(token, {"revoked_at": revoked_at}, gettext_noop("Revoked an API token"))
