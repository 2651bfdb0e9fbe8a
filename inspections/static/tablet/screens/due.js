// On Today: the specimens still to take from today's pours, and the sets that are due at the lab.

import { state } from "../data/state.js";
import { h, joined } from "../dom.js";
import { say, t } from "../language.js";
import { href } from "../routes.js";
import { todayIn } from "../rules/days.js";
import { heldLots, Lot } from "../rules/lot.js";
import { foldedList, listRow } from "./lot.js";
import { takesCubes } from "./pours.js";
import { lotRow } from "./today.js";

/** @import { Batch, Due, Summary } from "../types.js" */

/** @param {number | null} lot */
const poursOf = (lot) => href("lot", { lot, tab: "batches" });

/** @type {(title: string, detail: string) => Element} */
const plainRow = (title, detail) =>
  h("li", h("div", h("span.words", h("b", title), h("span.muted", detail))));

/**
 * What the server's quotas call for. It has not counted the sets that wait here.
 * @param {Due["pours"][number]} pour
 */
function pourRow({ batch, number, lot: id, lot_name: name, tasks }) {
  const key = Lot.of(id)?.batches.find((/** @type {Batch} */ each) => each.id === batch)?.key;
  const since = [...state.sent, ...state.queue].filter(
    ({ record }) => record.type === "set" && String(record.batch) === key,
  ).length;
  const detail = joined(
    ...tasks.map(({ what, lacking }) => `${say(what)}${t(": ", "：")}${say(lacking)}`),
    since > 0 && t(`Taken since on this tablet: ${since}`, `此后本机已留置 ${since} 组`),
  );
  const lot = state.work.lots.find((/** @type {Summary} */ each) => each.id === id);
  const title = joined(number, name);
  return lot ? lotRow(lot, title, detail, { tab: "batches" }) : plainRow(title, detail);
}

/** Pours that the server has not heard of, and that have no set at all. */
function unsentPours() {
  const none = t("No specimen set has been taken", "尚未留置试件");
  /** @param {import("../types.js").Lot} lot */
  const unsampled = (lot) =>
    lot.batches
      .filter(({ key }) => lot.made("batch").some(({ record }) => record.id === key))
      .filter((batch) => takesCubes(lot, batch) && !lot.sets.some((s) => s.batch === batch.key))
      .map(({ values }) => listRow(poursOf(lot.id), joined(values.number, lot.name), none));
  return heldLots().flatMap((lot) => (lot.delivery ? [] : unsampled(lot)));
}

/** @param {Due} due */
function setRows({ sets, time_zone: zone }) {
  const today = todayIn(zone);
  /** @param {string} day */
  const when = (day) =>
    day < today
      ? t(`Overdue since ${day}`, `已逾期，应于 ${day} 试验`)
      : t("Due today", "今日到期");
  return sets
    .filter(({ day }) => day <= today)
    .map(({ number, grade, curing, location, day }) =>
      plainRow(number, joined(when(day), grade, say(curing), location)),
    );
}

export function specimensDue() {
  /** @type {Due[]} */
  const due = state.work.due ?? [];
  const pours = [...unsentPours(), ...due.flatMap(({ pours }) => pours.map(pourRow))];
  const sets = due.flatMap(setRows);
  const toTest = t(`Sets due at the lab (${sets.length})`, `应送检的试件（${sets.length} 组）`);
  return [
    foldedList(t("Specimens still to take", "尚需取样"), pours),
    sets.length > 0 && h("details", h("summary", toTest), h("ul.list", sets)),
  ];
}
