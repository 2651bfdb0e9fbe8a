// The queue of unsent records. A row leaves it when the server acknowledges it, or by a person's act.

import { isFull, result, transact } from "./database.js";
import { forgetKept } from "./kept.js";
import { forgetPhotos } from "./pictures.js";
import { announce, load, projectOf, state, stored } from "./state.js";

export const FORMAT = 2;
const REFERENCES = ["batch", "entry", "reinspects", "corrects", "finding", "repair"];
const unmarked = new Set(); // ids that were tried while storage was too full to say so

/** A random UUID. `crypto.randomUUID` is missing on plain HTTP. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export const parentsOf = (record) => REFERENCES.map((name) => record[name]).filter(Boolean);

export const authorship = (project) => ({
  author: state.work.user.id,
  badge: projectOf(project)?.badge ?? "",
});

/** `title` is a pair of texts and `detail` a pair too: what the list of unsent records shows. */
export function newRow(lot, content, title, detail) {
  const origin = {
    id: newId(),
    lot: lot.id,
    taken_at: new Date().toISOString(),
    ...authorship(lot.project),
  };
  const about = { lotName: lot.name, authorName: state.work.user.name, title, detail };
  return { format: FORMAT, project: lot.project, ...about, record: { ...origin, ...content } };
}

const afterMakingRoom = (forget, work) => async (error) => {
  if (!isFull(error)) throw error;
  await forget();
  return transact(work);
};

async function write(work) {
  try {
    const outcome = await transact(work)
      .catch(afterMakingRoom(forgetPhotos, work))
      .catch(afterMakingRoom(forgetKept, work));
    state.storageFull = false;
    return outcome;
  } catch (error) {
    state.storageFull ||= isFull(error);
    announce();
    throw error;
  }
}

/**
 * All of the rows, or none. A row's `photo` is kept apart, and those after the first go with it if
 * it is dropped. The screens are told only after `shown`, so that their work delays no frame.
 */
export async function add(given, { last = null, shown = null } = {}) {
  const rows = given.map(({ photo, ...row }, n) =>
    n ? { ...row, along: given[0].record.id } : row,
  );
  const places = await write(({ queue, photos, settings }) => {
    for (const { photo, record } of given) if (photo) photos.put(photo, record.id);
    if (last) settings.put(last, "last");
    return Promise.all(rows.map((row) => result(queue.add(row))));
  });
  await shown;
  if (!state.queue.some(({ place }) => place === places[0]))
    state.queue = [...state.queue, ...rows.map((row, n) => ({ ...row, place: places[n] }))];
  state.last = last ?? state.last;
  stored();
}

async function rewrite(work) {
  const outcome = await write(work);
  await load();
  stored();
  return outcome;
}

/** Drops a row, with the photos and retractions that mean nothing without it. */
function drop({ queue, photos }, row) {
  const follows = ({ record, along }) => [record.entry, record.finding, record.repair, along].includes(row.record.id);
  for (const each of [row, ...state.queue.filter(follows)]) {
    queue.delete(each.place);
    photos.delete(each.record.id);
  }
}

/** To the server's version of it, which then takes the row's photos. */
export const giveWay = (row) =>
  rewrite(({ queue, photos }) => [queue.delete(row.place), photos.delete(row.record.id)]);

export const discard = (row) => rewrite((stores) => drop(stores, row));

const neverTaken = (row) => row && (!(row.tried || unmarked.has(row.record.id)) || row.refusal);

/** Drops a row unless it may have reached the server, and says whether it did. */
export const withdraw = (id) =>
  rewrite(async (stores) => {
    const row = await result(stores.queue.index("id").get(id));
    if (neverTaken(row)) drop(stores, row);
    return Boolean(neverTaken(row));
  });

export const unsentPhoto = (id) => transact(({ photos }) => result(photos.get(id)), "readonly");

/**
 * A record that never left the device is dropped. One that may have reached the server, though no
 * reply came, is answered by `retraction`. False where it has left and cannot be retracted.
 */
export const undo = (id, retraction) =>
  rewrite(async (stores) => {
    const row = await result(stores.queue.index("id").get(id));
    if (neverTaken(row)) drop(stores, row);
    else if (retraction) stores.queue.add(retraction);
    else return false;
    stores.settings.delete("last");
    return true;
  });

/** Puts a refused row back in its old place. Rows that name it follow a change of its id. */
export const mend = (row, changes = {}, about = {}) =>
  rewrite(async ({ queue, photos }) => {
    const [oldId, newer] = [row.record.id, { ...row.record, ...changes }];
    queue.put({ ...row, ...about, record: newer, refusal: null });
    if (newer.id === oldId) return;
    for (const child of state.queue) {
      const name = REFERENCES.find((each) => child.record[each] === oldId);
      if (name) queue.put({ ...child, record: { ...child.record, [name]: newer.id } });
    }
    const photo = await result(photos.get(oldId));
    if (photo) photos.put(photo, newer.id);
    photos.delete(oldId);
  });

/** Lets refused rows try again, once their cause has been put right in the office. */
export const retry = (rows) =>
  rewrite(({ queue }) => rows.forEach((row) => queue.put({ ...row, refusal: null })));

/**
 * Hands a lost lot's rows to another, behind the `needed` rows that they depend on. `batches` gives
 * the new name of each batch that the server has under another; its own row is then needless.
 */
export const reassign = (lostId, lot, needed, batches) =>
  rewrite(async ({ queue }) => {
    const rows = await result(queue.getAll());
    const moves = ({ record }) => record.lot === lostId;
    const moved = new Set(rows.filter(moves).map(({ record }) => record.id));
    const renamed = ({ record }) => batches.has(String(record.batch));
    const follows = (row) => renamed(row) || parentsOf(row.record).some((id) => moved.has(id));
    for (const row of needed) queue.add(row);
    for (const { place, ...row } of rows.filter((each) => moves(each) || follows(each))) {
      const record = { ...row.record, ...(moves(row) && { lot: lot.id }) };
      if (renamed(row)) record.batch = batches.get(String(record.batch));
      const lotName = moves(row) ? lot.name : row.lotName;
      queue.delete(place);
      if (!batches.has(record.id)) queue.add({ ...row, record, lotName, refusal: null });
    }
  });

/**
 * The rows as they now stand on the disk, each with its `sending` record, marked as tried.
 * Where storage is too full even for the mark, they still go: sending is what makes room.
 */
export async function claim(rows) {
  const read = (mark) => async (stores) => {
    const current = await Promise.all(rows.map(({ place }) => result(stores.queue.get(place))));
    return Promise.all(
      current.filter(Boolean).map(async (row) => {
        if (mark && !row.tried) stores.queue.put({ ...row, tried: true });
        const data =
          row.record.type === "photo" && (await result(stores.photos.get(row.record.id)));
        return { ...row, tried: true, sending: data ? { ...row.record, data } : row.record };
      }),
    );
  };
  const claimed = await transact(read(true)).catch((error) => {
    if (!isFull(error)) throw error;
    for (const { record } of rows) unmarked.add(record.id);
    return transact(read(false), "readonly");
  });
  if (claimed.length < rows.length) await load(); // another tab was quicker
  return claimed;
}

/** Applies the server's answers. A row that was mended while it travelled is left alone. */
export async function settle(claimed, { answers, received_at, restored_at = null }) {
  const moments = { receivedAt: received_at, restoredAt: restored_at };
  const apply = (keepCopies) => async (stores) => {
    const rows = await Promise.all(claimed.map(({ place }) => result(stores.queue.get(place))));
    rows.forEach((row, n) => {
      const answer = answers[n];
      const same = JSON.stringify(row?.record) === JSON.stringify(claimed[n].record);
      if (same && answer) settleRow(stores, row, answer, keepCopies && moments);
    });
    return Promise.all([stores.queue.getAll(), stores.sent.getAll()].map(result));
  };
  [state.queue, state.sent] = await transact(apply(true)).catch((error) => {
    if (!isFull(error)) throw error;
    return transact(apply(false));
  });
  stored();
}

/** `moments` is false where there is no room for copies. */
function settleRow(stores, row, { id, result: outcome, error, held }, moments) {
  if (id !== row.record.id || outcome === "later") return;
  const waiting = (test) => state.queue.some(({ record }) => test(record));
  if (outcome === "created" || outcome === "duplicate") {
    stores.queue.delete(row.place);
    if (moments) stores.kept.put({ ...row, ...moments });
    else stores.photos.delete(id);
    if (moments && state.packs.has(row.record.lot)) stores.sent.put(row);
  } else if (
    !error.fields?.lot &&
    waiting((record) => record.type === "retraction" && record.entry === id)
  ) {
    drop(stores, row); // it was undone, and the server never took it
  } else if (
    error.code === "orphan" &&
    waiting((record) => parentsOf(row.record).includes(record.id))
  ) {
    return; // it goes when its batch or entry has been mended
  } else if (moments) {
    stores.queue.put({ ...row, refusal: { ...error, held, sameId: outcome === "conflict" } });
  }
}

/** Takes rows from a saved file. Returns how many have an id that is here with other content. */
export const adopt = (rows) =>
  rewrite(async ({ queue, photos }) => {
    let differing = 0;
    for (const { place, refusal, ...row } of rows) {
      const { data, ...record } = row.record;
      const here = await result(queue.index("id").get(record.id));
      if (here) {
        differing += JSON.stringify(here.record) !== JSON.stringify(record);
        continue;
      }
      queue.add({ ...row, record, tried: true });
      if (data) photos.put(data, record.id);
    }
    return differing;
  });
