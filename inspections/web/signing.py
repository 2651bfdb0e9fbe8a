"""What waits for the supervisor, signing lots and sub-items, and checking a seal."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from qa.accounts.models import User

from ..models.lots import Lot, inspection_lots
from ..models.nonconformances import Nonconformance
from ..models.projects import SITE_TEAM, Role
from ..models.signing import SIGNED_STATES, Signature
from ..services.access import require_role, roles_of
from ..services.editions import open_objections
from ..services.planning.lot_plans import unsigned_plans
from ..services.signing import briefs, lots
from ..services.signing.sealing import EvidenceChanged
from ..services.signing.signers import Signer
from ..services.signing.sub_divisions import first_lots_of_sub_divisions
from ..services.signing.sub_items import accept_sub_item, sub_item_of, sub_items_of
from ..standards.core.text import Text
from ..verification.signatures import inspect_signature
from .access import ProjectRequest, find, project_page
from .forms import bind
from .paging import page_of
from .routes import in_project
from .signing_forms import CommentForm, SignedReasonForm, VerdictForm, signing_page
from .verdict_view import VerdictView

WAITING_LOTS_A_PAGE = briefs.MOST_AT_ONCE
REPLIES_LISTED = 50
OPENED_REMEMBERED = 100


class SubItemForm(CommentForm):
    seen = forms.CharField(widget=forms.HiddenInput)


class BriefedForm(VerdictForm):
    brief = forms.CharField(widget=forms.HiddenInput, required=False)


@project_page(*SITE_TEAM)
def waiting(request: ProjectRequest) -> HttpResponse:
    project, opened = request.project, request.session.get("opened", [])
    if request.method == "POST":
        require_role(request.roles, [Role.SUPERVISOR])

    def sign(signer: Signer, comment: str) -> None:
        seen = request.POST.getlist("seen")
        done = briefs.accept_lots(signer, project, seen=seen, opened=opened, comment=comment)
        if done.signed:
            messages.success(
                request, _("Lots accepted, each with its own seal: %d") % len(done.signed)
            )
        for lot, why in done.refused:
            messages.error(request, _("%(lot)s was not signed. %(why)s") % {"lot": lot, "why": why})

    page = page_of(
        request, lots.waiting_lots(project).select_related("verdict"), WAITING_LOTS_A_PAGE
    )
    every = briefs.briefs_of(page.rows[::-1], request.roles)
    ready = [e for e in every if _may_accept(request, e) and (e.is_clean or e.token in opened)]
    unclosed = Nonconformance.objects.filter(project=project).select_related("lot", "reply")
    context = {
        "page": page,
        # A lot that had to be read is ticked by hand.
        "ready": [(each, _is_ticked(request, each)) for each in ready],
        "to_open": [each for each in every if each not in ready],
        "unverified": _once(each.concerns.unverified_limits for each in ready),
        "replaced": _once(each.concerns.replaced_limits for each in ready),
        "left_out": _once(each.concerns.left_out for each in ready),
        "replied": unclosed.filter(state="replied").order_by("due_on")[:REPLIES_LISTED],
        "objections": open_objections(project).count(),
        "plans": unsigned_plans(project),
        "sub_items": [each for each in sub_items_of(project) if each.is_ready],
    }
    return signing_page(
        request,
        CommentForm(**bind(request)),
        sign,
        template="signing/waiting.html",
        title=_("To sign"),
        button=_("Sign and accept those ticked"),
        done=None,
        then=request.path,
        context=context,
    )


def _may_accept(request: ProjectRequest, brief: briefs.Brief) -> bool:
    standing, submission = brief.standing, brief.standing.in_force.submission
    is_anothers = submission is not None and submission.created_by_id != request.user.pk
    blocked = standing.grounds.obstacles or standing.lot.is_stale
    return Role.SUPERVISOR in request.roles and is_anothers and not blocked


def _is_ticked(request: ProjectRequest, brief: briefs.Brief) -> bool:
    return brief.token in request.POST.getlist("seen") if request.POST else brief.is_clean


def _once(lists: Iterable[list[Text]]) -> list[Text]:
    return list(dict.fromkeys(text for texts in lists for text in texts))


def _verdict_page(
    request: ProjectRequest, shown: briefs.Brief, sign: Any, **page: Any
) -> HttpResponse:
    lot, standing = shown.lot, shown.standing
    page["context"] |= {
        "lot": lot,
        "view": lot.verdict and VerdictView(lot.verdict),
        "brief": shown,
        "standing": standing,
    }
    page["context"]["may_sign"] &= standing.may_go_on and not lot.is_stale

    def sign_as_shown(signer: Signer, *, brief: str, verdict: int, comment: str) -> None:
        if brief not in ("", shown.token) and verdict == lot.verdict_id and not lot.is_stale:
            raise EvidenceChanged(_("There is something new to read. Nothing was signed."))
        sign(signer, lot, verdict=verdict, comment=comment)

    return signing_page(
        request,
        BriefedForm(**bind(request)),
        sign_as_shown,
        shown={"verdict": lot.verdict_id, "brief": shown.token},
        template="signing/lot.html",
        **page,
    )


@project_page(Role.INSPECTOR)
def submit(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    return _verdict_page(
        request,
        briefs.briefs_of([lot], request.roles)[0],
        lots.submit_lot,
        title=_("Submit %s") % lot,
        button=_("Sign and submit"),
        then=lot,
        context={"may_sign": lot.state in lots.SUBMITTABLE},
    )


@project_page(Role.SUPERVISOR)
def accept(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    (brief,) = briefs.briefs_of([lot], request.roles)
    opened = request.session.get("opened", [])
    if request.method == "GET" and not (brief.is_clean or brief.token in opened):
        request.session["opened"] = [*opened, brief.token][-OPENED_REMEMBERED:]
    pending, following = brief.standing.grounds.is_pending, _next_page(lot)
    return _verdict_page(
        request,
        brief,
        lots.accept_lot,
        title=_("Accept %s") % lot,
        button=_("Sign and accept pending strength") if pending else _("Sign and accept"),
        done=(_("%s was accepted pending strength.") if pending else _("%s was accepted.")) % lot,
        then=following,
        context={"may_sign": lots.awaits_acceptance(lot), "is_acceptance": True, "next": following},
    )


def _next_page(lot: Lot) -> str:
    if following := lots.next_waiting(lot):
        return reverse("lot-accept", args=[lot.project_id, following.pk])
    return reverse("inbox", args=[lot.project_id])


@project_page(Role.SUPERVISOR)
def send_back(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    return signing_page(
        request,
        SignedReasonForm(**bind(request)),
        lambda signer, reason: lots.return_lot(signer, lot, reason=reason),
        title=_("Return %s") % lot,
        intro=_("Say what the inspector should mend before submitting the lot again."),
        button=_("Sign and return"),
        done=_("%s was returned.") % lot,
        then=_next_page(lot),
    )


@project_page(Role.SUPERVISOR)
def reopen(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    return signing_page(
        request,
        SignedReasonForm(**bind(request)),
        lambda signer, reason: lots.reopen_lot(signer, lot, reason=reason),
        title=_("Reopen %s") % lot,
        intro=_("The lot will need submitting and accepting again. Its old signatures are kept."),
        button=_("Sign and reopen"),
        done=_("%s was reopened.") % lot,
        then=lot,
    )


@project_page(*SITE_TEAM)
def sub_item_list(request: ProjectRequest) -> HttpResponse:
    context = {
        "sub_items": sub_items_of(request.project),
        "sub_divisions": first_lots_of_sub_divisions(request.project),
        "unnamed": inspection_lots(request.project).filter(sub_item="").exists(),
    }
    return render(request, "signing/sub_items.html", context)


@project_page(*SITE_TEAM)
def sub_item_page(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    sub_item = sub_item_of(lot)
    if not sub_item.name:
        raise Http404
    ready = not (sub_item.outstanding or sub_item.acceptance)
    context = {
        "lot": lot,
        "sub_item": sub_item,
        "rows": [(each, sub_item.in_force[each.pk]) for each in sub_item.lots],
        "may_sign": ready and Role.SUPERVISOR in request.roles,
    }
    return signing_page(
        request,
        SubItemForm(**bind(request)),
        lambda signer, **values: accept_sub_item(signer, lot, **values),
        shown={"seen": sub_item.digest},
        template="signing/sub_item.html",
        title=sub_item.name,
        button=_("Sign and accept"),
        then=reverse("sub-item", args=[lot.project_id, lot.pk]),
        context=context,
    )


@login_not_required
def seal_page(request: HttpRequest, code: str) -> HttpResponse:
    """Where a record's QR code leads. Whoever holds the paper may check it, but learns no name."""
    signature = get_object_or_404(Signature, code=code)
    project, user = signature.project, request.user
    roles = roles_of(user, project) if isinstance(user, User) else frozenset()
    context = {
        "signature": signature,
        "inspection": inspect_signature(signature),
        "is_insider": not roles.isdisjoint(SITE_TEAM),
        "is_doubted": bool(
            (lot := signature.lot) and lot.needs_review and lot.state in SIGNED_STATES
        ),
    }
    with timezone.override(project.zone):
        return render(request, "signing/seal.html", context)


urlpatterns = [
    in_project("to-sign/", waiting, "waiting"),
    in_project("lots/<int:pk>/submit/", submit, "lot-submit"),
    in_project("lots/<int:pk>/accept/", accept, "lot-accept"),
    in_project("lots/<int:pk>/return/", send_back, "lot-return"),
    in_project("lots/<int:pk>/reopen/", reopen, "lot-reopen"),
    in_project("sub-items/", sub_item_list, "sub-items"),
    in_project("sub-items/of-lot/<int:pk>/", sub_item_page, "sub-item"),
    path("seals/<slug:code>/", seal_page, name="seal"),
]
