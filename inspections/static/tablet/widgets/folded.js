// A long list that pushes nothing out of sight, and hides nothing in silence.

import { h } from "../dom.js";
import { t } from "../language.js";

const MOST_UNFOLDED = 6;

/**
 * The first few rows, and the rest under their count.
 * @param {string} selector Of the element that holds rows.
 * @param {Element[]} rows
 */
export function folded(selector, rows) {
  const rest = rows.slice(MOST_UNFOLDED);
  const more = h("summary", t(`and ${rest.length} more`, `另有 ${rest.length} 条`));
  return [
    h(selector, rows.slice(0, MOST_UNFOLDED)),
    rest.length > 0 && h("details", more, h(selector, rest)),
  ];
}
