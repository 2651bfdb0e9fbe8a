// What a lot lacks before it can take over the records of one that a restore has lost.

import { reference } from "./lot.js";

/** @import { Batch, Lot, Member, Row, Values } from "../types.js" */

/** @param {Member} member */
function asStated({ name, type, mark, specification, sizes = [], rough, storey, ...more }) {
  const [length, width, height] = sizes;
  const [grade, location] = [more.design_grade, more.location];
  return { name, type, mark, specification, length, width, height, rough, grade, storey, location };
}

/**
 * All of the lost lot's members, not just the measured ones: the sample is a share of them all.
 * Without its pack, only the names in the records are known.
 * @type {(lost: Lot | undefined, rows: Row[], pack: any) => Values[]}
 */
export function membersLacking(lost, rows, pack) {
  const named = rows.map(({ record }) => record.member).filter(Boolean);
  const stated = [...(lost?.members.values() ?? [])].map(asStated);
  const byName = new Map([...named.map((name) => ({ name })), ...stated].map((m) => [m.name, m]));
  for (const { name } of pack.members) byName.delete(name);
  return [...byName.values()];
}

/**
 * The lost lot's batches that its records need. `same` maps those that the other lot has already
 * to their ids there, and `lacking` are those of which no row waits.
 * @type {(lost: Lot | undefined, rows: Row[], pack: any) =>
 *   {same: Map<string, number | string>, lacking: Batch[]}}
 */
export function batchesNeeded(lost, rows, pack) {
  const records = rows.map(({ record }) => record);
  const waiting = records.filter(({ type }) => type === "batch");
  const named = new Set(records.filter(({ type }) => type !== "share").map((r) => String(r.batch)));
  const others = (lost?.batches ?? []).filter(
    ({ key }) => named.has(key) && !waiting.some(({ id }) => id === key),
  );
  const isShared = (/** @type {Batch} */ { key }) =>
    records.some(({ type, batch }) => type === "share" && batch === reference(key));
  const same = new Map();
  for (const { key, values } of [
    ...waiting.map((r) => ({ key: r.id, values: r.values })),
    ...others,
  ]) {
    const there = pack.batches.find(
      (/** @type {Batch} */ { values: its }) =>
        its.number === values.number && its.poured_on === values.poured_on,
    );
    if (there) same.set(key, there.id);
  }
  return { same, lacking: others.filter((batch) => !same.has(batch.key) && !isShared(batch)) };
}
