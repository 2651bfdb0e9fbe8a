"""Which part of the manual explains each page of the product."""

from django.http import HttpRequest

from .pages import address

# A route also stands for the longer names that begin with it: `lot` for `lot-edit`.
EXPLAINS = {
    "inspector/lots#opening-a-lot": "lots lot sample members-new verdict verdicts",
    "inspector/lots#pours-and-specimens": "batches batch lot-batches sets set due",
    "inspector/lots#entries": (
        "entries entry lot-item core-results rebound-zones tolerance-measurements fibre-washes"
    ),
    "inspector/lots#corrections": (
        "entry-correct entry-retract batch-correct set-correct member-correct"
    ),
    "inspector/lots#storeys-and-members": "storeys storey members member batch-members",
    "inspector/lots#qr-labels": "labels",
    "inspector/tablet": "tablet",
    "lab": "lab-tests set-new set-result set-report",
    "lab#when-a-set-is-due": "temperatures",
    "lab/uploading": "uploads upload list-export",
    "lab/workbooks#logs": "log-upload",
    "supervisor/signing#accepting-a-lot": "waiting lot-submit lot-accept lot-return",
    "supervisor/signing#evidence-after-signing": "lot-reopen",
    "supervisor/signing#hold-points": "holds hold",
    "supervisor/signing#sub-items-and-sub-divisions": "sub-items sub-item sub-division",
    "supervisor/signing#newer-rules": "objections",
    "supervisor/signing#what-a-seal-is-worth": "seal history record-history",
    "supervisor/assessments": "assessments assessment",
    "supervisor/assessments#what-a-failure-reaches": "set-doubts",
    "supervisor/assessments#strength-groups": "groups group",
    "supervisor/nonconformances#nonconformances": "nonconformances nonconformance",
    "supervisor/nonconformances#findings": "findings finding lot-parallel",
    "supervisor/nonconformances#rechecks-as-built": "tools tool calculation",
    "supervisor/trends#the-dashboard": "dashboard",
    "supervisor/trends#trends": "trends trend",
    "supervisor/trends#questions": "questions question",
    "supervisor/records#the-sites-own-forms": "site-forms site-form",
    "supervisor/dossier": "dossiers dossier archive-document",
    "supervisor/what-is-checked": "rules unverified-limits",
    "supervisor/strength#rebound-and-coring": "coring",
    "supervisor/materials#instruments-and-labs": "instruments instrument laboratory",
    "supervisor/steel-fibre#designing-a-mix": "mix-design",
    "admin/installing#start": "first-start",
    "admin/installing#passwords": "account-password account-reset",
    "admin/installing#status": "status",
    "admin/projects-and-people#who-does-what": "accounts account setup role",
    "admin/projects-and-people#planning-a-job": "plan project building storey-edit",
    "admin/projects-and-people#the-schedule": "plan-schedule plan-remove-marks",
    "admin/projects-and-people#what-the-drawings-say": "plan-basis",
    "admin/projects-and-people#the-lot-plan": "plan-lots lot-plan",
    "admin/projects-and-people#the-drawing": "plan-drawing drawing",
    "admin/projects-and-people#limits-and-mixes": "limits limit mix",
    "admin/notices": "notices robot channels account-contact",
}

# Former pages, whose addresses lead on.
MOVED = {
    "admin/planning": "admin/projects-and-people#planning-a-job",
    "admin/status": "admin/installing#status",
    "admin/upgrading": "admin/installing#upgrading",
    "admin/verification": "admin/backup#verifying",
    "clerk/site-forms": "supervisor/records#the-sites-own-forms",
    "inspector/https": "admin/https#on-each-tablet",
    "inspector/labels": "inspector/lots#qr-labels",
    "inspector/measuring": "inspector/lots#entries",
    "inspector/sending": "inspector/tablet#sending",
    "inspector/storeys": "inspector/lots#storeys-and-members",
    "inspector/what-is-due": "inspector/lots#pours-and-specimens",
    "lab/logs": "lab/workbooks#logs",
    "lab/typing-results": "lab",
    "lab/what-is-due": "lab#when-a-set-is-due",
    "supervisor/dashboard": "supervisor/trends#the-dashboard",
    "supervisor/findings": "supervisor/nonconformances#findings",
    "supervisor/finished-structure": "supervisor/tolerances#the-finished-structure",
    "supervisor/forecasts": "supervisor/trends#forecasts",
    "supervisor/frame-joints": "supervisor/precast-and-grouting#frame-joints",
    "supervisor/hold-points": "supervisor/signing#hold-points",
    "supervisor/inbox": "supervisor",
    "supervisor/joint-shear": "supervisor/nonconformances#rechecks-as-built",
    "supervisor/questions": "supervisor/trends#questions",
    "supervisor/rebound-and-coring": "supervisor/strength#rebound-and-coring",
    "supervisor/shear-walls": "supervisor/precast-and-grouting#shear-walls",
    "supervisor/slips": "supervisor/checklists-and-samples#slips",
}

_TOPICS = {route: topic for topic, routes in EXPLAINS.items() for route in routes.split()}


def topic_of(route: str) -> str:
    while route and route not in _TOPICS:
        route = route.rpartition("-")[0]
    return _TOPICS.get(route, "index")


def help_link(request: HttpRequest) -> dict[str, str]:
    """A context processor, for the link in the top bar."""
    route = request.resolver_match.url_name if request.resolver_match else None
    return {"help_url": address(topic_of(route or ""))}
