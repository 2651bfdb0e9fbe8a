// Records whose lot the server has lost in a restore wait here, until they are assigned to another.

import { newRow, reassign } from "../data/outbox.js";
import { readPack, removePack, takeOffline } from "../data/packs.js";
import { sendNow } from "../data/sender.js";
import { fetchWork } from "../data/server.js";
import { hasRole, state } from "../data/state.js";
import { button, h, joined } from "../dom.js";
import { say, t } from "../language.js";
import { go, here, href } from "../routes.js";
import { byName, Lot } from "../rules/lot.js";
import { batchesNeeded, membersLacking } from "../rules/takeover.js";
import { selectOf } from "../widgets/controls.js";
import { ask, attempt, choose } from "../widgets/dialog.js";
import { batchWord, listRow } from "./lot.js";

/** @import { Row, Summary, Values } from "../types.js" */

const MEMBERS_A_RECORD = 500;
const NAMES_SHOWN = 8;

/**
 * All that waits for each lost lot, with the photos and sets that have not been tried yet.
 * @returns {Row[][]}
 */
export function lostLots() {
  const refused = state.queue.filter(({ refusal }) => refusal?.code === "invalid");
  const lost = refused.filter(({ refusal }) => refusal?.fields.lot).map(({ record }) => record.lot);
  return [...new Set(lost)].map((id) => state.queue.filter(({ record }) => record.lot === id));
}

/** @param {Row[]} rows */
const waitingWords = ({ length }) =>
  t(`Records that wait to be assigned to a lot: ${length}`, `${length} 条记录等待归入检验批`);

export const lostLotRows = () =>
  lostLots().map((rows) => listRow(href("queue"), rows[0].lotName, waitingWords(rows)));

/**
 * Among the lots of its kind, one of its name is offered first.
 * @type {(rows: Row[]) => Promise<Summary | undefined>}
 */
async function chooseLot([{ project, lotName, record }]) {
  await fetchWork();
  const kind = Lot.of(record.lot)?.kind[0];
  /** @type {Summary[]} */
  const lots = state.work.lots
    .filter((/** @type {Summary} */ lot) => lot.project === project)
    .filter((/** @type {Summary} */ lot) => !kind || lot.kind[0] === kind)
    .sort((/** @type {Summary} */ a, /** @type {Summary} */ b) => byName(a.name, b.name));
  let chosen = String(lots.find(({ name }) => name === lotName)?.id ?? "");
  const options = [["", "—"], ...lots.map(({ id, name }) => [String(id), name])];
  const select = selectOf(options, chosen, (/** @type {string} */ id) => {
    chosen = id;
  });
  const content = [
    h(
      "label",
      t(`Which lot takes the records of ${lotName}?`, `${lotName} 的记录归入哪个检验批？`),
      select,
    ),
    h(
      "p.muted",
      t(
        "If it is not listed, open it again on the site's pages first.",
        "如未列出，请先在网页端重新建立该检验批。",
      ),
    ),
  ];
  const goesOn = await choose(content, [
    [t("Not now", "暂不处理"), false],
    [t("Go on", "下一步"), true],
  ]);
  const lot = lots.find(({ id }) => String(id) === chosen);
  if (goesOn && !lot) throw new Error(t("Choose a lot first.", "请先选择检验批。"));
  return goesOn ? lot : undefined;
}

/** @type {(label: string, names: string[]) => Element | false} */
function namesLine(label, names) {
  const shown = names.slice(0, NAMES_SHOWN).join(t(", ", "、"));
  const more = names.length > NAMES_SHOWN ? "…" : "";
  return names.length > 0 && h("p", `${label} (${names.length}): ${shown}${more}`);
}

/** @type {(lot: Summary, members: Values[]) => Values[]} */
function memberRows(lot, members) {
  const length = Math.ceil(members.length / MEMBERS_A_RECORD);
  return Array.from({ length }, (_, n) => {
    const some = members.slice(n * MEMBERS_A_RECORD, (n + 1) * MEMBERS_A_RECORD);
    const detail = [`${some.length} to add`, `加入 ${some.length} 件`];
    return newRow(lot, { type: "members", members: some }, ["Members", "构件"], detail);
  });
}

/** @param {Row[]} rows */
async function assign(rows) {
  const lot = await chooseLot(rows);
  if (!lot) return;
  const [lostId, pack] = [rows[0].record.lot, await readPack(lot)];
  if (rows.some(({ record }) => record.item && !pack.item_codes.includes(record.item))) {
    throw new Error(
      t(
        `${lot.name} is of another kind, and has no place for these records.`,
        `${lot.name} 的类型不同，无法接收这些记录。`,
      ),
    );
  }
  const lost = Lot.of(lostId);
  // A supervisor registers nothing: the inspector's own records bring the members and pours.
  const registers = hasRole(lot.project, "inspector");
  const members = registers ? membersLacking(lost, rows, pack) : [];
  const { same, lacking } = batchesNeeded(lost, rows, pack);
  const question = [
    h(
      "p",
      h(
        "b",
        t(`Assign ${rows.length} to ${lot.name}?`, `将 ${rows.length} 条记录归入 ${lot.name}？`),
      ),
    ),
    namesLine(
      t("Members that join it", "同时加入的构件"),
      members.map(({ name }) => name),
    ),
    namesLine(
      t("Batches that are recorded again", "重新登记的浇筑记录"),
      lacking.map(({ values }) => values.number),
    ),
    h("p.muted", t("This cannot be undone.", "此操作无法撤销。")),
  ];
  if (!(await ask(question, t("Not now", "暂不处理"), t("Assign", "确认归入")))) return;
  const batchRows = lacking.map(({ key, values }) => {
    const title = batchWord(pack.lot).map((word) => joined(word, values.number));
    const row = newRow(lot, { type: "batch", values }, title, ["Recorded again", "重新登记"]);
    same.set(key, row.record.id);
    return row;
  });
  await reassign(lostId, lot, [...memberRows(lot, members), ...batchRows], same);
  await removePack({ id: lostId });
  await sendNow(false);
  await takeOffline(lot); // only now that it has its members can its sample be drawn
  if (here().screen === "queue" && !state.queue.length) go("lot", { lot: lot.id });
}

/**
 * @param {Row[]} rows
 * @param {Element} list Its rows, as the queue shows them.
 */
export function lostLotCard(rows, list) {
  const why = t(
    "The server no longer has this lot, most likely since it was restored from a backup. Nothing is lost.",
    "服务器上已没有此检验批，通常是因为从备份恢复了数据。记录都还在本机。",
  );
  return h(
    "li.card.refused",
    h("h3", joined(rows[0].lotName, say(Lot.of(rows[0].record.lot)?.kind))),
    h("p.problem", waitingWords(rows)),
    h("p", why),
    h("details", h("summary", t("The records", "查看记录")), list),
    h(
      ".buttons",
      button(
        t("Assign to a lot", "归入检验批"),
        attempt(() => assign(current(rows))),
        ".primary",
      ),
    ),
  );
}

/**
 * A card that has not changed is not drawn again, so its rows may be older than the queue.
 * @param {Row[]} rows
 */
const current = ([{ record }]) => state.queue.filter((row) => row.record.lot === record.lot);
