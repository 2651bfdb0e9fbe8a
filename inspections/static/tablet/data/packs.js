// Taking lots offline, and keeping them up to date.

import { gaugesIn } from "../rules/lot.js";
import { isFull, result, transact } from "./database.js";
import { keepDrawings, keepPhotos } from "./pictures.js";
import { Refused, fetchWork, get, post } from "./server.js";
import { announce, projectOf, state, stored } from "./state.js";

const DUE_EVERY = 300_000; // ms
const GONE = { gone: true, settled: true }; // from the server, which was restored from a backup

let dueFetched = -Infinity;

const path = (lot) => `projects/${lot.project}/sync/lots/${lot.id}/`;

const listing = (lot) => state.work.lots.find(({ id }) => id === lot.id);

export async function takeOffline(lot) {
  await keep(lot, () => post(path(lot), {}));
  keepStorage();
  keepPhotos();
}

/** A lot's pack, neither kept nor drawing its sample. */
export const readPack = (lot) => get(path(lot));

/** Asks the browser never to clear this site to make room. It may take its time, or refuse. */
export async function keepStorage() {
  state.storageKept = Boolean(await navigator.storage?.persist?.().catch(() => false));
  announce();
}

async function keep(lot, fetchPack) {
  // What was acknowledged before the request is in its answer.
  const included = new Set(
    state.sent.filter((row) => row.record.lot === lot.id).map((row) => row.place),
  );
  const pack = await fetchPack();
  await keepDrawings(pack.drawings).catch(() => "the pieces are listed too");
  const old = state.packs.get(lot.id);
  pack.settled = !listing(lot);
  pack.changed = [...new Set([...(old?.changed ?? []), ...changedLimits(old, pack)])];
  if (!included.size && JSON.stringify(pack) === JSON.stringify(old)) return;
  await store(lot, pack, included);
}

async function store(lot, pack, included = []) {
  state.sent = await transact(({ packs, sent }) => {
    pack ? packs.put(pack) : packs.delete(lot.id);
    for (const place of included) sent.delete(place);
    return result(sent.getAll());
  });
  pack ? state.packs.set(lot.id, pack) : state.packs.delete(lot.id);
  stored();
}

/** The codes of the items whose limits differ for some member or mix that both packs know. */
function changedLimits(old, pack) {
  const before = new Map(old?.members.map((member) => [member.name, member]));
  const both = pack.members.filter(({ name }) => before.has(name));
  const pairs = new Map(
    both.map((now) => [
      `${before.get(now.name).profile} ${now.profile}`,
      [before.get(now.name), now],
    ]),
  );
  const differs = (was, is) => was && is && JSON.stringify(was) !== JSON.stringify(is);
  const changed = (item) => {
    const was = old?.items.find(({ code }) => code === item.code);
    if (!was) return false;
    const mixes = Object.keys(item.gauges_by).filter((key) => key.startsWith(":"));
    return (
      mixes.some((key) =>
        differs(was.gauges[was.gauges_by[key]], item.gauges[item.gauges_by[key]]),
      ) ||
      [...pairs.values()].some(([then, now]) => differs(gaugesIn(was, then), gaugesIn(item, now)))
    );
  };
  return pack.items.filter(changed).map((item) => item.code);
}

export const acknowledgeChanges = (id) => store({ id }, { ...state.packs.get(id), changed: [] });

/** Its unsent records stay in the queue. */
export const removePack = (lot) =>
  store(
    lot,
    null,
    state.sent.filter((row) => row.record.lot === lot.id).map((row) => row.place),
  );

/** Unless `thorough`, a lot is fetched only where today's work shows that it has changed. */
export async function refresh(thorough) {
  const poured = state.sent.some(({ record }) => record.batch || record.type === "batch");
  const due = thorough || poured || performance.now() - dueFetched > DUE_EVERY;
  await fetchWork({ due });
  if (due) dueFetched = performance.now();
  for (const { lot, stamp, settled, gone } of [...state.packs.values()]) {
    const current = !thorough && (listing(lot) ? listing(lot).stamp === stamp : settled);
    if (
      !projectOf(lot.project) ||
      (current && (gone || !state.sent.some((row) => row.record.lot === lot.id)))
    )
      continue;
    try {
      await keep(lot, () => readPack(lot));
    } catch (error) {
      if (isFull(error)) state.storageFull = true;
      else if (!(error instanceof Refused)) throw error;
      else if (error.status === 404) await store(lot, { ...state.packs.get(lot.id), ...GONE });
    }
  }
  keepPhotos();
}
