"""Logging in, one's own account, and the installation admin's list of accounts."""

from functools import partial
from typing import Any

import django_filters
from django import forms
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from qa.accounts.models import ApiToken, User
from qa.accounts.passwords import is_own_password
from qa.accounts.views import LoginView

from ..services import accounts
from ..services.handover import handovers_of_account
from ..services.refusals import Invalid
from .access import UserRequest, admin_page
from .forms import RecordForm, bind, form_page
from .handover import ask_for_successors, take_successors
from .paging import page_of

ACCOUNT_FIELDS = ["username", "name", "email", "language", "is_admin"]


def password_field(label: Any, autocomplete: str = "new-password") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, max_length=200, widget=widget)


class NewAccountForm(RecordForm):
    password = password_field(gettext_lazy("Password"))

    class Meta:
        model = User
        fields = ACCOUNT_FIELDS


class AccountForm(RecordForm):
    class Meta:
        model = User
        fields = [*ACCOUNT_FIELDS, "is_active"]


class ContactForm(RecordForm):
    class Meta:
        model = User
        fields = ["email", "language"]


class ResetForm(forms.Form):
    password = password_field(gettext_lazy("New password"))


class PasswordForm(ResetForm):
    current = password_field(gettext_lazy("Current password"), "current-password")
    field_order = ["current", "password"]


class TokenForm(RecordForm):
    class Meta:
        model = ApiToken
        fields = ["name"]


class AccountFilter(django_filters.FilterSet):
    username = django_filters.CharFilter(lookup_expr="icontains", label=gettext_lazy("User name"))


@never_cache
def my_account(request: UserRequest) -> HttpResponse:
    form, secret = TokenForm(**bind(request)), ""
    if form.is_valid():
        secret, form = accounts.issue_token(request.user, **form.cleaned_data)[1], TokenForm()
    tokens = request.user.tokens.order_by("-pk")
    return render(request, "accounts/mine.html", {"form": form, "secret": secret, "tokens": tokens})


def change_contact(request: UserRequest) -> HttpResponse:
    form = ContactForm(**bind(request), instance=request.user)
    save = partial(accounts.update_contact, request.user)
    return form_page(request, form, save, title=_("E-mail and language"), then=reverse("account"))


def change_password(request: UserRequest) -> HttpResponse:
    def save(current: str, password: str) -> None:
        if not is_own_password(request, current):
            raise Invalid.field("current", _("This is not your password."))
        accounts.set_password(request.user, request.user, password)
        update_session_auth_hash(request, request.user)

    form = PasswordForm(**bind(request))
    return form_page(request, form, save, title=_("Change password"), then=reverse("account"))


@require_POST
def revoke_token(request: UserRequest, pk: int) -> HttpResponse:
    tokens = ApiToken.objects.all() if request.user.is_admin else request.user.tokens.all()
    token = get_object_or_404(tokens, pk=pk)
    accounts.revoke_token(request.user, token)
    if token.user == request.user:
        return redirect("account")
    return redirect("account-edit", token.user_id)


@admin_page
def account_list(request: UserRequest) -> HttpResponse:
    filters = AccountFilter(request.GET, User.objects.all())
    page = page_of(request, filters.qs)
    return render(request, "accounts/list.html", {"filters": filters, "page": page})


@admin_page
def new_account(request: UserRequest) -> HttpResponse:
    form, save = NewAccountForm(**bind(request)), partial(accounts.create_account, request.user)
    return form_page(request, form, save, title=_("New account"), then=reverse("accounts"))


@admin_page
def edit_account(request: UserRequest, pk: int) -> HttpResponse:
    """Closing an account that has unfinished work first asks who takes that over."""
    user = get_object_or_404(User, pk=pk)
    form = AccountForm(**bind(request), instance=user)
    details = list(form)
    closes = form.is_bound and user.is_active and not form["is_active"].data
    handovers = ask_for_successors(form, handovers_of_account(user) if closes else [])

    def save(**values: Any) -> None:
        successors = take_successors(values)
        accounts.update_account(request.user, user, successors=successors, **values)

    return form_page(
        request,
        form,
        save,
        title=user.name,
        then=reverse("accounts"),
        template="accounts/edit.html",
        context={"tokens": user.tokens.order_by("-pk"), "details": details, "handovers": handovers},
    )


@admin_page
def reset_password(request: UserRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    return form_page(
        request,
        ResetForm(**bind(request)),
        partial(accounts.set_password, request.user, user),
        title=_("Reset the password of %s") % user,
        intro=_("Tell them the new password in person. It logs them out everywhere."),
        then=reverse("accounts"),
    )


urlpatterns = [
    path("login/", LoginView.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("language/", login_not_required(set_language), name="set_language"),
    path("account/", my_account, name="account"),
    path("account/contact/", change_contact, name="account-contact"),
    path("account/password/", change_password, name="account-password"),
    path("account/tokens/<int:pk>/revoke/", revoke_token, name="token-revoke"),
    path("accounts/", account_list, name="accounts"),
    path("accounts/new/", new_account, name="account-new"),
    path("accounts/<int:pk>/", edit_account, name="account-edit"),
    path("accounts/<int:pk>/password/", reset_password, name="account-reset"),
]
