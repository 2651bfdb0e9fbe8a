// A form built from declared fields. Numbers sit in slots that the pad fills, one after another.

import { recallDraft, remember } from "../data/drafts.js";
import { newId } from "../data/outbox.js";
import { button, h, joined, redraw } from "../dom.js";
import { t } from "../language.js";
import { decimal, plain } from "../rules/decimal.js";
import { bandOf, bandText, readings, worst } from "../rules/gauges.js";
import { findSlip } from "../rules/slips.js";
import { bySizes, filled, impossible, isNumeric, problemsIn } from "../rules/values.js";
import { choiceControl, textControl } from "./controls.js";
import { ask, explain, tell } from "./dialog.js";
import { Frame } from "./frame.js";
import { labelOf, mark, markWord, sign } from "./marks.js";
import { holdingKeys, press, sendKeysTo, typed } from "./pad.js";

const WHOLE_KEYS = ["A blue key saves that deviation at once", "点蓝色键，直接保存该偏差"];
const DEVIATION = "deviation";
const SMALLEST_SIZE = 20; // mm: under this, a size cannot be told from a deviation

export class Form {
  /**
   * `save(values, id)` stores the record under that id, and returns a function that moves on,
   * or nothing if the person thought better of it.
   * `gauges()` gives the limits now in force.
   * `doubt(values)` may give a question to ask before saving, with its no and its yes.
   * `folded` names the fields under "More", and `draft` is the name to keep typing under.
   * `whole` offers one-tap deviations, and after `digits` taps a grid moves to its next slot.
   * `bySize` asks for the measured size, and not for the deviation.
   * `status(values)` is a line beside the keys.
   * @param {Record<string, any>} options
   */
  constructor({
    fields,
    folded = [],
    start = {},
    problems = {},
    gauges = () => [],
    draft,
    heading,
    footer,
    save,
    doubt = () => null,
    status = () => null,
    whole = "",
    digits = 0,
    bySize = false,
    frame = new Frame(),
  }) {
    Object.assign(this, { fields, folded, problems, gauges, draft, heading, footer, save, doubt });
    Object.assign(this, { status, whole, digits, bySize, frame });
    this.element = frame.element;
    const kept = recallDraft(draft);
    this.values = kept?.values ?? structuredClone(start);
    this.active = kept?.active ?? this.#firstSlot();
    this.replacing = !kept?.active;
    this.chosen = false; // whether the active slot was picked on purpose
    this.parts = new Map(fields.map((field) => [field.name, this.#part(field)]));
    this.body = this.#layout();
    sendKeysTo(this);
    this.draw();
    frame.show(this.body, fields.some(isNumeric), whole);
  }

  #part(field) {
    const set = (value) => this.#set(field, value);
    const control = isNumeric(field)
      ? h(field.shape === "numbers" ? ".slots.grid" : ".slots")
      : (field.shape === "choice" ? choiceControl : textControl)(
          field,
          this.values[field.name] ?? "",
          set,
        );
    const [limit, problem] = [h("span.limit"), h("p.problem", { role: "alert" })];
    const label = h("span.label", { id: `label-${field.name}` }, labelOf(field));
    const element = h(
      `.field.${field.shape}`,
      { "data-field": field.name },
      h(".caption", label, limit),
      control,
      problem,
    );
    return { field, control, limit, problem, element };
  }

  #layout() {
    const parts = (folded) =>
      [...this.parts]
        .filter(([name]) => this.folded.includes(name) === folded)
        .map(([, part]) => part.element);
    const open = this.folded.some((name) => this.problems[name] || this.values[name]);
    this.more = h("details", { open }, h("summary", t("More", "更多")), h(".fields", parts(true)));
    return h(
      "div",
      this.heading,
      h(".fields", parts(false)),
      parts(true).length > 0 && this.more,
      this.footer,
    );
  }

  /** Every slot in order. A list of any length always ends in an empty one. */
  #slots() {
    return this.fields.filter(isNumeric).flatMap(({ name, shape, count }) => {
      const length =
        shape === "numbers" ? (count ?? (this.values[name] ?? []).findLastIndex(Boolean) + 2) : 1;
      return Array.from({ length }, (_, index) => ({ name, index }));
    });
  }

  #text = ({ name, index }) => [this.values[name]].flat()[index] ?? "";

  #isActive = ({ name, index }) => name === this.active?.name && index === this.active.index;

  #firstSlot() {
    const [design, measured] = bySizes(this.gauges());
    if (this.values[measured]) return { name: measured, index: 0 };
    const slots = this.#slots().filter(
      ({ name }) => ![...this.folded, design, this.bySize ? DEVIATION : measured].includes(name),
    );
    return (
      slots.find(({ name }) => this.problems[name]) ??
      slots.find((slot) => !this.#text(slot)) ??
      slots[0]
    );
  }

  #nextSlot() {
    const [slots, sizes] = [this.#slots(), bySizes(this.gauges())];
    const exempt = (name) => {
      const own = this.gauges().filter((gauge) => gauge.field === name);
      return (
        own.length &&
        !this.parts.get(name).field.required &&
        own.every((gauge) => bandOf(gauge, this.values) === null)
      );
    };
    const wanted = ({ name }) =>
      !this.folded.includes(name) &&
      !exempt(name) &&
      (this.bySize && this.active.name !== DEVIATION
        ? name !== DEVIATION
        : sizes.includes(name) === sizes.includes(this.active.name));
    return slots
      .slice(slots.findIndex(this.#isActive) + 1)
      .find((slot) => wanted(slot) && !this.#text(slot));
  }

  #set(field, value) {
    this.values[field.name] = value;
    this.#edited(field.name);
    // An observed item that conforms costs one tap. One that does not waits for its note.
    const only = this.fields.filter(({ name }) => !this.folded.includes(name));
    const gauge =
      only.length === 1 && only[0] === field && this.gauges().find((each) => each.accepts);
    if (gauge && value === gauge.accepts) press("Enter");
    else if (gauge) this.more.open = true;
  }

  #edited(name) {
    delete this.problems[name];
    remember(this.draft, { values: this.values, active: this.active });
    this.draw();
  }

  #select(slot) {
    [this.active, this.replacing, this.chosen] = [slot, true, true];
    this.draw();
    this.focus();
  }

  focus() {
    this.#activeSlot()?.focus();
  }

  #activeSlot = () => this.body.querySelector(".slot[aria-current]");

  press(key, tapped) {
    const before = this.movedFrom;
    this.movedFrom = null;
    if (key === "Enter") return before ? undefined : this.#advance(); // "Next", out of habit
    if (key.startsWith("=")) return this.#takeWhole(key.slice(1));
    if (!this.active) return;
    if (before && [".", "Backspace"].includes(key)) [this.active, this.replacing] = [before, false];
    const old = this.#text(this.active);
    if (!old) this.#activeSlot()?.scrollIntoView({ block: "nearest" });
    const text = typed(this.replacing && key !== "Backspace" ? "" : old, key);
    this.active = this.#slotFor(text);
    const { name, index } = this.active;
    if (this.parts.get(name).field.shape === "numbers") (this.values[name] ??= [])[index] = text;
    else this.values[name] = text;
    const measured = bySizes(this.gauges())[1];
    const rivals = measured ? this.gauges().map((gauge) => gauge.field) : [];
    if (rivals.includes(name))
      for (const other of rivals) if (other !== name) delete this.values[other];
    this.replacing = false;
    const full = tapped && /^\d$/.test(key) && /^\d+$/.test(text) && text.length === this.digits;
    const next = full && this.parts.get(name).field.count && this.#nextSlot();
    if (next) [this.movedFrom, this.active] = [this.active, next];
    this.#edited(name);
  }

  /** A number that is nearer to the design size than to zero is a size, and no deviation. */
  #slotFor(text) {
    const [design, measured] = bySizes(this.gauges());
    const isOpen = !(this.chosen || this.bySize) && [DEVIATION, measured].includes(this.active.name);
    if (!isOpen || !decimal(this.values[design])) return this.active;
    const isSize = Number(this.values[design]) >= SMALLEST_SIZE && text > this.values[design] / 2;
    return { name: isSize ? measured : DEVIATION, index: 0 };
  }

  /** Not drawn unless it stays: that would only delay its result. */
  async #takeWhole(text) {
    if (!this.whole) return;
    delete this.values[bySizes(this.gauges())[1]];
    this.values[DEVIATION] = text;
    [this.active, this.replacing] = [{ name: DEVIATION, index: 0 }, true];
    await this.#submit();
    if (this.body.isConnected) this.draw();
  }

  #advance() {
    const next = this.active && this.#nextSlot();
    const problem =
      this.active && impossible(this.parts.get(this.active.name).field, this.#text(this.active));
    if (problem) return this.#refuse({ [this.active.name]: problem }, this.active);
    return next ? this.#select(next) : this.#submit();
  }

  #refuse(problems, slot) {
    this.problems = problems;
    const [name] = Object.keys(problems);
    if (this.folded.includes(name)) this.more.open = true;
    const { field, element } = this.parts.get(name);
    const own = this.#slots().filter((each) => each.name === name);
    slot ??=
      own.find((each) => impossible(field, this.#text(each))) ??
      own.find((each) => !this.#text(each));
    this.#select(slot ?? this.active);
    element.scrollIntoView({ block: "nearest" });
    element.querySelector("input")?.focus();
    navigator.vibrate?.(200);
  }

  async #submit() {
    const values = filled(this.fields, this.gauges(), this.values);
    const problems = problemsIn(this.fields, this.gauges(), values);
    const [design] = bySizes(this.gauges());
    const shown = this.#slots().filter(({ name }) => ![...this.folded, design].includes(name));
    const optional = shown.length && !this.fields.some((field) => field.required);
    if (optional && !shown.some(({ name }) => values[name])) {
      problems[this.active.name] ??= t("Type a number.", "请输入数字。");
    }
    if (Object.keys(problems).length) return this.#refuse(problems);
    const slip = findSlip(this.fields, this.gauges(), this.values);
    if (slip && !(await this.#confirm(slip))) return this.#select(slip);
    const question = this.doubt(values);
    if (question && !(await ask(...question))) return;
    const id = newId();
    remember(this.draft, { values: this.values, active: this.active, savedAs: id });
    try {
      await holdingKeys(async () => {
        const onward = await this.save(values, id);
        if (!onward) return void (this.replacing = true);
        remember(this.draft, null);
        if (this.body.isConnected) onward();
      });
    } catch (error) {
      await tell(explain(error));
    }
  }

  #confirm(slip) {
    const value = `${this.#text(slip)} ${this.parts.get(slip.name).field.unit}`.trim();
    const question = t(
      `${value} is far from what is expected. Is it right?`,
      `${value} 与预期相差很大，是否输入有误？`,
    );
    return ask(question, t("Type it again", "重新输入"), t(`Save ${value}`, `确认保存 ${value}`));
  }

  draw() {
    const [gauges, slots] = [this.gauges(), this.#slots()];
    const found = readings(gauges, this.values);
    for (const [name, { field, control, limit, problem, element }] of this.parts) {
      const own = gauges.filter((gauge) => gauge.field === name && !gauge.minus);
      redraw(problem, [this.problems[name] ?? []].flat().join(" "));
      redraw(
        limit,
        own.map((gauge) => this.#limit(gauge, field)),
      );
      element.classList.toggle(
        "wide",
        own.some((gauge) => gauge.cases.length > 0 && !gauge.per),
      );
      if (isNumeric(field))
        this.#drawSlots(
          field,
          control,
          slots.filter((slot) => slot.name === name),
          found,
        );
    }
    const live = found.filter(
      ({ gauge, index }) => gauge.accepts || this.#isActive({ name: gauge.field, index }),
    );
    const deviation = live.find(({ gauge, value }) => gauge.minus && value);
    redraw(
      this.frame.live,
      this.status(this.values),
      this.whole && !found.length && h("small.muted", t(...WHOLE_KEYS)),
      live.length > 0 && mark(worst(live)),
      deviation && h("b", `${t("Deviation", "偏差")} ${plain(deviation.value)}`),
    );
    const more = this.active && this.#nextSlot();
    redraw(this.frame.enter, more ? t("Next", "下一个") : t("Save", "保存"));
  }

  #limit(gauge, field) {
    const band = bandOf(gauge, this.values);
    const text = band && bandText(gauge, band, this.values);
    if (!text) return null;
    const whose = band.replaced
      ? t("Design's limit", "设计限值")
      : gauge.advisory
        ? t("Advised", "宜")
        : t("Allowed", "允许");
    const why = band.replaced || band.working;
    return [`${whose} `, h("b", `${text} ${field.unit}`.trim()), why && h("small", ` (${why})`)];
  }

  #drawSlots(field, control, slots, found) {
    while (control.children.length > slots.length) control.lastChild.remove();
    for (const slot of slots) {
      const element =
        control.children[slot.index] ??
        control.appendChild(button("", () => this.#select(slot), ".slot"));
      const own = found.filter(
        ({ gauge, index }) => gauge.field === slot.name && index === slot.index,
      );
      const [text, state] = [this.#text(slot), own.length > 0 && worst(own)];
      const number = field.shape === "numbers" && String(slot.index + 1);
      redraw(
        element,
        number && h("small", number),
        h("span", text.replace("-", "−")),
        state && sign(state),
      );
      element.setAttribute(
        "aria-label",
        joined(labelOf(field), number, text, state && markWord(state)),
      );
      if (this.#isActive(slot)) element.setAttribute("aria-current", "true");
      else element.removeAttribute("aria-current");
    }
  }
}
