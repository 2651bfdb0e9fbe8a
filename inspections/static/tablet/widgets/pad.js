// The number pad, and the same keys from a keyboard, a caliper or a rebound hammer.

import { h } from "../dom.js";
import { t } from "../language.js";
import { asking } from "./dialog.js";

const MOST_DIGITS = 12;
const MOST_WHOLE = 10; // mm either way, on the keys that save at once
const BOUNCE = 400; // ms: one of those keys twice within this is one tap
const ALIKE = { ",": ".", "。": ".", "−": "-" };

let receiver = null;
let held = null; // keys that arrive while an entry is being written

/** The form that takes the keys, as {press(key, tapped), focus()}, or null. */
export function sendKeysTo(form) {
  receiver = form;
}

/** A key such as "=-3" is a whole deviation. `tapped` tells a finger from an instrument. */
export function press(key, tapped = false) {
  if (asking()) return;
  if (held) held.push([key, tapped]);
  else receiver?.press(key, tapped);
}

let lastTap = {};

function tap(key, { timeStamp }) {
  const bounced = key.startsWith("=") && key === lastTap.key && timeStamp - lastTap.at < BOUNCE;
  lastTap = { key, at: timeStamp };
  if (!bounced) press(key, true);
}

/** An instrument does not wait for the disk. What it types meanwhile goes to the next form. */
export async function holdingKeys(work) {
  const keys = (held = []);
  const outcome = await work().finally(() => (held = null));
  for (const [key, tapped] of keys) press(key, tapped);
  return outcome;
}

export function typed(text, key) {
  if (key === "Backspace") return text.slice(0, -1);
  if (key === "-") return text.startsWith("-") ? text.slice(1) : `-${text}`;
  if (key === ".") return text.includes(".") ? text : `${text}${/\d/.test(text) ? "" : "0"}.`;
  return text.replace(/\D/g, "").length < MOST_DIGITS ? text + key : text;
}

const keyOf = (element) => element?.closest("[data-key]")?.dataset.key;

/** Once a slide counts as scrolling, its end cannot be cancelled, and a click might double it. */
function holdStill(event) {
  if (keyOf(event.target) && event.cancelable) event.preventDefault();
}

/** A click comes later than the lifting, and not at all when a gloved finger slides on its key. */
function pressOnLifting(event) {
  const [{ clientX, clientY }] = event.changedTouches;
  const key = keyOf(event.target);
  if (!key || !event.cancelable || key !== keyOf(document.elementFromPoint(clientX, clientY)))
    return;
  event.preventDefault(); // so that no click follows
  // As a click would, which closes the device's keyboard.
  if (!document.activeElement?.matches("h1")) document.activeElement?.blur();
  tap(key, event);
}

const keyButton = (key, face, name) =>
  h(
    "button",
    { type: "button", "data-key": key, "aria-label": name, onclick: (event) => tap(key, event) },
    face,
  );

function keypad(selector, name, ...keys) {
  const pad = h(selector, { role: "group", "aria-label": name }, keys);
  pad.addEventListener("touchmove", holdStill, { passive: false });
  pad.addEventListener("touchend", pressOnLifting);
  return pad;
}

/** They all look alike and never move: the keys must not hint at which values are in. */
export function wholeKeys() {
  const keys = Array.from({ length: 2 * MOST_WHOLE + 1 }, (_, n) => n - MOST_WHOLE).map((mm) =>
    keyButton(`=${mm}`, mm < 0 ? `−${-mm}` : String(mm)),
  );
  return keypad(".whole", t("Save a deviation in whole mm", "整毫米偏差，点按即保存"), keys);
}

export function numberPad(enter) {
  const names = {
    "-": t("Minus", "负号"),
    ".": t("Point", "小数点"),
    Backspace: t("Delete", "退格"),
  };
  const faces = { "-": "−", Backspace: "⌫" };
  const keys = ["7", "8", "9", "Backspace", "4", "5", "6", "1", "2", "3", "-", "0", "."].map(
    (key) => keyButton(key, faces[key] ?? key, names[key]),
  );
  return keypad(".pad", t("Number pad", "数字键盘"), keys, enter);
}

addEventListener("keydown", (event) => {
  const key = ALIKE[event.key] ?? event.key;
  const { target } = event;
  if (!receiver || asking() || event.ctrlKey || event.metaKey || event.altKey || event.isComposing)
    return;
  if (
    key === "Enter"
      ? !target.matches("body, h1, input, .slot, .pad *, .whole *")
      : target.matches("input, textarea")
  )
    return;
  if (!/^([\d.-]|Enter|Backspace)$/.test(key)) return;
  event.preventDefault();
  if (key !== "Enter") receiver.focus(); // or its Enter would press whichever button was tapped last
  press(key);
});
