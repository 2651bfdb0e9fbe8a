// Recording a batch, and taking a specimen set from it.

import { mend, newRow } from "../data/outbox.js";
import { state } from "../data/state.js";
import { h, joined } from "../dom.js";
import { t } from "../language.js";
import { DAY, todayIn } from "../rules/days.js";
import { reference } from "../rules/lot.js";
import { go, href } from "../routes.js";
import { banner } from "../widgets/banners.js";
import { Form } from "../widgets/form.js";
import { record } from "../widgets/last.js";
import { describe } from "../widgets/marks.js";
import { backTo, batchWord } from "./lot.js";
import { takesCubes } from "./pours.js";

const LATE = 14; // days: a pour is recorded sooner than this

/** A clock that was reset since the server was last reached gives a date that cannot be today's. */
function doubtAbout(day, timeZone) {
  const { lastSeen } = state.work;
  const daysBefore = (date) => (Date.parse(lastSeen) - Date.parse(date)) / DAY;
  if (!(daysBefore(day) > (daysBefore(todayIn(timeZone)) > 1 ? 1 : LATE))) return null;
  return [
    t(
      `The date is ${day}, but this tablet last reached the server on ${lastSeen}. Is the date right?`,
      `日期为 ${day}，而本机最近一次联网是 ${lastSeen}。日期是否正确？`,
    ),
    t("Change the date", "修改日期"),
    t(`Save ${day}`, `确认保存 ${day}`),
  ];
}

function register(lot, place, { type, title, fields, folded, start, content, doubt }) {
  const mended = state.queue.find((row) => row.record.id === place.mend);
  const draft = href(type, { lot: lot.id, batch: place.batch, mend: place.mend });
  async function save(given, id) {
    const made = content(given);
    const about = [
      title.map((each) => joined(each, made.values.number)),
      describe(fields, { values: given }),
    ];
    if (mended) await mend(mended, made, { title: about[0], detail: about[1] });
    else
      await record(newRow(lot, { id, type, ...made }, ...about), "recorded", [
        draft,
        { values: given },
      ]);
    return () =>
      mended
        ? go("queue", {}, { replace: true })
        : go("lot", { lot: lot.id, tab: "batches" }, { replace: true });
  }
  const { element } = new Form({
    start: mended ? { ...mended.record.values, batch: String(mended.record.batch ?? "") } : start,
    problems: { ...mended?.refusal?.fields },
    heading: [
      backTo(lot, "batches"),
      mended?.refusal && banner("bad", mended.refusal.message),
      h("h1", t(...title)),
    ],
    ...{ fields, folded, draft, save, doubt },
  });
  return { element };
}

export function batchScreen(lot, place) {
  const fields = lot.pack.forms.batch.map((field) =>
    field.name === "poured_on" ? { ...field, shape: "date" } : field,
  );
  const storeys = fields.find(({ name }) => name === "storey").choices;
  const { mix, shift = "day", supplier } = lot.batches.at(-1)?.values ?? {};
  return register(lot, place, {
    type: "batch",
    title: batchWord(lot),
    fields,
    folded: ["area", "location", "supplier", "pour"],
    start: {
      mix,
      shift,
      supplier,
      poured_on: todayIn(lot.pack.time_zone),
      storey: storeys.length === 1 ? storeys[0][0] : "",
    },
    content: (values) => ({ values }),
    doubt: (values) => doubtAbout(values.poured_on, lot.pack.time_zone),
  });
}

export function setScreen(lot, place) {
  const choices = lot.batches
    .filter((batch) => takesCubes(lot, batch))
    .map(({ key, values }) => [key, [values.number, values.number]]);
  const batchField = {
    name: "batch",
    label: batchWord(lot),
    unit: "",
    shape: "choice",
    required: true,
    choices,
  };
  const taken = lot.sets.filter((set) => set.batch === place.batch).length;
  const batch = lot.batch(place.batch);
  return register(lot, place, {
    type: "set",
    title: ["Specimen set", "试件组"],
    fields: [batchField, ...lot.pack.forms.set],
    folded: ["test_age", "location"],
    start: {
      batch: batch?.key,
      number: batch && `${batch.values.number}-${taken + 1}`,
      curing: "standard",
      purpose: "acceptance",
      witness: lot.sets.at(-1)?.values.witness,
    },
    content: ({ batch, ...values }) => ({ batch: reference(batch), values }),
  });
}
