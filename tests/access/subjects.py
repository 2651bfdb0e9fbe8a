"""The demo project, and a record of it for each kind of route."""

from django.contrib.auth.hashers import make_password
from django.core.files.base import ContentFile

from inspections.models.assessments import Assessment
from inspections.models.batches import Batch, Mix
from inspections.models.dossiers import ArchiveDocument
from inspections.models.drawings import Drawing
from inspections.models.entries import DesignFigures, ProjectLimit, current_entries
from inspections.models.files import Attachment
from inspections.models.foresight import Receipt
from inspections.models.instruments import Instrument, Laboratory
from inspections.models.jobs import ListExport
from inspections.models.lots import Lot
from inspections.models.members import Member
from inspections.models.nonconformances import Nonconformance, ReplyFile
from inspections.models.planning import DesignBasis, LotPlan
from inspections.models.projects import Building, Membership, Project, Role, Storey
from inspections.models.signing import Signature
from inspections.models.specimens import DailyTemperature, Result
from inspections.models.tools import ToolCalculation
from inspections.models.typed_entries import TYPED_ENTRIES
from inspections.services import accounts, dossiers, holds, instruments
from inspections.services.attachments import attach_report
from inspections.services.entries import recorders_of
from inspections.services.exports.background import build_export
from inspections.services.findings import raise_finding
from inspections.services.foresight.questions import open_questions
from inspections.services.foresight.trends import all_series
from inspections.services.groups import create_group
from inspections.services.logs import columns_of
from inspections.services.mix_designs import record_results, save_design
from inspections.services.site_forms import add_site_form
from inspections.services.uploads.actions import start_upload
from inspections.services.uploads.processing import process_upload
from inspections.standards.registry import ITEMS
from inspections.web.tablet import app_version
from qa.accounts.models import User
from qa.serving.certificates import make_server_certificate
from reports.dossier.building import build_dossier
from tests.reports.blanks import as_bytes, national
from tests.support.fibre_mix import FIBRE_MIX, TRIAL_RESULTS
from tests.support.site import PASSWORD


class DemoProject:
    """It needs the fixture `demo_records`."""

    def __init__(self):
        self.project = Project.objects.latest("pk")  # the job; the other has the rarer kinds
        for role in set(Role.values) - set(User.objects.values_list("username", flat=True)):
            user = User.objects.create(username=role, name=role)
            for project in Project.objects.all():
                Membership.objects.create(project=project, user=user, role=role)
        # In the demo the project's admin is the installation's too.
        User.objects.update(is_admin=False, password=make_password(PASSWORD))
        self.people = {role: User.objects.get(username=role) for role in Role.values}
        make_server_certificate(["localhost"])
        self._finding = raise_finding(
            self.people["supervisor"],
            self._own(Lot).filter(state="accepted").earliest("pk"),
            description="Crack",
            files=[ContentFile(b"<html>", "photo.html")],
        )
        self.subjects = self._pages() | {
            name: {"pk": each.pk, "project_id": getattr(each, "project_id", self.project.pk)}
            for name, each in self._records().items()
        }

    def values(self, subject):
        return {"project_id": self.project.pk, **self.subjects[subject]}

    def body(self):
        """Well formed for every write that reads its input before it asks who sent it."""
        ids = {name: values.get("pk") for name, values in self.subjects.items()}
        return {
            "password": PASSWORD,
            "reason": "A reason",
            "verdict": ids["verdict"],
            "seen": "0" * 64,
            "point": self.subjects["hold"]["code"],
            "lot": ids["lot"],
            "rule": "strength",
            "subject": "C30 standard",
            "owner": self.people["inspector"].pk,
            "due_on": str(self.project.today()),
            "route": "rework",
            "description": "Reworked",
            "reply": 1,
            "names": Member.objects.get(pk=ids["member"]).name,
            "dropped": ids["member"],
            "taken": ids["member"],
            "sets": [ids["set"]],
            "entries": [ids["site-entry"]],
            "answers": {},
            "day": "2020-01-01",
            "mean": "20",
        }

    def _records(self):
        project, lab, inspector = self.project, self.people["lab"], self.people["inspector"]
        result, paper = self._own(Result).earliest("pk"), ContentFile(b"<html>", "paper.html")
        by_labs = [code for code, item in ITEMS.items() if Role.LAB in recorders_of(item)]
        dossiers.file_document(inspector, project, heading=_first_heading(), file=paper)
        empty = Building.objects.create(project=project, name="Empty")
        dossier = dossiers.request_dossier(
            inspector, project, site_url="http://localhost", building=empty
        )
        build_dossier(dossier.pk)
        export = ListExport.objects.create(
            project=project, requested_by=inspector, name="lots", language="en"
        )
        build_export(export.pk)
        poured = list(self._own(Lot).filter(kind="ordinary-concrete", state="open")[:2])
        tape = instruments.register(inspector, project, Instrument, name="Tape", number="T1")
        failed = {"calibrated_on": project.today(), "failed": True, "file": paper}
        design = save_design(lab, project, name="M", values=FIBRE_MIX)
        plain = (Assessment, Batch, Mix, Member, Building, Storey, Signature, DesignBasis, LotPlan)
        return {model._meta.model_name: self._own(model).earliest("pk") for model in plain} | {
            "account": lab,
            "calculation": ToolCalculation.objects.earliest("pk"),
            "design": DesignFigures.objects.earliest("pk"),
            "document": ArchiveDocument.objects.latest("pk"),
            "dossier": dossier,
            "drawing": Drawing.objects.get(),
            "finding": self._finding,
            "finding-file": self._finding.files.get(),
            "group": create_group(inspector, project, name="G", grade="C30", lots=poured),
            "instrument": tape,
            "calibration": instruments.record_calibration(inspector, tape, **failed),
            "laboratory": instruments.register(inspector, project, Laboratory, name="Lab"),
            "mix-design": design,
            "trial-results": record_results(lab, design, values=TRIAL_RESULTS),
            "lab-entry": current_entries().filter(item__in=by_labs).earliest("pk"),
            **{name: model.objects.earliest("pk") for name, model in TYPED_ENTRIES.items()},
            "limit": ProjectLimit.objects.latest("pk"),
            "list-export": export,
            "membership": self._own(Membership).get(user=lab),
            "notice": Receipt.objects.filter(user=inspector).earliest("pk"),
            "photo": Attachment.objects.exclude(entry__item__in=by_labs).exclude(entry=None)[0],
            "refused-upload": self._upload(b"set,grade,value\nX1,C30,-1\n"),
            "reply-file": ReplyFile.objects.earliest("pk"),
            "report": attach_report(lab, result, file=paper)[0],
            "result": result,
            "set": result.specimen_set,
            "site-entry": current_entries().exclude(item__in=by_labs).latest("pk"),
            "temperature": DailyTemperature.objects.earliest("pk"),
            "token": accounts.issue_token(inspector, "Test")[0],
            "upload": self._upload(b"set,grade,value\nX1,C30,40\n"),
        }

    def _own(self, model):
        return model.objects.filter(project=self.project)

    def _upload(self, ledger):
        file = ContentFile(ledger, "ledger.csv")
        upload = start_upload(self.people["lab"], self.project, file=file, store=True)
        process_upload(upload.pk)
        return upload

    def _pages(self):
        """Subjects that take more than an id."""
        lot = Lot.objects.get(kind="erection", storey__name="5F")
        tested = self._own(Result).earliest("pk").specimen_set
        cored = Lot.objects.get(kind="structure-strength")
        tool = ToolCalculation.objects.earliest("pk").tool
        record = {"language": "en", "extension": "xlsx"}
        piece = self._own(Member).filter(lots__kind="precast-plant").earliest("pk")
        blank = ContentFile(as_bytes(national()), "blank.xlsx")
        own_form = add_site_form(self.people["clerk"], self.project, file=blank, kind=lot.kind)
        open_one = next(each for each in self._own(Nonconformance) if not each.is_closed)
        return {
            "-": {},
            "asset": {"version": app_version(), "name": "tablet.css"},
            "coring": {"pk": cored.pk, "lot_id": cored.pk, "grade": _cored_grade(cored)},
            "design-item": _item(lambda item: item.design_fields),
            "finding-record": {"pk": self._finding.pk, "record": "notice", **record},
            "hold": {"pk": lot.pk, "code": holds.holds_of([lot])[0].point.code},
            "lab-item": _item(lambda item: item.fields and Role.LAB in recorders_of(item)),
            "site-form": {"pk": own_form.pk},
            "lot-site-form": {"lot_id": lot.pk, "pk": own_form.pk, "language": "zh"},
            "help-page": {"page": "clerk"},
            "ledger": {"book": 1, **record},
            "member-record": {"pk": piece.pk, "record": "certificate", **record},
            "log-item": _item(columns_of),
            "lot": {"pk": lot.pk},
            "lot-batch": {"lot_id": lot.pk, "pk": self._own(Batch).earliest("pk").pk},
            "lot-export": {"name": "lots"},
            "lot-history": {"label": "inspections.lot", "pk": lot.pk},
            "lot-record": {"pk": lot.pk, "record": "lot", **record},
            "nonconformance": {"pk": open_one.pk, "code": tool, "record": "notice", **record},
            "question": {"key": open_questions(self.project)[0].key},
            "seal": {"code": Signature.objects.earliest("pk").code},
            "set-export": {"name": "sets"},
            "set-history": {"label": "inspections.specimenset", "pk": tested.pk},
            "site-item": _item(lambda item: item.fields and Role.LAB not in recorders_of(item)),
            "strength-record": {"pk": tested.lot_id, "record": "strength", **record},
            "template": {"table": "strength", "name": "strength"},
            "tool": {"code": tool},
            "trend": {"key": all_series(self.project.pk)[0].key},
            "verdict": {"lot_id": lot.pk, "pk": lot.verdict_id},
            "waivable-item": _item(lambda i: i.waivable and Role.LAB not in recorders_of(i)),
        }


def _item(wanted):
    return next(
        {"project_id": lot.project_id, "lot_id": lot.pk, "code": item.code}
        for lot in Lot.objects.order_by("pk")
        if lot.checklist.planned
        for item in lot.checklist.checklist(lot.verdict.facts)
        if wanted(item)
    )


def _cored_grade(lot):
    return next(entry.values["grade"] for entry in lot.entries.all() if "grade" in entry.values)


def _first_heading():
    return ArchiveDocument._meta.get_field("heading").flatchoices[0][0]
