// The strip that says what was just saved, with its photo and undo buttons.

import { recallDraft, remember } from "../data/drafts.js";
import { add, newRow, undo } from "../data/outbox.js";
import { state } from "../data/state.js";
import { button, h, joined, painted, patch, update } from "../dom.js";
import { say, t } from "../language.js";
import { Lot } from "../rules/lot.js";
import { go, here } from "../routes.js";
import { ask, attempt, tell } from "./dialog.js";
import { mark, markWord } from "./marks.js";
import { holdingKeys } from "./pad.js";
import { addPhoto } from "./photos.js";

let saving = null;

const [verdict, status, subject] = [h("span"), h("b"), h("span")];
const photoButton = button("", () => {
  if (state.last && !saving) addPhoto(state.last.lot, state.last.id, state.last.title);
});
const undoButton = button("", () => state.last && !saving && undoLast());

export const lastStrip = h(
  "section.last",
  { "aria-live": "polite" },
  verdict,
  h("p", status, subject),
  photoButton,
  undoButton,
);

/** The result shows at once. "Saved" waits for the disk. An undo puts `draft` back in its form. */
export async function record(row, result, draft, also = []) {
  const { id, lot, type, reinspects, corrects } = row.record;
  const { project, lotName, title, detail } = row;
  const retractable = type === "entry" && !reinspects && !corrects;
  saving = {
    id,
    type,
    retractable,
    lot: { id: lot, project, name: lotName },
    title,
    detail,
    result,
    draft,
    from: here(),
    by: row.record.author,
  };
  drawLast();
  try {
    await add([row, ...also], { last: saving, shown: painted() });
  } finally {
    saving = null;
    drawLast();
  }
}

/** The undone entry goes back into its form, where the next may be half typed. */
const mayOverwrite = () =>
  ask(
    t("Undo also clears what you have typed since.", "撤销会同时清除此后输入的内容。"),
    t("Keep typing", "继续输入"),
    t("Undo and clear", "撤销并清除"),
  );

const undoLast = attempt(async () => {
  const { id, lot, title, retractable, draft, from } = state.last;
  if (recallDraft(draft[0]) && !(await mayOverwrite())) return;
  state.last = null; // a double tap undoes once
  const retraction =
    retractable && newRow(lot, { type: "retraction", entry: id }, title, ["Undo", "撤销"]);
  const { screen, ...parameters } = from;
  const undone = await holdingKeys(async () => {
    if (!(await undo(id, retraction))) return false;
    remember(...draft);
    go(screen, parameters, { replace: true });
    return true;
  });
  if (undone) return;
  await tell(
    t(
      "This may have reached the server, so it cannot be undone. Correct it instead.",
      "该记录可能已到达服务器，无法撤销，请改用更正。",
    ),
  );
});

/** This stands between a tap and its result, so it touches only what differs. */
export function drawLast() {
  const last = saving ?? state.last;
  const shown = last && last.by === state.work?.user.id && String(last.lot.id) === here().lot;
  update(lastStrip, { hidden: !shown, ariaLabel: t("Last entry", "上一条记录") });
  if (!shown) return;
  // A limit may have changed since, or the server may have judged what the tablet could not.
  const lot = !saving && Lot.of(last.lot.id);
  const entry = lot && last.type === "entry" && lot.entries.findLast(({ key }) => key === last.id);
  const [result, photos] = entry ? [lot.stateOf(entry), lot.photosOf(entry)] : [last.result, 0];
  const progress = saving ? t("Saving…", "正在保存…") : t("Saved", "已保存");
  update(lastStrip, { className: `last ${result}` });
  patch(verdict, [[joined(result, markWord(result)), () => mark(result)]]);
  update(status, { textContent: joined(progress, say(last.detail)) });
  update(subject, { textContent: say(last.title) });
  update(photoButton, {
    hidden: last.type !== "entry",
    textContent: t("Photo", "拍照") + (photos ? ` (${photos})` : ""),
  });
  update(undoButton, { textContent: t("Undo", "撤销") });
}
