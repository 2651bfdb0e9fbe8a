// The server's pictures, kept for when there is no signal: drawings, and the photos of held lots.

import { result, transact } from "./database.js";
import { state } from "./state.js";

/**
 * @typedef {{settings: IDBObjectStore}} Stores
 * @typedef {"drawing" | "photo"} Kind
 */

const PATIENCE = 60_000; // ms
const MOST_PHOTOS = 100;
const LARGEST_PHOTO = 2 ** 20; // bytes; a tablet's own are smaller
const PHOTO_KEYS = IDBKeyRange.bound("photo ", "photo!"); // "!" is the character after the space

/** @type {Set<string>} Addresses that gave no picture to keep. They are tried at the next start. */
const passedOver = new Set();

/**
 * A picture never changes under its address.
 * @type {(kind: Kind, url: string, largest?: number) => Promise<boolean>}
 */
async function keep(kind, url, largest = Number.POSITIVE_INFINITY) {
  const key = `${kind} ${url}`;
  const count = (/** @type {Stores} */ { settings }) => result(settings.count(key));
  if (await transact(count, "readonly")) return true;
  const response = await fetch(url, { redirect: "error", signal: AbortSignal.timeout(PATIENCE) });
  const type = response.headers.get("Content-Type") ?? "";
  const size = Number(response.headers.get("Content-Length"));
  if (!response.ok || !type.startsWith("image/") || size > largest) {
    await response.body?.cancel();
    return false;
  }
  const picture = { type, bytes: await response.arrayBuffer() }; // Safari may refuse a Blob
  if (picture.bytes.byteLength > largest) return false;
  await transact((/** @type {Stores} */ { settings }) => settings.put(picture, key));
  return true;
}

/**
 * One that cannot be had now is tried with the next pack.
 * @param {Record<string, {url: string}>} drawings
 */
export async function keepDrawings(drawings = {}) {
  for (const { url } of Object.values(drawings)) await keep("drawing", url);
}

/**
 * Those of open findings, which someone has to go and find, and then those of the newest entries.
 * @returns {string[]}
 */
function wantedPhotos() {
  const packs = [...state.packs.values()];
  const findings = packs.flatMap((pack) => pack.standing?.findings ?? []);
  const entries = packs.flatMap((pack) => pack.entries).filter((each) => each.photo_urls?.length);
  return [...findings, ...entries.sort((a, b) => b.id - a.id)]
    .flatMap((each) => each.photo_urls)
    .filter((url) => !passedOver.has(url))
    .slice(0, MOST_PHOTOS);
}

async function fetchPhotos() {
  const wanted = wantedPhotos();
  const kept = await transact(async (/** @type {Stores} */ { settings }) => {
    const keys = new Set(await result(settings.getAllKeys(PHOTO_KEYS)));
    for (const key of keys) if (!wanted.includes(key.slice("photo ".length))) settings.delete(key);
    return keys;
  });
  for (const url of wanted.filter((each) => !kept.has(`photo ${each}`)))
    if (!(await keep("photo", url, LARGEST_PHOTO))) passedOver.add(url);
}

let isFetching = false;

/** Nothing waits for this, so that a photo on a poor signal holds up no sending. */
export async function keepPhotos() {
  if (isFetching) return;
  isFetching = true;
  await fetchPhotos().catch(() => "the rest come with the next refresh");
  isFetching = false;
}

/** Where storage is full, they give way to what has not been sent. */
export function forgetPhotos() {
  for (const url of wantedPhotos()) passedOver.add(url);
  return transact((/** @type {Stores} */ { settings }) => settings.delete(PHOTO_KEYS));
}

/** @type {Map<string, string>} */
const opened = new Map();

/**
 * An address for the kept picture, or else the server's.
 * @type {(kind: Kind, url: string) => Promise<string>}
 */
export async function pictureAddress(kind, url) {
  if (!opened.has(url)) {
    const get = (/** @type {Stores} */ { settings }) => result(settings.get(`${kind} ${url}`));
    const kept = await transact(get, "readonly").catch(() => null);
    if (kept) opened.set(url, URL.createObjectURL(new Blob([kept.bytes], { type: kept.type })));
  }
  return opened.get(url) ?? url;
}
