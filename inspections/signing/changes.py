"""What differs between two states of a lot's evidence, in words that a signer can read."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import StrEnum
from typing import Any, NamedTuple, TypeVar

import msgspec
from msgspec import Struct, structs

from ..standards.core.facts import EntryFacts, LotFacts, RawValues, ResultFacts, SetFacts
from ..standards.core.text import Text
from ..standards.registry import ITEMS
from .labels import label_of

S = TypeVar("S", bound=Struct)

_SHOWN_OF_A_SERIES = 16

_ADDED = Text("{what} was added.", "新增{what}。")
_REMOVED = Text("{what} was taken out.", "移除{what}。")
_RESULT = Text("Set {number} has a result: {new}", "试件组 {number} 有了试验结果：{new}")
_RESULT_CHANGED = Text(
    "Result of set {number}: {old} → {new}", "试件组 {number} 的结果：{old} → {new}"
)
_RECORDED = Text("{what} was recorded: {new}", "新增记录 {what}：{new}")
_RETRACTED = Text("{what} was taken back: {old}", "撤回记录 {what}：{old}")
_REPLACED = Text("{what}: {old} → {new}", "{what}：{old} → {new}")
_BECAUSE = Text("{change} ({reason})", "{change}（{reason}）")
_ATTACHED = Text("{what}: a file was attached.", "{what}：新增附件。")
_TEMPERATURES = Text("Daily temperatures were added: {count}.", "新增 {count} 天的日平均温度。")
_ASSESSED_IN = Text("It waits for the assessment {name}.", "等待评定批 {name} 的评定。")
_ASSESSMENT_ACCEPTED = Text("The assessment {name} was accepted.", "评定批 {name} 已通过验收。")
_ASSESSMENT_LEFT = Text(
    "The assessment {name} no longer covers it.", "评定批 {name} 不再包含本检验批。"
)
_HELD_ELSEWHERE = Text(
    "A test that it rests on is now in a lot of another name.", "所引用试验所在检验批的名称有变动。"
)
_OTHER = Text("Other details of the evidence changed.", "其他证据细节有变动。")
_NOTHING = Text.same("—")


class Nature(StrEnum):
    RESULT = "result"  # the first result of a set, or what comes with it
    ADDENDUM = "addendum"  # changes no figure: a report, a photo, or news of its assessment
    ADDITION = "addition"
    CORRECTION = "correction"  # something that was there is different, or gone


class Change(NamedTuple):
    nature: Nature
    text: Text


def changes_between(old: LotFacts, new: LotFacts) -> list[Change]:
    """Never empty unless the two are the same."""
    if old == new:
        return []
    old, new = _wherever_tested(old), _wherever_tested(new)
    if old == new:
        return [Change(Nature.ADDENDUM, _HELD_ELSEWHERE)]
    found = [
        *_fields(label_of("header"), _header(old), _header(new), Nature.ADDITION),
        *_listed("batch", old.batches, new.batches, lambda batch: batch.number),
        *_listed("set", map(_bare, old.sets), map(_bare, new.sets), lambda each: each.number),
        *_results(old.sets, new.sets),
        *_listed("group", old.groups, new.groups, lambda group: group.name),
        *_temperatures(old, new),
        *_listed("member", old.members, new.members, lambda member: member.name),
        *_listed("swap", old.swaps, new.swaps, lambda swap: f"{swap.dropped} → {swap.taken}"),
        *_entries(old.entries, new.entries),
        *_listed("design", old.designs, new.designs, lambda d: _of_item(d.item, d.specification)),
        *_listed("limit", old.limits, new.limits, lambda limit: _of_item(limit.item, limit.name)),
        *_listed("failed_batch", old.failed_batches, new.failed_batches, lambda b: b.number),
        *_fields(label_of("undrawn"), old.undrawn, new.undrawn, Nature.ADDITION),
        *_fields(label_of("undrawn"), old.left_out, new.left_out, Nature.ADDITION),
        *_fields(label_of("unfit_labs"), old.unfit_labs, new.unfit_labs, Nature.CORRECTION),
        *_listed("shared_test", old.shared_tests, new.shared_tests, lambda test: test.subject),
        *_assessments(old, new),
    ]
    return found or [Change(Nature.ADDITION, _OTHER)]


def _wherever_tested(facts: LotFacts) -> LotFacts:
    """Without the names of the other lots that hold its tests, which are no evidence."""
    grout = facts.early_grout
    return structs.replace(
        facts,
        shared_tests=[structs.replace(each, lot="") for each in facts.shared_tests],
        early_grout=grout and [structs.replace(each, lot="") for each in grout],
    )


def item_title(code: str) -> Text:
    return ITEMS[code].title if code in ITEMS else Text.same(code)


def entry_name(entry: EntryFacts) -> Text:
    return _of_item(entry.item, entry.member)


def _of_item(code: str, part: str) -> Text:
    return Text.join([item_title(code), *([Text.same(part)] if part else [])], " · ", " · ")


def _header(facts: LotFacts) -> dict[str, Any]:
    return {"kind": facts.kind, "name": facts.name, "seed": facts.seed, **facts.header}


def _bare(specimen_set: SetFacts) -> SetFacts:
    return structs.replace(specimen_set, result=None, assessment=None)


def _listed(
    noun: str, old: Iterable[S], new: Iterable[S], name_of: Callable[[S], str | Text]
) -> Iterator[Change]:
    before, after = {name_of(each): each for each in old}, {name_of(each): each for each in new}
    for name in before | after:
        if before.get(name) == after.get(name):
            continue
        what = Text.same("{noun} {name}").format(noun=label_of(noun), name=name)
        if name not in before:
            yield Change(Nature.ADDITION, _ADDED.format(what=what))
        elif name not in after:
            yield Change(Nature.CORRECTION, _REMOVED.format(what=what))
        else:
            values = structs.asdict(before[name]), structs.asdict(after[name])
            yield from _fields(what, *values, Nature.CORRECTION)


def _fields(
    what: Text, old: Mapping[Any, Any], new: Mapping[Any, Any], nature: Nature
) -> Iterator[Change]:
    for difference in differences(old, new):
        yield Change(nature, Text.join([what, difference], ", ", "，"))


def differences(old: Mapping[Any, Any], new: Mapping[Any, Any]) -> Iterator[Text]:
    for name in {**old, **new}:
        before, after = old.get(name), new.get(name)
        if before == after:
            continue
        if isinstance(before, dict) and isinstance(after, dict):
            yield from differences(before, after)
        else:
            yield _REPLACED.format(what=label_of(str(name)), old=_shown(before), new=_shown(after))


def _shown(value: Any) -> Text:
    if isinstance(label := getattr(value, "label", None), Text):
        return label
    if isinstance(value, Text):
        return value
    if isinstance(value, SetFacts):
        return Text.same(value.number)
    if isinstance(value, list | tuple):
        more = [Text.same("…")] if len(value) > _SHOWN_OF_A_SERIES else []
        return Text.join([*map(_shown, value[:_SHOWN_OF_A_SERIES]), *more], " ", " ")
    if isinstance(value, bool):
        return Text("yes", "是") if value else Text("no", "否")
    return _NOTHING if value in (None, "") else Text.same(str(msgspec.to_builtins(value)))


def _assessments(old: LotFacts, new: LotFacts) -> Iterator[Change]:
    for each in new.assessments:
        if each not in old.assessments:
            said = _ASSESSMENT_ACCEPTED if each.accepted else _ASSESSED_IN
            yield Change(Nature.ADDENDUM, said.format(name=each.name))
    for each in old.assessments:
        if all(each.id != other.id for other in new.assessments):
            yield Change(Nature.ADDENDUM, _ASSESSMENT_LEFT.format(name=each.name))


def _temperatures(old: LotFacts, new: LotFacts) -> Iterator[Change]:
    if added := new.temperatures.keys() - old.temperatures.keys():
        yield Change(Nature.RESULT, _TEMPERATURES.format(count=len(added)))
    kept = {day: new.temperatures.get(day) for day in old.temperatures}
    yield from _fields(label_of("temperature"), old.temperatures, kept, Nature.CORRECTION)


def _results(old: Iterable[SetFacts], new: Iterable[SetFacts]) -> Iterator[Change]:
    earlier = {each.number: each.result for each in old}
    for each in new:
        before, after, number = earlier.get(each.number), each.result, each.number
        if before == after:
            continue
        if before and after and before.id == after.id:
            what = Text.same("{noun} {name}").format(noun=label_of("set"), name=number)
            yield Change(Nature.ADDENDUM, _ATTACHED.format(what=what))
            continue
        reason = after.correction if after else ""
        template = _RESULT_CHANGED if before else _RESULT
        text = template.format(number=number, old=result_text(before), new=result_text(after))
        nature = Nature.CORRECTION if before or reason else Nature.RESULT
        yield Change(nature, _with_reason(text, reason))


def result_text(result: ResultFacts | None) -> Text:
    if result is None:
        return _NOTHING
    parts = [_shown(result.figures) if result.figures else result.basis.label]
    for value, form in [
        (result.size, "{} mm"),
        (result.size_factor, "× {}"),
        (result.age, "{} d"),
        (result.test_date, "{}"),
    ]:
        if value is not None:
            parts.append(Text.same(form.format(value)))
    return Text.join(parts, ", ", "，")


def _entries(old: Iterable[EntryFacts], new: Iterable[EntryFacts]) -> Iterator[Change]:
    before, after = {entry.id: entry for entry in old}, {entry.id: entry for entry in new}
    gone: dict[Text, list[EntryFacts]] = {}
    for pk, entry in before.items():
        if pk not in after:
            gone.setdefault(entry_name(entry), []).append(entry)
    for pk, entry in after.items():
        if entry == before.get(pk):
            continue
        what = entry_name(entry)
        if pk in before:
            only_files = structs.replace(entry, files=before[pk].files) == before[pk]
            nature = Nature.ADDENDUM if only_files else Nature.ADDITION
            yield Change(nature, _ATTACHED.format(what=what))
        elif entry.correction and gone.get(what):
            text = _REPLACED.format(
                what=what, old=entry_text(gone[what].pop(0)), new=entry_text(entry)
            )
            yield Change(Nature.CORRECTION, _with_reason(text, entry.correction))
        else:
            text = _RECORDED.format(what=what, new=entry_text(entry))
            yield Change(Nature.ADDITION, _with_reason(text, entry.correction))
    for what, entries in gone.items():
        for entry in entries:
            yield Change(Nature.CORRECTION, _RETRACTED.format(what=what, old=entry_text(entry)))


def entry_text(entry: EntryFacts) -> Text:
    if entry.not_applicable:
        return _with_reason(label_of("not_applicable"), entry.note)
    return _with_reason(_values(entry.item, entry.values), entry.note)


def _values(code: str, values: RawValues) -> Text:
    fields = {field.name: field for field in ITEMS[code].fields} if code in ITEMS else {}
    parts = []
    for name in (each for each in {**fields, **values} if each in values):  # in the form's order
        field, value = fields.get(name), values[name]
        shown = (field and field.choices.get(str(value))) or _shown(value)
        parts.append(Text.join([field.label if field else Text.same(name), shown], " ", " "))
    return Text.join(parts, ", ", "，")


def _with_reason(text: Text, reason: str) -> Text:
    return _BECAUSE.format(change=text, reason=reason) if reason else text
