// A storey's drawing, with pins on it.

import { pictureAddress } from "../data/pictures.js";
import { button, h, redraw } from "../dom.js";
import { t } from "../language.js";
import { DrawingView } from "./drawing.js";

/** @import { Drawing } from "../types.js" */

/** @param {(number | string)[]} place As shares of the drawing's width and height. */
export const pinnedAt = ([x, y]) => ({ "data-x": x, "data-y": y });

/**
 * @param {Drawing} drawing
 * @param {{centre?: number[], onTap?: (x: number, y: number) => void}} options
 */
export function plan({ url, width, height }, { centre, onTap }) {
  const picture = h("img", { width, height, alt: t("The storey's drawing", "本层平面图") });
  pictureAddress("drawing", url).then((address) => picture.setAttribute("src", address));
  const pins = h("div");
  const frame = h(
    ".plan",
    { tabindex: 0, role: "group", "aria-label": picture.alt },
    picture,
    pins,
  );
  const view = new DrawingView(frame, { onTap });
  if (centre) view.show(centre[0], centre[1], 2);
  const tools = h(
    ".buttons",
    button(t("Zoom in", "放大"), () => view.zoom(1.6)),
    button(t("Zoom out", "缩小"), () => view.zoom(1 / 1.6)),
    button(t("Show all", "全图"), () => view.fit()),
  );
  let shown = "";

  /** @param {Element[]} wanted */
  function pin(wanted) {
    const look = wanted.map((each) => each.outerHTML).join();
    if (look === shown) return; // no pin may vanish under a finger
    shown = look;
    redraw(pins, wanted);
    view.refresh();
  }
  return { element: h("div", frame, tools), pin };
}
