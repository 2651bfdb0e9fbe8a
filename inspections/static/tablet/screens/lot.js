// One lot: its checklist, members and batches, and the way into the round.

import { acknowledgeChanges, removePack } from "../data/packs.js";
import { button, h, joined } from "../dom.js";
import { say, t } from "../language.js";
import { progressOf } from "../rules/lot.js";
import { pieceAddress } from "../rules/pieces.js";
import { go, href } from "../routes.js";
import { banner } from "../widgets/banners.js";
import { attempt } from "../widgets/dialog.js";
import { folded } from "../widgets/folded.js";
import { countedBy, describe, mark, progress, sign } from "../widgets/marks.js";
import { findingLink } from "./findings.js";
import { specificationOf } from "./piece.js";
import { pourList } from "./pours.js";
import { holdList, signing, troubles } from "./standing.js";
import { storeyName } from "./storey.js";

export const backTo = (lot, tab) =>
  h("a.back", { href: href("lot", { lot: lot.id, tab }) }, `‹ ${lot.name}`);

/** The site calls a pour's batch its pouring record. */
export const batchWord = (lot) => ["Batch", lot.delivery ? "进场批次" : "浇筑记录"];

export const listRow = (address, title, detail, ...aside) =>
  h(
    "li",
    h(
      "a",
      { href: address },
      h("span.words", h("b", title), detail && h("span.muted", detail)),
      aside,
    ),
  );

export const foldedList = (title, rows) =>
  rows.length > 0 && [h("h2", title), folded("ul.list", rows)];

export function lotBanners(lot) {
  const gone = t(
    "The server no longer has this lot. Its records wait on this tablet to be assigned to another.",
    "服务器上已没有此检验批。其记录保存在本机，等待归入其他检验批。",
  );
  const signed = t(
    `This lot has been signed (${say(lot.state)}). New entries are kept, and mark it for review.`,
    `本检验批已签字（${say(lot.state)}）。新的记录会保留，并将其标记为待复核。`,
  );
  const changes = lot.pack.changed
    .map(lot.item)
    .filter(Boolean)
    .map((item) => {
      const out = lot.entriesOf(item).filter((entry) => lot.stateOf(entry) === "out").length;
      return t(
        `${say(item.title)} (entries now out: ${out})`,
        `${say(item.title)}（现有 ${out} 条记录不合格）`,
      );
    });
  const changed = t(
    `Limits have changed: ${changes.join("; ")}.`,
    `限值已变更：${changes.join("；")}。`,
  );
  return [
    lot.pack.gone &&
      banner("bad", gone, h("a.button", { href: href("queue") }, t("See them", "查看"))),
    lot.signed && banner("warn", signed),
    changes.length > 0 &&
      banner(
        "warn",
        changed,
        button(
          t("Got it", "知道了"),
          attempt(() => acknowledgeChanges(lot.id)),
        ),
      ),
  ];
}

export function tally(lot, entries, steps) {
  const out = entries.filter((entry) => lot.stateOf(entry) === "out").length;
  if (out) return h("span.mark.out", sign("out"), t(`${out} out`, `${out} 条不合格`));
  if (steps.length)
    return steps.every((step) => step.done) && h("span.mark.recorded", t("Done", "已完成"));
  const count = entries.length; // of defects, say, which are not "done"
  return count > 0 && h("span.mark.recorded", t(`${count} recorded`, `已记录 ${count} 条`));
}

function checklist(lot) {
  const row = (item) => {
    const steps = lot.stepsOf(item);
    const step = steps.find((each) => !each.done) ?? steps[0] ?? { item };
    const counted =
      countedBy(item) !== "checks" &&
      steps.length > 0 &&
      progress(progressOf(steps), countedBy(item));
    // Only the server can call for a second sample, or say what the first one waits for.
    const lack = item.two_samples && !lot.hasOwnRecords && lot.lacks.find((l) => l.item === item.code);
    return listRow(
      href("measure", lot.address(step, "item")),
      say(item.title),
      joined(say(item.extent), lack && say(lack.why)),
      tally(lot, lot.entriesOf(item), steps),
      counted,
    );
  };
  const group = (title, test) => {
    const items = lot.items.filter(test);
    return items.length > 0 && [h("h2", title), h("ul.list", items.map(row))];
  };
  return [
    group(t("First", "首先填写"), (item) => item.scope),
    group(
      t("Dominant items", "主控项目"),
      (item) => !item.scope && !item.optional && item.importance === "dominant",
    ),
    group(
      t("General items", "一般项目"),
      (item) => !item.scope && !item.optional && item.importance !== "dominant",
    ),
    group(t("When needed", "按需记录"), (item) => item.optional),
  ];
}

function members(lot) {
  const steps = lot.steps("member");
  const row = (member) => {
    const [own, entries] = [lot.stepsOn(member.name), lot.entriesOn(member.name)];
    return listRow(
      pieceAddress([lot], member.name),
      member.name,
      joined(member.location, specificationOf(member)),
      tally(lot, entries, own),
      own.length > 0 && progress(progressOf(own), "checks"),
    );
  };
  const drawn = new Set(steps.map((step) => step.member));
  const all = lot.membersFor({ member_types: [] });
  const group = (title, listed) =>
    listed.length > 0 && [h("h2", title), h("ul.list", listed.map(row))];
  return [
    group(
      t("In the sample", "抽中的构件"),
      all.filter(({ name }) => drawn.has(name)),
    ),
    group(
      t("Not in the sample", "未抽中的构件"),
      all.filter(({ name }) => !drawn.has(name)),
    ),
    !all.length &&
      h(
        "p",
        t("Register the lot's members on the site's pages.", "请在网页端登记本检验批的构件。"),
      ),
  ];
}

export function lotScreen(lot, place) {
  const tabs = {
    ...(lot.inspects && { items: [t("Checklist", "检查项目"), checklist] }),
    members: [t("Members", "构件"), members],
    batches: [t("Batches and sets", `${batchWord(lot)[1]}与试件`), pourList],
    ...(lot.standing.holds.length > 0 && { holds: [t("Holds", "停止点"), holdList] }),
  };
  const [first] = Object.keys(tabs);
  const tab = place.tab ?? first;
  const start = (order, label) => {
    const step = lot.inspects && lot.nextStep(order);
    return (
      step && h("a.button.primary", { href: href("measure", lot.address(step, order)) }, label)
    );
  };
  const remove = attempt(async () => {
    await removePack(lot);
    go("today");
  });
  const link = ([name, [label]]) =>
    h(
      "a",
      { href: href("lot", { lot: lot.id, tab: name }), "aria-current": name === tab && "page" },
      label,
    );
  const up = (storey) =>
    h("a.back", { href: href("storey", { storey: storey.id }) }, `‹ ${storeyName(storey)}`);
  const { buttons, note } = signing(lot);
  return h(
    ".page",
    h(".crumbs", lot.pack.storeys?.map(up)),
    h(".row", h("h1", lot.name), mark(lot.outcome)),
    h("p.muted", joined(say(lot.kind), lot.place, say(lot.state))),
    lotBanners(lot),
    progress(progressOf(lot.steps()), "checks"),
    h(
      ".buttons",
      start("member", t("Member by member", "逐个构件检查")),
      start("item", t("Item by item", "逐个项目检查")),
      findingLink(lot),
      buttons,
    ),
    note,
    h("nav.tabs", { "aria-label": lot.name }, Object.entries(tabs).map(link)),
    tab === first && troubles(lot),
    (tabs[tab] ?? tabs[first])[1](lot),
    h(
      ".buttons",
      h("a.button", { href: lot.url }, t("The lot's page", "检验批页面")),
      button(t("Remove from this tablet", "从本机移除"), remove),
    ),
  );
}

export const takesMember = (item) => item.names_member || !(item.scope || item.per_shift);

export function specimensScreen(lot, { set: key }) {
  const set = lot.sets.find((each) => each.key === key);
  if (!set) return lotScreen(lot, { tab: "batches" });
  const batch = lot.batch(set.batch);
  const lines = [
    [say(batchWord(lot)), batch?.values.number],
    [t("Grade", "强度等级"), set.grade],
    [t("Cast on", "成型日期"), set.cast_date ?? batch?.values.poured_on],
    ...lot.pack.forms.set.slice(1).map((field) => [say(field.label), say(describe([field], set))]),
  ];
  return h(
    ".page",
    backTo(lot, "batches"),
    h("h1", set.values.number),
    h(
      "dl.card",
      lines.filter(([, value]) => value).map(([label, value]) => [h("dt", label), h("dd", value)]),
    ),
    set.url &&
      h(
        ".buttons",
        h("a.button", { href: set.url }, t("Results, on the set's page", "在试件组页面查看结果")),
      ),
  );
}
