// What has not been sent, and what the server refused, to be mended.

import { loadFile, saveFiles } from "../data/files.js";
import { authorship, discard, giveWay, mend, newId, retry } from "../data/outbox.js";
import { takeOffline } from "../data/packs.js";
import { sendNow } from "../data/sender.js";
import { state } from "../data/state.js";
import { button, h, joined, pickFile } from "../dom.js";
import { language, say, t } from "../language.js";
import { Lot } from "../rules/lot.js";
import { go } from "../routes.js";
import { ask, attempt, tell } from "../widgets/dialog.js";
import { describeEntry } from "../widgets/marks.js";
import { showPhotos } from "../widgets/photos.js";
import { lostLotCard, lostLots } from "./assigning.js";

const ROWS_SHOWN = 50;
const FORMS = { entry: "measure", batch: "batch", set: "set", reply: "reply", finding: "finding" };

const words = (row) =>
  h(
    "span.words",
    h("b", joined(say(row.title), say(row.detail))),
    h(
      "span.muted",
      joined(row.lotName, row.authorName, new Date(row.record.taken_at).toLocaleString(language())),
    ),
  );

async function openForm({ project, record }) {
  if (!Lot.of(record.lot)) await takeOffline({ id: record.lot, project });
  const lot = Lot.of(record.lot);
  const member = lot.members.has(record.member) && record.member;
  const batch = lot.batch(String(record.batch))?.key;
  go(FORMS[record.type], {
    lot: lot.id,
    item: record.item,
    member,
    batch,
    waive: record.not_applicable && "yes",
    mend: record.id,
  });
}

function remedies(row) {
  const resend = (label, changes) =>
    button(
      label,
      attempt(() => mend(row, changes?.()).then(() => sendNow(false))),
      ".primary",
    );
  if (row.refusal.fields.author)
    return resend(t("Send in my name", "以我的名义发送"), () => authorship(row.project));
  const editable = row.record.type in FORMS;
  const link = ["reinspects", "corrects"].find((name) => row.record[name]);
  const { held } = row.refusal;
  if (link && held)
    return resend(t("Replace it with mine", "以本机的值为准"), () => ({ [link]: held.id }));
  return [
    link && resend(t("Send as a separate entry", "作为独立记录发送"), () => ({ [link]: null })),
    editable &&
      button(
        t("Mend", "修改"),
        attempt(() => openForm(row)),
        ".primary",
      ),
    resend(t("Send again", "重新发送")),
  ];
}

/** Both values side by side, so that nobody chooses blind. */
function comparison({ record, detail, refusal: { held } }) {
  if (held === undefined) return null;
  const item = held && Lot.of(record.lot)?.item(held.item);
  const value = item ? say(describeEntry(item, held)) : Object.values(held?.values ?? {}).join(" ");
  const theirs = held
    ? joined(held.member, value, held.author, held.reason)
    : t("Retracted", "已撤销");
  return h(
    "dl.versions",
    [h("dt", t("On the server", "服务器上")), h("dd", theirs)],
    [h("dt", t("On this tablet", "本机")), h("dd", joined(record.member, say(detail)))],
  );
}

/** The server names a field by its code, and the inspector knows it by its label. */
function reasonOf({ record, refusal }) {
  const lot = Lot.of(record.lot);
  const fields = lot?.item(record.item)?.fields ?? lot?.pack.forms[record.type] ?? [];
  const named = Object.entries(refusal.fields).map(([name, problems]) => {
    const label = fields.find((field) => field.name === name)?.label;
    return joined(say(label), problems.join(" "));
  });
  return named.join(" ") || refusal.message;
}

/** Nearly always, a copy from a saved file was mended and sent from another machine. */
function conflictCard(row) {
  const text = t(
    "The server has this entry already, changed on another machine. Sending it as new would count it twice.",
    "服务器上已有这条记录，但已在其他设备上修改。若作为新记录发送，将重复计数。",
  );
  const keep = button(
    t("Keep the server's", "以服务器为准"),
    attempt(() => giveWay(row)),
    ".primary",
  );
  const sendAnew = attempt(() => mend(row, { id: newId() }).then(() => sendNow(false)));
  const anew = button(t("Send as a new entry", "作为新记录发送"), sendAnew);
  const buttons = h(".buttons", keep, anew);
  return h("li.card.refused", words(row), h("p.problem", text), comparison(row), buttons);
}

function refusedCard(row) {
  if (row.refusal.sameId) return conflictCard(row);
  const question = t(
    "The server does not have this entry. Discard it, and any photos of it, for good?",
    "服务器上没有这条记录。确定永久丢弃该记录及其照片吗？",
  );
  const drop = attempt(
    async () => (await ask(question, t("Keep it", "保留"), t("Discard", "丢弃"))) && discard(row),
  );
  const giveUp = row.refusal.held ? t("Keep the server's", "以服务器为准") : t("Discard", "丢弃");
  return h(
    "li.card.refused",
    words(row),
    h("p.problem", reasonOf(row)),
    comparison(row),
    h(".buttons", remedies(row), button(giveUp, drop)),
  );
}

function waitingRow(row) {
  const look = attempt(() => showPhotos([], ({ id }) => id === row.record.id));
  return h("li", words(row), row.record.type === "photo" && button(t("See it", "查看"), look));
}

const save = attempt(() => saveFiles());

const load = attempt(async (file) => {
  const { count, differing } = await loadFile(file);
  sendNow(false);
  const loaded = t(
    `Entries loaded from the file: ${count - differing}.`,
    `已从文件载入 ${count - differing} 条记录。`,
  );
  const left = t(
    ` Left in the file, since they are waiting here with other content: ${differing}. Load it again once those are sent.`,
    `另有 ${differing} 条与本机待发记录编号相同而内容不同，未载入；请在发送后重新载入。`,
  );
  await tell(loaded + (differing ? left : ""));
});

/** The newest first, and the count of those that are left out. */
function rowList(rows) {
  const more = rows.length - ROWS_SHOWN;
  return h(
    "div",
    h("ul.list.entries", rows.slice(-ROWS_SHOWN).reverse().map(waitingRow)),
    more > 0 && h("p", t(`and ${more} more`, `另有 ${more} 条`)),
  );
}

const sendAllAgain = attempt(async () => {
  await retry(state.queue.filter((row) => row.refusal));
  sendNow(false);
});

export function queueScreen() {
  const lost = lostLots();
  const unassigned = new Set(lost.flat());
  const refused = state.queue.filter((row) => row.refusal && !unassigned.has(row));
  const waiting = state.queue.filter((row) => !row.refusal && !unassigned.has(row));
  return h(
    ".page",
    h("h1", t("Unsent entries", "未发送的记录")),
    h(
      ".buttons",
      button(t("Send now", "立即发送"), () => sendNow(), ".primary"),
      state.queue.length > 0 && button(t("Save to a file", "保存到文件"), save),
      button(t("Load a file", "从文件载入"), () =>
        pickFile({ accept: ".json,application/json" }, load),
      ),
    ),
    !state.queue.length && h("p", t("The server has everything.", "所有记录均已发送到服务器。")),
    lost.length > 0 && [
      h("h2", t("Their lot is gone", "检验批已不存在")),
      h("ul.cards", lost.map((rows) => lostLotCard(rows, rowList(rows)))),
    ],
    refused.length > 0 && [
      h("h2", t("Refused", "被拒绝")),
      refused.length > 1 && h(".buttons", button(t("Send all again", "全部重新发送"), sendAllAgain)),
      h("ul.cards", refused.map(refusedCard)),
    ],
    waiting.length > 0 && [h("h2", t("Waiting", "等待发送")), rowList(waiting)],
  );
}
