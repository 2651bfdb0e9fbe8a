// The instrument in use. Each way of measuring has its own: a tape does not take a rebound.

import { recall, remember } from "../data/drafts.js";
import { fill, h, joined } from "../dom.js";
import { t } from "../language.js";
import { todayIn } from "../rules/days.js";
import { isNumeric } from "../rules/values.js";
import { banner } from "./banners.js";
import { selectOf } from "./controls.js";

/** @import { Instrument, Item, Lot } from "../types.js" */

/** @type {(lot: Lot, item: Item) => string} */
const settingOf = (lot, item) => `instrument of ${lot.project} for ${item.method[0]}`;

/** @type {(lot: Lot, item: Item) => Instrument[]} */
const offered = (lot, item) => (item.fields.some(isNumeric) && lot.pack.instruments) || [];

/** @type {(lot: Lot, item: Item) => Instrument | undefined} */
export function instrumentFor(lot, item) {
  const id = recall(settingOf(lot, item));
  return offered(lot, item).find((each) => each.id === id);
}

/** @type {(instrument: Instrument, today: string) => string | false} */
function faultOf({ valid_until: until }, today) {
  if (!until) return t("no valid calibration", "无有效检定");
  return until < today && t(`calibration ran out on ${until}`, `检定已于 ${until} 到期`);
}

/**
 * A row for `patch`, or false where the project has registered no instrument.
 * @type {(lot: Lot, item: Item) => [string, () => Element] | false}
 */
export function instrumentPicker(lot, item) {
  const instruments = offered(lot, item);
  if (!instruments.length) return false;
  const today = todayIn(lot.pack.time_zone);
  const options = instruments.map((each) => [
    String(each.id),
    joined(each.name, faultOf(each, today)),
  ]);

  function draw() {
    const warning = h("div", { role: "status" });
    const warn = () => {
      const used = instrumentFor(lot, item);
      const fault = used && faultOf(used, today);
      const text = t(
        `${used?.name}: ${fault}. Readings are kept, and the signer is told.`,
        `${used?.name}：${fault}。读数照常保存，并会提示签字人。`,
      );
      fill(warning, fault && banner("warn", text));
    };
    /** @param {string} id */
    const choose = (id) => {
      remember(settingOf(lot, item), Number(id));
      warn();
    };
    const chosen = String(instrumentFor(lot, item)?.id);
    const select = selectOf([["", t("Not stated", "未注明")], ...options], chosen, choose);
    warn();
    return h(".instrument", h("label", h("span", t("Instrument", "量具")), select), warning);
  }
  return [joined(settingOf(lot, item), ...options.flat()), draw];
}
