// What stands between a lot and its acceptance, and what the inspector or supervisor can do now.

import { add, newRow } from "../data/outbox.js";
import { sendNow } from "../data/sender.js";
import { state } from "../data/state.js";
import { button, h, joined } from "../dom.js";
import { say, t } from "../language.js";
import { href } from "../routes.js";
import { banner } from "../widgets/banners.js";
import { attempt } from "../widgets/dialog.js";
import { folded } from "../widgets/folded.js";
import { mark } from "../widgets/marks.js";
import { reading } from "../widgets/readings.js";
import { findingList } from "./findings.js";

/** @import { Hold, Lot, Nonconformance, Pair } from "../types.js" */

/** @type {Record<Hold["state"], [string, ...Pair]>} */
const HOLD_STATES = {
  held: ["warn", "Held", "暂不能放行"],
  ready: ["note", "Ready for the supervisor", "待监理放行"],
  released: ["good", "Released", "已放行"],
  unsupported: ["bad", "Released, but no longer supported", "已放行，但证据已不支持"],
};

const needsConnection = () =>
  t("Signing needs a connection. Your entries are kept.", "签字需要联网。记录已保存在本机。");

/**
 * A signature is given on the site's own page, which shows all that the server knows.
 * @param {Lot} lot
 * @param {string} label
 * @param {string} url
 */
export function signingButton(lot, label, url, classes = "") {
  const open = async () => {
    await sendNow(false);
    if (state.reach !== "online") throw new Error(needsConnection());
    const unsent = state.queue.filter(({ record }) => record.lot === lot.id).length;
    const first = t(
      `Unsent records of this lot: ${unsent}. Send or mend them first, or the signature would leave them out.`,
      `本检验批还有 ${unsent} 条记录未发送。请先发送或修改，否则签字不包含这些记录。`,
    );
    if (unsent) throw new Error(first);
    location.assign(`${url}?${new URLSearchParams({ next: location.pathname + location.hash })}`);
  };
  return url && button(label, attempt(open), classes);
}

/**
 * The checks that the server failed, and the readings that are out, whether or not it has them yet.
 * @param {Lot} lot
 */
function failures(lot) {
  const out = lot.entries.filter((entry) => lot.stateOf(entry) === "out");
  const { failures: failed } = lot.standing;
  /** @type {(code: string, title: Pair, verdict: unknown, why: Pair[]) => Element} */
  const card = (code, title, verdict, why) =>
    h(
      "li.card.failing",
      h(".row", h("h3", say(title)), verdict),
      why.map((line) => h("p", say(line))),
      folded(
        "div",
        out.filter(({ item }) => item === code).map((e) => reading(lot, e, "piece", e.member)),
      ),
    );
  const others = [...new Set(out.map(({ item }) => item))].filter(
    (code) => !failed.some(({ item }) => item === code),
  );
  const cards = [
    ...failed.map(({ item, title, why }) => card(item, title, mark("fail"), why)),
    ...others.map((code) => card(code, lot.item(code).title, null, [])),
  ];
  const title = failed.length
    ? t("What fails", "不合格的项目")
    : t("Readings that are out", "不合格的测点");
  return cards.length > 0 && [h("h2", title), h("ul.cards", cards)];
}

/** @type {(lot: Lot, raised: Nonconformance) => Element} */
function nonconformanceCard(lot, raised) {
  const own = lot.made("reply").filter(({ record }) => record.nonconformance === raised.id);
  const reply = own.at(-1)?.record.values.description ?? raised.reply;
  const address = href("reply", { lot: lot.id, to: raised.id });
  return h(
    "li.card",
    h("h3", `${raised.code} ${say(raised.title)}`),
    h("p.muted", joined(raised.owner, t(`due ${raised.due_on}`, `期限 ${raised.due_on}`))),
    reply
      ? h("p", t(`Replied: ${reply}`, `已回复：${reply}`))
      : raised.turned_down &&
          h("p.failed", t("The reply was turned down: ", "回复未获同意：") + raised.turned_down),
    h(
      ".buttons",
      lot.inspects &&
        h(
          reply ? "a.button" : "a.button.primary",
          { href: address },
          reply ? t("Reply again", "重新回复") : t("Reply", "整改回复"),
        ),
      lot.supervises &&
        raised.reply &&
        signingButton(lot, t("Read and close", "审核并关闭"), raised.url, ".primary"),
    ),
  );
}

/** @type {(lot: Lot, hold: Hold) => Element} */
function holdCard(lot, hold) {
  const [tone, ...words] = HOLD_STATES[hold.state];
  const asked =
    hold.requested || lot.made("hold-request").some((r) => r.record.point === hold.point);
  const record = { type: "hold-request", point: hold.point };
  const request = attempt(() =>
    add([newRow(lot, record, hold.question, ["Asked for a release", "申请放行"])]),
  );
  return h(
    "li.card",
    h("h3", say(hold.question)),
    banner(tone, joined(t(...words), asked && t("a release has been asked for", "已申请放行"))),
    hold.state !== "released" &&
      h(
        "details",
        h("summary", t("Why", "原因")),
        hold.reasons.map((reason) => h("p", say(reason))),
      ),
    h(
      ".buttons",
      lot.inspects && !asked && button(t("Ask for a release", "申请放行"), request),
      lot.supervises && signingButton(lot, t("Read and release", "审核并放行"), hold.url),
    ),
  );
}

/**
 * What the server last said, less what the checklist itself shows as still to do.
 * @param {Lot} lot
 */
function lacking(lot) {
  const unsent = lot.hasOwnRecords;
  const lacks = lot.lacks.filter(({ item: code }) => {
    const item = lot.item(code);
    if (!item) return true;
    const steps = lot.stepsOf(item);
    return lot.items.includes(item) && steps.every((s) => s.done) && !(unsent && steps.length);
  });
  const rows = [...new Set(lacks.map(({ why }) => say(why)))].map((why) => {
    const titles = lacks.filter((lack) => say(lack.why) === why).map(({ title }) => say(title));
    return h("li", h("b", why), " ", h("span.muted", titles.join(t("; ", "；"))));
  });
  return rows.length > 0 && [h("h2", t("Also lacking", "尚缺的其他内容")), h("ul.lacks", rows)];
}

/** @param {Lot} lot */
export function troubles(lot) {
  const { returned_because: why, nonconformances } = lot.standing;
  const cards = nonconformances.map((each) => nonconformanceCard(lot, each));
  return [
    why && banner("bad", t(`Returned: ${why}`, `已退回：${why}`)),
    failures(lot),
    cards.length > 0 && [h("h2", t("Nonconformances", "不合格项")), h("ul.cards", cards)],
    findingList(lot, lot.findings),
    lacking(lot),
  ];
}

/** @param {Lot} lot */
export function holdList(lot) {
  return h(
    "ul.cards",
    lot.standing.holds.map((hold) => holdCard(lot, hold)),
  );
}

/** @param {Lot} lot */
export function signing(lot) {
  const { signing: urls } = lot.standing;
  const finished =
    lot.outcome !== "fail" && lot.steps().every((step) => step.done) ? ".primary" : "";
  const submitted = lot.stage === "submitted";
  const buttons = [
    lot.inspects &&
      !lot.signed &&
      signingButton(lot, t("Submit", "提交验收"), urls.submit, finished),
    lot.supervises &&
      (submitted || lot.needs_review) &&
      signingButton(lot, t("Read and accept", "审核并验收"), urls.accept, ".primary"),
    lot.supervises && submitted && signingButton(lot, t("Return", "退回"), urls.return),
  ].filter(Boolean);
  const offline = buttons.length > 0 && state.reach === "offline";
  return {
    buttons,
    note: offline && h("p.muted", t("Signing needs a connection.", "签字需要联网。")),
  };
}
