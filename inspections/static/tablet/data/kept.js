// What the server has acknowledged is kept until a backup holds it, and goes again after a restore.

import { result, transact } from "./database.js";
import { load, stored } from "./state.js";

/**
 * @typedef {Record<"kept" | "photos" | "queue", IDBObjectStore>} Stores
 * @typedef {import("../types.js").Row & {receivedAt: string, restoredAt: string | null}} Kept
 */

const MOST_RECORDS = 20_000;
const MOST_PHOTOS = 200; // of under 1 MB each
const REVIEW_EVERY = 300_000; // ms; reading them all would stall the keys if it were done often

let reviewed = { seen: "", at: 0 };

/** @type {(stores: Stores, row: Kept) => Promise<void>} */
async function forget({ kept, photos, queue }, { place, record }) {
  kept.delete(place);
  if (record.type !== "photo") return;
  const waitsAgain = await result(queue.index("id").count(record.id)); // loaded from a file
  if (!waitsAgain) photos.delete(record.id);
}

/**
 * Back in their old places, and so ahead of newer rows, which may have been refused for them.
 * @type {(stores: Stores, rows: Kept[]) => Promise<void>}
 */
async function requeue({ kept, queue }, rows) {
  for (const row of await result(queue.getAll()))
    if (row.refusal?.code === "orphan") queue.put({ ...row, refusal: null });
  for (const { receivedAt, restoredAt, ...row } of rows) {
    kept.delete(row.place);
    if (!(await result(queue.index("id").count(row.record.id)))) queue.put({ ...row, tried: true });
  }
}

/** @param {{restored_at?: string | null, backed_up_to?: string | null}} server */
export async function reviewKept({ restored_at: restored = null, backed_up_to: backedUp }) {
  const seen = `${restored} ${backedUp}`;
  if (seen === reviewed.seen && performance.now() - reviewed.at < REVIEW_EVERY) return;
  const requeued = await transact(async (/** @type {Stores} */ stores) => {
    /** @type {Kept[]} */
    const rows = await result(stores.kept.getAll());
    const lost = rows.filter(({ restoredAt }) => restoredAt !== restored);
    if (lost.length) return requeue(stores, lost).then(() => true);
    const photos = rows.filter(({ record }) => record.type === "photo");
    const needless = new Set([
      ...rows.filter(({ receivedAt }) => Date.parse(receivedAt) < Date.parse(backedUp ?? "")),
      ...rows.slice(0, -MOST_RECORDS),
      ...photos.slice(0, -MOST_PHOTOS),
    ]);
    await Promise.all([...needless].map((row) => forget(stores, row)));
    return false;
  });
  if (requeued) await load().then(stored);
  else reviewed = { seen, at: performance.now() };
}

/** Where storage is full, copies give way to what has not been sent. */
export const forgetKept = () =>
  transact(async (/** @type {Stores} */ stores) => {
    const rows = await result(stores.kept.getAll());
    await Promise.all(rows.map((/** @type {Kept} */ row) => forget(stores, row)));
  });
