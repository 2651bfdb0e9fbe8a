// Findings: what a person saw to be wrong, where, and who is to put it right.

import { recall, remember } from "../data/drafts.js";
import { mend, newRow } from "../data/outbox.js";
import { state } from "../data/state.js";
import { button, h, joined } from "../dom.js";
import { say, t } from "../language.js";
import { go, href } from "../routes.js";
import { DAY, todayIn } from "../rules/days.js";
import { reference } from "../rules/lot.js";
import { markOf } from "../rules/pieces.js";
import { album } from "../widgets/album.js";
import { banner } from "../widgets/banners.js";
import { attempt } from "../widgets/dialog.js";
import { Form } from "../widgets/form.js";
import { record } from "../widgets/last.js";
import { sign } from "../widgets/marks.js";
import { photoRow, showPhotos } from "../widgets/photos.js";
import { pinnedAt, plan } from "../widgets/plan.js";
import { backTo } from "./lot.js";
import { signingButton } from "./standing.js";
import { storeyOf } from "./storey.js";

/** @import { Finding, Lot, Pair, Place, Values } from "../types.js" */

/** @type {(name: string, label: Pair, shape: string, more?: Values) => Values} */
const field = (name, label, shape, more) => ({
  name,
  label,
  shape,
  unit: "",
  required: true,
  ...more,
});

/** @type {(lot: Lot, member?: string) => Element} */
export const findingLink = (lot, member) =>
  h(
    "a.button",
    { href: href("finding", { lot: lot.id, member }) },
    t("Raise a finding", "记录问题"),
  );

/** @type {(lot: Lot, finding: Finding) => Element} */
function card(lot, finding) {
  const { key, due_on: due, photo_urls: urls = [] } = finding;
  const owner = lot.standing.owners.find(({ id }) => id === finding.owner)?.name;
  const repairs = lot.made("repair").filter((row) => String(row.record.finding) === key);
  const reply = repairs.at(-1)?.record.description ?? finding.reply;
  /** @param {Values} photo */
  const isOfIt = (photo) =>
    String(photo.finding) === key || repairs.some((row) => row.record.id === photo.repair);
  const photos = urls.length + lot.made("photo").filter((row) => isOfIt(row.record)).length;
  const closes = finding.reply && finding.url && (lot.supervises || !finding.by_supervisor);
  return h(
    "li.card",
    h(
      "h3",
      joined(
        finding.code,
        finding.by_supervisor && t("Supervisor's notice", "监理通知单"),
        finding.member,
      ),
    ),
    h("p", finding.description),
    h(
      "p.muted",
      joined(
        finding.by,
        owner && t(`for ${owner}`, `责任人 ${owner}`),
        due && t(`due ${due}`, `期限 ${due}`),
      ),
    ),
    reply
      ? h("p", t(`Replied: ${reply}`, `已回复：${reply}`))
      : finding.turned_down &&
          h("p.failed", t("The reply was turned down: ", "回复未获同意：") + finding.turned_down),
    h(
      ".buttons",
      photos > 0 &&
        button(
          t(`Photos (${photos})`, `照片（${photos}）`),
          attempt(() => showPhotos(urls, isOfIt)),
        ),
      lot.inspects &&
        !reply &&
        h(
          "a.button.primary",
          { href: href("repair", { lot: lot.id, finding: key }) },
          t("Reply", "整改回复"),
        ),
      closes && signingButton(lot, t("Read and close", "审核并关闭"), finding.url ?? ""),
    ),
  );
}

/** @type {(lot: Lot, findings: Finding[]) => Element[] | false} */
export const findingList = (lot, findings) =>
  findings.length > 0 && [
    h("h2", t("Findings", "问题单")),
    h(
      "ul.cards",
      findings.map((finding) => card(lot, finding)),
    ),
  ];

/**
 * A form whose record is queued together with its photos.
 * @param {Lot} lot
 * @param {Place} place
 * @param {{type: string, title: Pair, fields: Values[], start?: Values, about?: unknown,
 *   saved?: () => void,
 *   content: (values: Values) => Values}} form
 */
function formWithPhotos(lot, place, { type, title, fields, start, about, content, saved }) {
  const mended = state.queue.find((row) => row.record.id === place.mend);
  const draft = href(type, { ...place, screen: "" });
  const pictures = album(draft);

  /** @type {(values: Values, id: string) => Promise<() => void>} */
  async function save(values, id) {
    const detail = [values.description, values.description];
    if (mended) await mend(mended, content(values), { detail });
    else {
      const photos = (await pictures.photos()).map((each) =>
        photoRow(lot, { [type]: id }, title, each),
      );
      const row = newRow(lot, { id, type, ...content(values) }, title, detail);
      await record(row, "recorded", [draft, { values }], photos);
      await pictures.clear().catch(() => "the record is saved, and must not be saved again");
      saved?.();
    }
    return () => go("lot", { lot: lot.id }, { replace: true });
  }

  const { element } = new Form({
    start: mended ? { ...mended.record, owner: String(mended.record.owner) } : start,
    heading: [
      backTo(lot),
      mended?.refusal && banner("bad", mended.refusal.message),
      h("h1", say(title)),
    ],
    footer: [!mended && pictures.element, about],
    ...{ fields, draft, save },
  });
  return { element };
}

/**
 * The drawing, on which a tap moves the finding's pin. It starts on the member, if there is one.
 * @type {(lot: Lot, name: string) => {element: Element, place: () => string[] | null, clear: () => void} | null}
 */
function pinBoard(lot, name) {
  const drawing = lot.pack.drawings?.[storeyOf(lot, name) ?? ""];
  if (!drawing) return null;
  const [member, draft] = [lot.members.get(name), href("pin", { lot: lot.id, member: name })];
  /** @type {number[] | undefined} */
  let at = recall(draft) ?? (member && drawing.pins[markOf(member)]);
  const show = () => map.pin(at ? [h("span.pin.finding", pinnedAt(at), sign("advice"))] : []);
  /** @type {(x: number, y: number) => void} */
  const onTap = (x, y) => {
    at = [x, y];
    remember(draft, at);
    show();
  };
  const map = plan(drawing, { centre: at, onTap });
  show();
  const hint = h("p.label", t("Tap the drawing where it is", "在图上点出问题位置"));
  return {
    element: h("div", hint, map.element),
    place: () => at?.map((share) => share.toFixed(4)) ?? null,
    clear: () => remember(draft, null),
  };
}

/** @type {(lot: Lot, place: Place) => {element: Element}} */
export function findingScreen(lot, place) {
  const { owners, days_to_reply: days } = lot.standing;
  const member = lot.members.has(place.member) ? place.member : "";
  const due = new Date(Date.parse(todayIn(lot.pack.time_zone)) + days * DAY);
  const choices = owners.map(({ id, name }) => [String(id), [name, name]]);
  const board = place.mend ? null : pinBoard(lot, member);
  const usual = owners.find(({ id }) => id === lot.inspector);
  return formWithPhotos(lot, place, {
    type: "finding",
    title: [joined("Finding", member), joined("问题单", member)],
    fields: [
      field("description", ["What is wrong", "存在的问题"], "text", { longest: 1000 }),
      field("owner", ["Who is to put it right", "整改责任人"], "choice", { choices }),
      field("due_on", ["Due on", "整改期限"], "date"),
    ],
    start: { owner: usual && String(usual.id), due_on: due.toISOString().slice(0, 10) },
    about: board?.element,
    content: (values) => {
      const pin = board && { pin: board.place() };
      return { ...values, ...pin, owner: Number(values.owner), member };
    },
    saved: board?.clear,
  });
}

/** @type {(lot: Lot, place: Place) => {element: Element} | null} */
export function repairScreen(lot, place) {
  const finding = lot.findings.find(({ key }) => key === place.finding);
  if (!finding) return null;
  return formWithPhotos(lot, place, {
    type: "repair",
    title: [joined("Reply", finding.code), joined("整改回复", finding.code)],
    fields: [field("description", ["What was done", "整改情况"], "text", { longest: 1000 })],
    about: banner("note", joined(finding.member, finding.description)),
    content: (values) => ({ ...values, finding: reference(finding.key) }),
  });
}
