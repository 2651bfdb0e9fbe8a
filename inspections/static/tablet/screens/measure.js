// One step of the round: what to measure, with what, and the allowed band.

import { recall, remember } from "../data/drafts.js";
import { mend, newRow } from "../data/outbox.js";
import { state } from "../data/state.js";
import { button, h, joined, painted, patch, redraw, update } from "../dom.js";
import { say, t } from "../language.js";
import { bandOf, stateOf } from "../rules/gauges.js";
import { Lot, progressOf, reference } from "../rules/lot.js";
import { isRebound, zoneStatus } from "../rules/rebound.js";
import { go, here, href } from "../routes.js";
import { banner } from "../widgets/banners.js";
import { selectOf } from "../widgets/controls.js";
import { Form } from "../widgets/form.js";
import { Frame } from "../widgets/frame.js";
import { instrumentFor, instrumentPicker } from "../widgets/instrument.js";
import { record } from "../widgets/last.js";
import { countedBy, describeEntry, progress } from "../widgets/marks.js";
import { lookOf, reading, retractionRow, titleOf } from "../widgets/readings.js";
import { sketchOf } from "../widgets/sketches.js";
import { backTo, batchWord, lotBanners, takesMember } from "./lot.js";
import { pieceFacts, pieceReadings } from "./piece.js";
import { replacement } from "./replacing.js";

const REBOUND_DIGITS = 2;
const NOTE = {
  name: "(note)",
  label: ["Note", "备注"],
  unit: "",
  shape: "text",
  choices: [],
  longest: 1000,
};
const WHY = { ...NOTE, label: ["Why does it not apply?", "不适用的原因"], required: true };
// What a workbook must state, and the lot's own members, draw and batches tell.
const KNOWN_TO_THE_LOT = ["population", "round", "shift"];
const SMALL_SIZE = 100; // mm: a cover of 10 for 25 must never be read as a deviation of 10

const draftName = ({ lot, item, member, batch, waive, again, correct, mend }) =>
  href("draft", { lot, item, member, batch, waive, again, correct, mend });

/** Optional fields whose only use is to override what the server has resolved. */
function foldedFields(item, gauges) {
  const resolved = gauges.filter((gauge) => gauge.cases.length === 1 && bandOf(gauge, {}));
  const overrides = resolved.flatMap((gauge) => Object.keys(gauge.cases[0].when));
  const folds = ({ name, required }) =>
    !required && [...KNOWN_TO_THE_LOT, ...overrides].includes(name);
  return [...item.fields.filter(folds).map(({ name }) => name), NOTE.name];
}

/** A beam would never be done without its count of bars, so that is asked for first. */
function askedFields({ fields, repeated }) {
  const count = fields.find(({ name }) => name === repeated?.counted_by);
  const others = fields.filter((field) => field !== count);
  return count ? [{ ...count, required: true }, ...others] : fields;
}

/** Settings that carry over to the next entry: a hammer's angle, a design size, a sample's volume. */
function carried(item, gauges, values) {
  const bases = gauges.flatMap((gauge) => [gauge.minus, gauge.per]);
  const carries = ({ name, shape }) =>
    bases.includes(name) || (item.repeated && ["choice", "grade"].includes(shape));
  return Object.fromEntries(
    item.fields
      .filter((field) => carries(field) && values[field.name])
      .map(({ name }) => [name, values[name]]),
  );
}

/** The member's design size and grade, the number of its next zone or bar, and its count of bars. */
function ofTheMember(lot, item, place) {
  const values = {};
  const member = lot.members.get(place.member);
  const [grade, design] = [member?.grade || member?.design_grade, item.design_sizes?.[member?.profile]];
  if (design) values.design = design;
  if (grade && item.fields.some(({ name }) => name === "grade")) values.grade = grade;
  if (item.repeated) {
    const { field, counted_by: count, as_drawn: asDrawn } = item.repeated;
    const own = lot.entriesOn(place.member).filter((entry) => entry.item === item.code);
    const most = (name) => Math.max(0, ...own.map((entry) => Number(entry.values[name]) || 0));
    values[field] = String(most(field) + 1);
    if (count) values[count] = String(most(count) || asDrawn[place.member] || "");
  }
  return values;
}

/** What was typed follows the inspector to the member or batch that they meant. */
const switchSubject = (name) => (value) => {
  const { screen, ...place } = here();
  const [lot, there] = [Lot.of(place.lot), { ...place, [name]: value }];
  const typed = recall(draftName(place));
  if (typed && !recall(draftName(there))) {
    const values = { ...typed.values, ...ofTheMember(lot, lot.item(place.item), there) };
    remember(draftName(there), { ...typed, values });
    remember(draftName(place), null);
  }
  go("measure", there, { replace: true });
};

/** A mended figure was still read with the first instrument. */
const isTakenNow = ({ waive, correct, mend }) => !(waive || correct || mend);

function drawPickers(element, lot, item, place) {
  const picker = (name, label, options, none) => [
    joined(name, none, ...options.flat()),
    () =>
      h(
        `label.subject.${name}`,
        h("span", label),
        selectOf([["", none], ...options], "", switchSubject(name), { name }),
      ),
  ];
  const members = takesMember(item) ? lot.membersFor(item) : [];
  const drawn = new Set(item.sample);
  const named = ({ name }) => [
    name,
    drawn.size && !drawn.has(name) ? `${name} ${t("(not drawn)", "（未抽中）")}` : name,
  ];
  const whole = item.names_member && !place.waive ? "—" : t("The whole lot", "整个检验批");
  const takesBatch = item.per_shift || (!item.names_member && !item.scope && lot.batches.length);
  const batches = lot.batches.map(({ key, values }) => [key, values.number]);
  const newBatch = () =>
    h("a.button", { href: href("batch", { lot: lot.id }) }, t("New batch", `新${batchWord(lot)[1]}`));
  const pickers = [
    members.length > 0 && picker("member", t("Member", "构件"), members.map(named), whole),
    takesBatch > 0 && picker("batch", say(batchWord(lot)), batches, "—"),
    item.per_shift > 0 && ["new", newBatch],
    isTakenNow(place) && instrumentPicker(lot, item),
  ];
  for (const select of patch(element, pickers.filter(Boolean)).querySelectorAll(".subject select")) {
    // Rework is of the member that was out.
    update(select, { value: place[select.name] ?? "", disabled: Boolean(place.again) });
  }
}

function progressAt(lot, item, place) {
  const onPiece = place.by !== "item" && place.member;
  const steps = onPiece ? lot.stepsOn(place.member) : lot.stepsOf(item);
  const counted = onPiece ? "checks" : countedBy(item);
  const telling = steps.length > 0 && (onPiece || counted !== "checks");
  return telling && progress(progressOf(steps), counted);
}

/** Item by item, the list under the form is that item's, on every member. */
function itemReadings() {
  const [title, list] = [h("h2", t("Recorded", "已有记录")), h(".readings")];
  const draw = (lot, { item, by }) => {
    const row = (entry) => [lookOf(lot, entry) + by, () => reading(lot, entry, by, entry.member)];
    patch(list, lot.entriesOf(lot.item(item)).map(row).reverse());
    title.hidden = !list.children.length;
  };
  return { element: h("section", title, list), draw };
}

function checkSubject(item, { member, batch, waive }) {
  if (!waive && item.names_member && !member)
    throw new Error(t("Choose the member first.", "请先选择构件。"));
  if (!waive && item.per_shift && !batch)
    throw new Error(t("Choose the batch first.", "请先选择浇筑记录。"));
}

function onward(lotId, item, place) {
  const lot = Lot.of(lotId);
  const { waive, again, correct, ...same } = place;
  const goesOn = lot.stepsOf(item).length > 0 || waive || again || correct;
  const step = goesOn && lot.nextStep(place.by, place);
  if (!goesOn) return go("measure", same, { replace: true });
  if (!step) {
    const member = place.by === "piece" && place.member;
    return go(member ? "member" : "lot", { lot: lot.id, member }, { replace: true });
  }
  if (step.member !== place.member) navigator.vibrate?.([60, 60, 60]); // walk on
  go("measure", lot.address(step, place.by), { replace: true });
}

function startingValues(lot, item, place, settings) {
  const mended = state.queue.find((row) => row.record.id === place.mend)?.record;
  const find = (key) => lot.entries.find((entry) => entry.key === key);
  const retyped = mended ?? find(place.correct) ?? (item.scope && lot.entriesOf(item).at(-1));
  const own = ofTheMember(lot, item, place);
  if (retyped) return { ...own, ...retyped.values, [NOTE.name]: retyped.note };
  const reworked = find(place.again)?.values;
  const measures = item.fields.some(({ shape }) => shape.startsWith("number"));
  if (reworked && !measures && !lot.gauges(item, place).length) return reworked;
  const zone = reworked && item.repeated?.field;
  return { ...recall(settings), ...own, ...(zone && { [zone]: reworked[zone] }) };
}

function stepForm(frame, opened, place) {
  const current = () => Lot.of(opened.id) ?? opened;
  const item = opened.item(place.item);
  const mended = state.queue.find((row) => row.record.id === place.mend);
  const replaced = opened.entries.find(({ key }) => key === (place.again ?? place.correct));
  const gauges = () => (place.waive ? [] : current().gauges(current().item(item.code) ?? item, place));
  const member = opened.members.get(place.member);
  const settings = href("settings", { lot: opened.id, item: item.code, of: member?.profile });

  async function save(given, id) {
    const lot = current();
    const { [NOTE.name]: note = "", ...values } = given;
    checkSubject(item, place);
    const content = {
      item: item.code,
      values,
      note,
      not_applicable: Boolean(place.waive),
      member: place.member ?? "",
      batch: place.batch ? reference(place.batch) : null,
    };
    if (isTakenNow(place)) content.instrument = instrumentFor(lot, item)?.id;
    if (mended?.refusal?.fields.instrument) content.instrument = null;
    const [title, detail] = [titleOf(item, place), describeEntry(item, content)];
    if (mended) {
      await mend(mended, content, { title, detail });
      return () => go("queue", {}, { replace: true });
    }
    const replacing = await replacement(lot, item, place, values);
    if (!replacing) return null;
    // Any "yes" that still stood would overrule the new answers.
    const outdated = (item.scope ? lot.entriesOf(item) : [])
      .filter(({ key }) => reference(key) !== replacing.corrects)
      .map((entry) => retractionRow(lot, entry, replacing.reason));
    const row = newRow(lot, { id, type: "entry", ...content, ...replacing }, title, detail);
    await record(row, stateOf(gauges(), values), [draftName(place), { values: given }], outdated);
    remember(settings, carried(item, gauges(), values));
    return () => onward(lot.id, item, place);
  }

  const skipTo = opened.nextStep(place.by, place, { skip: true });
  const switchTo = (label, changes) =>
    button(label, () => go("measure", { ...place, ...changes }, { replace: true }));
  const replaces = place.again
    ? t("After rework. This takes the place of: ", "整改后复检，将替代：")
    : t("A correction. This takes the place of: ", "更正，将替代：");
  const heading = [
    mended?.refusal && banner("bad", mended.refusal.message),
    replaced && banner("note", replaces + say(describeEntry(item, replaced))),
    h(
      ".task",
      h(
        "div",
        h("h1", say(item.title)),
        h(
          "p.method",
          say(item.method),
          gauges().some((gauge) => gauge.accepts) && h("b", ` ${say(item.requirement)}`),
        ),
      ),
      item.tolerance && sketchOf(item.code),
    ),
  ];
  const footer = h(
    ".buttons",
    item.waivable && !place.waive && switchTo(t("Not applicable", "不适用"), { waive: "yes" }),
    place.waive && switchTo(t("It does apply", "改为适用"), { waive: "" }),
    !mended &&
      skipTo &&
      button(t("Skip", "跳过"), () =>
        go("measure", opened.address(skipTo, place.by), { replace: true }),
      ),
  );
  const start = startingValues(opened, item, place, settings);
  const isSmallAndTyped =
    item.tolerance && !item.design_sizes?.[member?.profile] && start.design < SMALL_SIZE;
  return new Form({
    fields: place.waive ? [WHY] : [...askedFields(item), NOTE],
    folded: place.waive ? [] : foldedFields(item, gauges()),
    problems: { ...mended?.refusal?.fields },
    draft: draftName(place),
    bySize: isSmallAndTyped && !start.deviation,
    whole: item.tolerance && !place.waive ? (item.signed ? "signed" : "unsigned") : "",
    digits: isRebound(item) ? REBOUND_DIGITS : 0,
    status: (values) => isRebound(item) && !place.waive && h("b.status", zoneStatus(item, values)),
    ...{ frame, gauges, heading, footer, save, start },
  });
}

/** From one step to the next only the form is built anew: the keys and the piece stay. */
export function measure(lot, start) {
  const [top, notices, pickers, facts] = [h(".row"), h("div"), h(".subjects"), h("div")];
  const [ofPiece, ofItem, below] = [pieceReadings(), itemReadings(), h("div")];
  const counter = h(".counter");
  const frame = new Frame(h("div", top, notices, pickers, facts), below);
  let form, place, drawnFrom;

  function drawAround() {
    const [item, member] = [lot.item(place.item), lot.members.get(place.member)];
    drawnFrom = [lot, lot.entries.length];
    patch(top, [[lot.name, () => backTo(lot)], ["progress", () => counter]]);
    redraw(counter, progressAt(lot, item, place));
    redraw(notices, lotBanners(lot));
    drawPickers(pickers, lot, item, place);
    patch(facts, member ? [[JSON.stringify(member), () => pieceFacts(member)]] : []);
  }

  function drawReadings() {
    const list = lot.members.has(place.member) && place.by !== "item" ? ofPiece : ofItem;
    if (list.element.parentNode !== below) below.replaceChildren(list.element);
    list.draw(lot, place);
  }

  function moveTo({ screen, ...to }) {
    const now = Lot.of(to.lot);
    if (screen !== "measure" || now?.id !== lot.id || !now.inspects || !now.item(to.item))
      return false;
    const isFirst = !form;
    [lot, place] = [now, to];
    form = stepForm(frame, lot, place);
    drawAround();
    if (isFirst) drawReadings();
    else painted().then(drawReadings); // the next form does not wait for the list under it
    return true;
  }

  function refresh() {
    const now = Lot.of(lot.id);
    if (!now?.item(place.item)) return;
    if (now === drawnFrom[0] && now.entries.length === drawnFrom[1]) return;
    lot = now;
    drawAround();
    drawReadings();
    form.draw();
  }
  return moveTo(start) ? { element: frame.element, refresh, moveTo } : null;
}
