// A lot as this tablet knows it: the server's pack, with the tablet's own records laid over it.

import { hasRole, state } from "../data/state.js";
import { stateOf } from "./gauges.js";

export const byName = new Intl.Collator("en", { numeric: true }).compare;
const isOwn = (record) => "taken_at" in record; // made here, and not yet in the pack
const keyOf = (record) => record.device_id ?? String(record.id);
// For a pack that the first release stored.
const UNKNOWN_STANDING = {
  failures: [],
  nonconformances: [],
  findings: [],
  owners: [],
  days_to_reply: 0,
  holds: [],
  signing: {},
};

/** What a record sends to name a batch or an entry: the server's number or the device's id. */
export const reference = (key) => (/^\d+$/.test(key) ? Number(key) : key);

export function gaugesIn(item, member, mix) {
  return item.gauges[item.gauges_by[`${member?.profile ?? ""}:${mix ?? ""}`]];
}

/** A lot is built again after every sending, so what has not changed is worked out once. */
function once(work) {
  const known = new WeakMap();
  return (key) => known.get(key) ?? known.set(key, work(key)).get(key);
}

const unpacked = once((pack) => {
  const batchKeys = new Map(pack.batches.map((batch) => [batch.id, keyOf(batch)]));
  const keyed = (each) => ({ ...each, key: keyOf(each), batch: batchKeys.get(each.batch) ?? "" });
  const members = [...pack.members].sort((a, b) => byName(a.name, b.name));
  return {
    batch: pack.batches.map(keyed),
    set: pack.sets.map(keyed),
    entry: pack.entries.map(keyed),
    members: new Map(members.map((member) => [member.name, member])),
    ranks: new Map(members.map(({ name }, rank) => [name, rank])),
    items: new Map(pack.items.map((item) => [item.code, item])),
  };
});

const sampleOf = once((item) => [...item.sample].sort(byName));

/** A row's record, as the pack will hold it. */
const asPacked = once(({ record, authorName }) => ({
  ...record,
  key: record.id,
  batch: String(record.batch ?? ""),
  by: authorName,
  at: record.taken_at,
  reworked: Boolean(record.reinspects),
}));

const addTo = (groups, key, each) => groups.get(key)?.push(each) ?? groups.set(key, [each]);

function grouped(list, keyOfGroup) {
  const groups = new Map();
  for (const each of list) addTo(groups, keyOfGroup(each), each);
  return groups;
}

function distinct(...lists) {
  const byKey = new Map();
  for (const list of lists) for (const each of list) if (!byKey.has(each.key)) byKey.set(each.key, each);
  return [...byKey.values()];
}

/** The queue's new rows, or false if it has changed otherwise: then all its rows are new objects. */
const addedSince = (earlier) =>
  state.queue[earlier.length - 1] === earlier.at(-1) && state.queue.slice(earlier.length);

/** The lots on this tablet that the person who is logged in may see. */
export const heldLots = () =>
  [...state.packs.keys()].map(Lot.of).filter((lot) => lot.inspects || lot.supervises);

export class Lot {
  static #built = new WeakMap(); // by pack, with the lists that it was built from

  /** New readings are added to the lot that was built before, so their cost does not grow with it. */
  static of(id) {
    const pack = state.packs.get(Number(id));
    if (!pack) return undefined;
    const { queue, sent, lot: built } = Lot.#built.get(pack) ?? {};
    if (queue === state.queue && sent === state.sent) return built;
    const added = sent === state.sent && addedSince(queue);
    const lot = added && built.#grow(added) ? built : new Lot(pack);
    Lot.#built.set(pack, { queue: state.queue, sent: state.sent, lot });
    return lot;
  }

  #packed;
  #rows; // of the whole project, by type
  #byItem;
  #byMember;
  #worked = new Map(); // steps, members and the entries' states, once they are asked for

  constructor(pack) {
    Object.assign(this, pack.lot, { pack });
    this.standing = pack.standing ?? UNKNOWN_STANDING;
    this.storeys = (pack.storeys ?? []).map(({ id }) => id);
    this.#packed = unpacked(pack);
    this.members = this.#packed.members;
    const rows = state.sent
      .concat(state.queue)
      .filter((row) => row.project === this.project && !row.refusal);
    this.#rows = grouped(rows, (row) => row.record.type);
    const gone = new Set();
    for (const { record } of rows) {
      const replaced =
        record.type === "retraction" ? record.entry : (record.reinspects ?? record.corrects);
      if (replaced) gone.add(String(replaced));
    }
    const shared = this.made("share").map((row) => row.batch);
    this.batches = distinct(this.#packed.batch, this.made("batch").map(asPacked), shared);
    this.sets = this.#gathered("set", shared);
    this.entries = this.#gathered("entry", shared).filter(
      ({ key, id }) => !gone.has(key) && !gone.has(String(id)),
    );
    this.#byItem = grouped(this.entries, (entry) => entry.item);
    this.#byMember = grouped(this.entries, (entry) => entry.member);
    this.items = this.#inScope(pack.items);
  }

  /** Takes rows in only if each is a further reading, which can do no more than finish a step. */
  #grow(rows) {
    const isReading = ({ record }) => {
      const item = record.type === "entry" && record.lot === this.id && this.item(record.item);
      const isNew = !(record.reinspects || record.corrects);
      return isNew && item && !item.scope && this.#isDue(item) && this.items.includes(item);
    };
    if (!rows.every(isReading)) return false;
    for (const row of rows) {
      const [entry, item] = [asPacked(row), this.item(row.record.item)];
      addTo(this.#rows, "entry", row);
      addTo(this.#byItem, entry.item, entry);
      addTo(this.#byMember, entry.member, entry);
      this.entries.push(entry);
      const steps = this.stepsOf(item);
      this.#stepsOf(item).forEach(({ done }, n) => (steps[n].done = done));
    }
    return true;
  }

  /** The lot's own, and those of its pours that were recorded in another lot. */
  #gathered(type, shared) {
    const ofThePour = (batches) => (each) =>
      !each.member && !each.not_applicable && batches.some(({ key }) => key === each.batch);
    const packs = shared.length ? [...state.packs.values()] : [];
    const isHere = (each) => each.lot === this.id || ofThePour(this.batches)(each);
    return distinct(
      this.#packed[type],
      packs.flatMap((pack) => unpacked(pack)[type]).filter(ofThePour(shared)),
      (this.#rows.get(type) ?? []).map(asPacked).filter(isHere),
    ).filter((each) => !each.item || this.item(each.item) || each.lot === this.id);
  }

  get findings() {
    const known = this.standing.findings.map((each) => ({ ...each, key: keyOf(each) }));
    return distinct(known, this.made("finding").map(asPacked));
  }

  /** The supervisor's own readings of an entry's point, as {deviation, by}. */
  parallelTo = (entry) => [
    ...(entry.parallel ?? []),
    ...this.made("parallel")
      .map(asPacked)
      .filter((each) => String(each.entry) === entry.key),
  ];

  get inspects() {
    return hasRole(this.project, "inspector");
  }

  get supervises() {
    return hasRole(this.project, "supervisor");
  }

  /** Whether the server's verdict has yet to take in something that was recorded here. */
  get hasOwnRecords() {
    return [...state.sent, ...state.queue].some(({ record }) => record.lot === this.id);
  }

  /** The rows of one type that were made here for this lot, and that its pack lacks. */
  made = (type) => (this.#rows.get(type) ?? []).filter(({ record }) => record.lot === this.id);

  /** The server's checklist, as changed by answers about the lot that the pack does not hold yet. */
  #inScope(items) {
    const answers = items.filter((item) => item.scope).flatMap((item) => this.entriesOf(item));
    const newer = answers.filter(isOwn);
    const said = (entries, { feature }, answer) =>
      entries.some((entry) => entry.values[feature] === answer);
    const concerns = (item) =>
      item.listed
        ? item.evident || !said(newer, item, "no") || said(answers, item, "yes")
        : !item.feature || said(newer, item, "yes");
    return items.filter((item) => concerns(item) || this.entriesOf(item).length);
  }

  item = (code) => this.#packed.items.get(code);

  batch = (key) => this.batches.find((batch) => batch.key === key);

  entriesOf = (item) => this.#byItem.get(item.code) ?? [];

  entriesOn = (member) => this.#byMember.get(member) ?? [];

  photosOf = (entry) =>
    (entry.photo_urls?.length ?? entry.photos ?? 0) +
    this.made("photo").filter(({ record }) => String(record.entry) === entry.key).length;

  membersFor({ member_types: types }) {
    const suits = ({ type }) => !types.length || types.includes(type);
    return this.#kept(`members ${types}`, () => [...this.members.values()].filter(suits));
  }

  /** None is compared where the pack lacks these limits, or a batch made here has moved them. */
  gauges(item, { member, batch }) {
    const found = gaugesIn(item, this.members.get(member), this.batch(batch)?.values.mix);
    if (found && !this.#altered(item)) return found;
    return gaugesIn(item).map((gauge) => ({ ...gauge, cases: [] }));
  }

  #altered = (item) =>
    this.batches.some((batch) => isOwn(batch) && item.altered_by.includes(batch.values.mix));

  stateOf = (entry) => this.#kept(entry, () => this.#stateOf(entry));

  #stateOf(entry) {
    const item = this.item(entry.item);
    if (entry.not_applicable || !item) return "recorded";
    const own = stateOf(this.gauges(item, entry), entry.values);
    return own === "unknown" && entry.within != null && !this.#altered(item)
      ? entry.within
        ? "in"
        : "out"
      : own;
  }

  /** What an item asks for: {item, member, batch, done}, for each member, each shift or the lot. */
  stepsOf = (item) => this.#kept(item, () => this.#stepsOf(item));

  #kept = (key, work) => this.#worked.get(key) ?? this.#worked.set(key, work()).get(key);

  #stepsOf(item) {
    const entries = this.entriesOf(item);
    const part = (entry) =>
      item.per_shift ? this.#shiftOf(entry.batch) : item.names_member && entry.member;
    const counts = new Map();
    for (const entry of entries) {
      const key = part(entry) || "";
      counts.set(key, (counts.get(key) ?? 0) + (entry.not_applicable ? Infinity : 1));
    }
    const waived =
      counts.size === 1 && entries.every((entry) => entry.not_applicable && !part(entry));
    const { times, counted_by: countedBy, as_drawn: asDrawn } = item.repeated ?? {};
    // A beam is not done until an entry, or the drawings, say how many bars it has.
    const bars = (member) => {
      const own = entries.filter((entry) => entry.member === member);
      const stated = Math.max(0, ...own.map((entry) => Number(entry.values[countedBy]) || 0));
      return stated || Number(asDrawn[member]) || Infinity;
    };
    const needed = (key) => (countedBy ? bars(key) : item.per_shift || times || 1);
    const step = (key, subject) => ({
      item,
      ...subject,
      done: waived || counts.get(key) >= needed(key),
    });
    if (item.per_shift) {
      const shifts = new Map(this.batches.map(({ key }) => [this.#shiftOf(key), key]));
      return [...shifts].map(([shift, batch]) => step(shift, { batch }));
    }
    if (item.names_member) return sampleOf(item).map((member) => step(member, { member }));
    return item.optional ? [] : [step("", {})];
  }

  #shiftOf(key) {
    const values = this.batch(key)?.values;
    return values && `${values.poured_on} ${values.shift}`;
  }

  /** The whole round. Member by member, what concerns the lot as a whole comes first. */
  steps(order) {
    const rank = ({ member }) => this.#packed.ranks.get(member) ?? -1;
    if (order === "member")
      return this.#kept(order, () => [...this.steps()].sort((a, b) => rank(a) - rank(b)));
    return this.#kept("item", () => this.items.filter(this.#isDue).flatMap(this.stepsOf));
  }

  #isDue = (item) => !item.optional || this.entriesOf(item).length > 0;

  stepsOn = (member) =>
    this.#kept("piece", () => grouped(this.steps(), (step) => step.member)).get(member) ?? [];

  /**
   * The first step that is not done, from this one onwards and then from the start.
   * The order is by "item", by "member", or on one "piece" and no further.
   */
  nextStep(order, from = {}, { skip = false } = {}) {
    const steps = order === "piece" ? this.stepsOn(from.member) : this.steps(order);
    const ofItem = (step) => step.item.code === from.item;
    const exact = steps.findIndex(
      (step) =>
        ofItem(step) && (step.member ?? from.member) === from.member && this.#sameShift(step, from),
    );
    const start = exact >= 0 ? exact + skip : Math.max(0, steps.findIndex(ofItem));
    for (let n = start; n < start + steps.length; n++)
      if (!steps[n % steps.length].done) return steps[n % steps.length];
  }

  #sameShift = (step, from) =>
    !step.batch || this.#shiftOf(step.batch) === this.#shiftOf(from.batch);

  /** The parameters of a step's screen. */
  address(step, by) {
    return { lot: this.id, item: step.item.code, member: step.member, batch: step.batch, by };
  }
}

/** @returns {[number, number]} */
export const progressOf = (steps) => [steps.filter((step) => step.done).length, steps.length];
