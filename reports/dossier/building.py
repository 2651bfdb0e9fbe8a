"""Putting a dossier together, one lot at a time."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import IO

import msgspec
from django.db.models import Q
from django.utils import timezone

from inspections.language import in_both
from inspections.models.audit import AuditChain
from inspections.models.dossiers import Dossier
from inspections.models.files import StoredFile
from inspections.models.findings import Finding
from inspections.models.lots import Lot
from inspections.models.nonconformances import Nonconformance
from inspections.models.signing import Signature
from inspections.models.specimens import SpecimenSet
from inspections.services import dossiers
from inspections.services.jobs import Progress
from inspections.services.planning.progress import (
    members_left_out,
    missing_lots,
    not_begun,
    plans_of,
)
from inspections.services.signing import keys
from inspections.services.signing.sub_divisions import SubDivision
from inspections.services.signing.sub_items import SubItem
from inspections.standards.core.sampling import listed
from inspections.standards.core.text import Text
from inspections.standards.grouted.archive import HEADINGS, Holding, Inventory
from inspections.standards.registry import PLANT_KINDS

from ..documents import Format
from ..documents.description import Document
from ..records import ledger
from ..records.certificate import certificates
from ..records.finding import FINDING_RECORDS
from ..records.forms import lines
from ..records.loading import lot_source
from ..records.lot_forms import outcome_in_words
from ..records.nonconformance import NONCONFORMANCE_RECORDS
from ..records.signatures import unsealed
from ..records.sub_division import sub_division_record
from ..records.sub_item import sub_item_forms
from ..site_forms.printing import on_forms_in_use
from . import index
from .archive import Archive
from .evidence import Evidence
from .filing import Folder, Share, folders, papers_of
from .forms import add_forms
from .manifest import MANIFEST, MANIFEST_SEAL, PUBLIC_KEY, Manifest
from .scope import Scope
from .volumes import Place, Shelves

_NOT_JUDGED = Text("Not judged yet, so it has no records", "尚未判定，暂无记录")
_SIGNED, _DRAFT = Text("Signed", "已签认"), Text("Draft", "草稿")
_UNPLACED = Text(
    "These lots name no storey, and are only in the whole project's dossier: {names}.",
    "以下检验批未填写楼层，仅收入整个工程的资料包：{names}。",
)
_LOST = Text(
    "The file store no longer holds these files intact: {names}. Restore them from a backup.",
    "以下文件在存储中已丢失或损坏：{names}。请从备份恢复。",
)
_NOT_BEGUN, _REVIEW = Text("Not begun", "未开始"), Text("Marked for review", "待复核")
_PLAN_UNSIGNED = Text("The lot plan of {plan} is not signed.", "{plan} 的检验批划分方案尚未签认。")
_PLAN_WITHDRAWN = Text(
    "The lot plan of {plan} was withdrawn: {reason}", "{plan} 的检验批划分方案已撤回：{reason}"
)
_LEFT_OUT = Text(
    "In no lot of the kind “{kind}”: {names}.", "以下构件未列入“{kind}”检验批：{names}。"
)
_OWN_LAYOUT = Text(
    "The PDFs and the bound volumes have SiteQA's own layout. A lot's record on the site's form "
    "is a workbook in the lot's folder, and is in no volume or catalogue.",
    "PDF 及合订案卷均为 SiteQA 自带版式。本项目用表为 Excel 文件，存于各检验批所在文件夹，"
    "未装入案卷，也未列入卷内目录。",
)
_INDEX = Text("index", "总目录")
_ORIGINALS, _DOCUMENTS = Text("Originals", "原始文件"), Text("Documents", "上传资料")
_PHOTOS, _FILES = Text("Photos", "照片"), Text("Files", "报告及其他")


def build_dossier(dossier_id: int) -> None:
    dossiers.JOBS.run(dossier_id, _make)


def _make(dossier: Dossier, file: IO[bytes]) -> None:
    holdings = _Builder(dossier, file).build()
    file.seek(0)
    digest = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
    dossiers.finish(dossier, file, digest, holdings)


class _Builder:
    def __init__(self, dossier: Dossier, file: IO[bytes]) -> None:
        self.dossier, self.project = dossier, dossier.project
        self.key = keys.sealing_key()
        self.scope = Scope(dossier.project, dossier.building)
        self.made_at = timezone.now()
        self.progress = Progress(dossier)
        local_time = self.made_at.astimezone(self.project.zone)
        self.archive = Archive(file, local_time, lambda: self.progress.advance(0))
        self.contents, self.inventory = index.Contents(), Inventory()
        self.evidence = Evidence(self.archive, self.contents)
        self.plans = plans_of(self.project, dossier.building)
        self.not_begun = set(not_begun(self.scope.lots).values_list("pk", flat=True))
        self.provenance = unsealed(self.project, self.made_at, draft=False)
        self.shelves = Shelves(self.archive, self.project, dossier.language, self.provenance)

    def build(self) -> list[Holding]:
        if self.dossier.forms_only:
            with self.archive.zip:
                add_forms(self.dossier, self.archive, self.progress)
            return []
        chain = AuditChain.objects.get(pk=self.project.pk)
        self.progress.total = len(self.scope.lot_ids) + 3
        with self.archive.zip:
            self.add_lots()
            self.add_ledger()
            self.shelves.bind()
            self.add_plans()
            for name, rows in self.scope.tables():
                self.evidence.add_table(name, rows)
            self.progress.advance()
            filed = self.add_files()
            self.progress.advance()
            holdings = self.inventory.holdings(filed)
            self.add_index(holdings)
            self.seal(chain)
        return holdings

    def add_records(
        self,
        name: str,
        place: Place,
        state: Text,
        documents: Sequence[tuple[Text, Document]],
        party: str,
        *,
        final: bool = True,
    ) -> str:
        """They are filed together, so one draft keeps all of them apart. Returns their folder."""
        provenances = [document.provenance for _title, document in documents]
        draft = not final or any(each.draft for each in provenances)
        for title, document in documents:
            self.shelves.file(place, title, document, party, draft=draft)
        warnings = dict.fromkeys(each.warning for each in provenances)
        folder = self.shelves.folder(place, draft=draft)
        said = lines([state, _DRAFT if draft else None, *warnings])
        self.contents.records.append((name, said, folder))
        return folder

    def add_lots(self) -> None:
        """By unit of works, division and sub-item, each led by the record of its own acceptance."""
        lots = Lot.with_unpublished.select_related("project", "verdict")
        divisions = set()
        for folder, shares in folders(self.scope.lots):
            unit, division = folder.unit_works, folder.division
            if division and (unit, division) not in divisions:
                divisions.add((unit, division))
                self.add_sub_division(folder.place[:2], SubDivision(self.project, unit, division))
            for named in filter(None, dict.fromkeys(share.named for share in shares)):
                self.add_sub_item(folder, SubItem(self.project, unit, division, named))
            for share in shares:
                self.add_lot(folder.place, lots.get(pk=share.lot_id), share)
                self.progress.advance(share.is_main)

    def add_lot(self, place: Place, lot: Lot, share: Share) -> None:
        if lot.verdict is None:
            if share.is_main:
                self.contents.records.append((lot.name, _NOT_JUDGED, ""))
                self.inventory.add_unjudged_lot(lot.name)
            return
        source = lot_source(lot, self.dossier.site_url)
        accepted = lot.state == Lot.State.ACCEPTED and not lot.needs_review
        self.evidence.add_verdict(lot.verdict)
        if share.is_main:
            self.inventory.add_lot(source.facts, source.judgement, accepted=accepted)
        if lot.pk in self.not_begun:  # its records would be empty forms
            return
        state = Text.join([outcome_in_words(source), in_both(Lot.State(lot.state).label)])
        papers = list(papers_of(lot, source, share))
        folder = self.add_records(lot.name, place, state, papers, lot.contractor, final=accepted)
        for name, content in on_forms_in_use(lot, source, self.dossier.language, share.parts):
            self.shelves.file_workbook(folder, lot.name, name, content)
            if _OWN_LAYOUT not in self.contents.notes:
                self.contents.notes.append(_OWN_LAYOUT)
        if not share.is_main:
            return
        if accepted and lot.kind in PLANT_KINDS:
            plants = "; ".join(sorted({batch.by for batch in source.batches.values()} - {""}))
            for book in certificates(lot, source):
                self.shelves.file(place, book.title, book, plants, draft=False, as_workbook=False)
        for nonconformance in lot.nonconformances.order_by("pk"):
            self.add_nonconformance(place, nonconformance)
        for finding in lot.findings.order_by("pk"):
            self.add_finding(place, finding)
        signatures = Signature.objects.filter(Q(lot=lot) | Q(late_change__assessment=lot.pk))
        for signature in signatures.order_by("pk"):
            self.evidence.add_signature(signature)

    def add_plans(self) -> None:
        for lot in missing_lots(self.plans):
            state = _NOT_BEGUN if lot.pk in self.not_begun else in_both(Lot.State(lot.state).label)
            self.contents.missing.append(
                (lot.name, lot.number, _REVIEW if lot.needs_review else state)
            )
        for plan in self.plans:
            notes = self.contents.notes
            if plan.signature:
                self.evidence.add_signature(plan.signature)
            if plan.withdrawn_because:
                notes.append(_PLAN_WITHDRAWN.format(plan=plan, reason=plan.withdrawn_because))
            elif not plan.signature:
                notes.append(_PLAN_UNSIGNED.format(plan=plan))
            for kind, names in members_left_out(plan):
                notes.append(_LEFT_OUT.format(kind=kind.title, names=listed(names)))

    def add_nonconformance(self, place: Place, nonconformance: Nonconformance) -> None:
        code, site_url = nonconformance.code, self.dossier.site_url
        self.inventory.add_nonconformance(code, closed=nonconformance.is_closed)
        self.add_notice(
            place,
            in_both(Nonconformance.State(nonconformance.state).label),
            [make(nonconformance, site_url) for _name, make in NONCONFORMANCE_RECORDS.values()],
            nonconformance.lot.supervision_firm,
        )
        self.evidence.add_verdict(nonconformance.verdict)
        if nonconformance.closure:
            self.evidence.add_signature(nonconformance.closure)

    def add_finding(self, place: Place, finding: Finding) -> None:
        made = [make(finding, self.dossier.site_url) for make in FINDING_RECORDS.values()]
        state, lot = in_both(Finding.State(finding.state).label), finding.lot
        party = lot.supervision_firm if finding.by_supervisor else lot.contractor
        self.add_notice(place, state, made, party)
        self.inventory.add_nonconformance(finding.code, closed=finding.is_closed)
        if finding.closure:
            self.evidence.add_signature(finding.closure)

    def add_notice(self, place: Place, state: Text, papers: list[Document], party: str) -> None:
        """With its reply. The notice is filed even while that is a draft."""
        for _draft, alike in groupby(papers, lambda paper: paper.provenance.draft):
            titled = [(paper.title, paper) for paper in alike]
            self.add_records(papers[0].subject, place, state, titled, party)

    def add_sub_item(self, folder: Folder, found: SubItem) -> None:
        forms = sub_item_forms(found, self.dossier.site_url) if found.lots else {}
        if not (document := forms.get(folder.sub_item)):  # renamed since the work began
            return
        if found.name == folder.sub_item:
            self.inventory.add_sub_item(document.subject, accepted=not document.provenance.draft)
        self.add_acceptance(folder.place, document, found.lots[0])
        for acceptance in found.acceptances:
            self.evidence.add_signature(acceptance.signature)

    def add_sub_division(self, place: Place, found: SubDivision) -> None:
        if found.lots:
            document = sub_division_record(found, self.dossier.site_url)
            self.add_acceptance(place, document, found.lots[0])
        for each in found.every_signature:
            self.evidence.add_signature(each.signature)

    def add_acceptance(self, place: Place, document: Document, lot: Lot) -> None:
        state = Text("", "") if document.provenance.draft else _SIGNED
        self.add_records(
            document.subject, place, state, [(document.title, document)], lot.contractor
        )

    def add_ledger(self) -> None:
        sets = self.scope.of_lots(SpecimenSet, "lot")
        for book in ledger.books_of(sets) if sets.exists() else ():
            document = ledger.ledger(self.project, sets, book)
            self.shelves.file(
                (ledger.TITLE,), ledger.TITLE, document, self.project.contractor, draft=False
            )

    def add_files(self) -> Counter[str]:
        """Each original once, whatever names it went by. Returns the filed ones by heading."""
        wanted = self.evidence.wanted
        wanted.update(self.scope.evidence_files().values_list("sha256", flat=True))
        stored = StoredFile.objects.filter(project=self.project).order_by("-pk")
        first = {each.sha256: each for each in stored.iterator() if each.sha256 in wanted}
        for each in sorted(first.values(), key=lambda each: each.pk):
            self.evidence.add_file(
                each, *self.said(_ORIGINALS, _PHOTOS if each.image_type else _FILES)
            )
        filed: Counter[str] = Counter()
        for document in self.scope.documents.select_related("file"):
            number = list(HEADINGS).index(document.heading) + 1
            top, title = self.said(_DOCUMENTS, HEADINGS[document.heading].title)
            self.evidence.add_file(document.file, top, f"{number:02} {title}")
            filed[document.heading] += document.file.sha256 not in self.evidence.lost
        return filed

    def said(self, *names: Text) -> list[str]:
        return [name.into(self.dossier.language) for name in names]

    def add_index(self, holdings: list[Holding]) -> None:
        notes, key = self.contents.notes, keys.public_half(self.key)
        if lost := list(self.evidence.lost.values()):
            notes.append(_LOST.format(names=listed(lost)))
        if unplaced := list(self.scope.unplaced_lots.values_list("name", flat=True)):
            notes.append(_UNPLACED.format(names=listed(unplaced)))
        self.contents.volumes = self.shelves.volumes
        document = index.index(self.dossier, holdings, self.contents, key, self.provenance)
        (name,) = self.said(_INDEX)
        for kind in Format:
            self.archive.add(f"{name}.{kind}", kind.render(document, self.dossier.language))
        self.archive.add(PUBLIC_KEY, f"{key}\n".encode())

    def seal(self, chain: AuditChain) -> None:
        key = keys.public_half(self.key)
        manifest = Manifest(
            project=self.project.name,
            building=str(self.dossier.building or ""),
            made_at=self.made_at,
            chain_length=chain.length,
            chain_head=chain.head,
            public_key=key,
            earlier_keys=sorted(keys.trusted_keys() - {key}),
            files=self.archive.files,
            lost=self.evidence.lost,
        )
        written = msgspec.json.format(msgspec.json.encode(manifest), indent=1)
        self.archive.add(MANIFEST, written)
        self.archive.add(MANIFEST_SEAL, f"{self.key.sign(written).hex()}\n".encode())
