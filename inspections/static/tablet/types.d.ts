// The shapes that services/sync/ sends, and that the app keeps. Only tsc reads this file.

/** English, then Chinese. */
export type Pair = [string, string];
export type Values = Record<string, any>;
/** The address of a screen, without its `#`. */
export type Place = Record<string, string>;

export interface Field {
  name: string;
  label: Pair;
  shape: string;
  choices: [string, Pair][];
}

export interface Item {
  code: string;
  title: Pair;
  method: Pair;
  fields: Field[];
  sample: string[];
  member_types: string[];
  names_member: boolean;
  per_shift: number;
  optional: boolean;
  scope: boolean;
  prisms?: boolean;
  tolerance?: boolean;
  signed?: boolean;
  repeated: {
    field: string;
    times?: number;
    counted_by?: string;
    as_drawn?: Record<string, string | null>;
  } | null;
}

export interface Member {
  name: string;
  mark?: string;
  type: string;
  type_label: Pair;
  specification: string;
  grade: string;
  design_grade?: string;
  rough?: boolean;
  storey?: number | null;
  location?: string;
  sizes?: (string | null)[];
}

export interface Instrument {
  id: number;
  name: string;
  /** Null where it has no calibration, or failed its last. */
  valid_until: string | null;
}

/** The specimens that one project owes. */
export interface Due {
  project: number;
  time_zone: string;
  pours: {
    batch: number;
    number: string;
    lot: number | null;
    lot_name: string;
    tasks: { what: Pair; lacking: Pair }[];
  }[];
  sets: { number: string; grade: string; curing: Pair; location: string; day: string }[];
}

export interface Entry {
  key: string;
  item: string;
  member: string;
  batch: string;
  values: Values;
  note: string;
  not_applicable: boolean;
  by?: string;
  at?: string;
  reworked?: boolean;
  photo_urls?: string[];
}

/** Or a specimen set, which names its batch. */
export interface Batch {
  key: string;
  id?: number | string;
  batch?: string;
  values: Values;
}

export interface Step {
  item: Item;
  member?: string;
  batch?: string;
  done?: boolean;
}

export interface Storey {
  id: number;
  project: number;
  building: string;
  name: string;
}

export interface Drawing {
  url: string;
  width: number;
  height: number;
  pins: Record<string, number[]>;
}

export interface Nonconformance {
  id: number;
  code: string;
  title: Pair;
  item: string;
  owner: string;
  due_on: string;
  reply: string;
  turned_down: string;
  url: string;
  reply_url: string;
}

export interface Hold {
  point: string;
  question: Pair;
  state: "held" | "ready" | "released" | "unsupported";
  reasons: Pair[];
  requested: boolean;
  url: string;
}

export interface Finding {
  key: string;
  code?: string;
  description: string;
  member: string;
  by: string;
  by_supervisor?: boolean;
  owner?: number;
  due_on?: string;
  pin?: string[] | null;
  photo_urls?: string[];
  reply?: string;
  turned_down?: string;
  url?: string;
}

export interface Standing {
  returned_because: string;
  failures: { item: string; title: Pair; why: Pair[] }[];
  nonconformances: Nonconformance[];
  owners: { id: number; name: string }[];
  days_to_reply: number;
  holds: Hold[];
  signing: Record<string, string>;
}

/** A lot as today's work lists it. */
export interface Summary {
  id: number;
  project: number;
  name: string;
  kind: Pair;
  state: Pair;
  stage?: string;
  signed: boolean;
  needs_review?: boolean;
  outcome: string;
  storeys?: number[];
  begun?: boolean;
  reply_due?: string | null;
  replies?: number;
  release_requested?: boolean;
}

/** See rules/lot.js. */
export interface Lot extends Summary {
  pack: any;
  standing: Standing;
  lacks: { item: string; title: Pair; why: Pair }[];
  items: Item[];
  entries: Entry[];
  members: Map<string, Member>;
  batches: Batch[];
  sets: Batch[];
  findings: Finding[];
  inspector: number | null;
  delivery?: boolean;
  hasOwnRecords: boolean;
  inspects: boolean;
  supervises: boolean;
  item(code: string): Item;
  batch(key: string): Batch | undefined;
  entriesOf(item: Item): Entry[];
  entriesOn(member: string): Entry[];
  made(type: string): Row[];
  membersFor(item: { member_types: string[] }): Member[];
  parallelTo(entry: Entry): { deviation: string; by: string }[];
  gauges(item: Item, subject: Entry): any[];
  photosOf(entry: Entry): number;
  stateOf(entry: Entry): string;
  steps(order?: string): Step[];
  stepsOf(item: Item): Step[];
  stepsOn(member: string): Step[];
  nextStep(order: string): Step | undefined;
  address(step: Step, by?: string): Place;
}

/** Of the queue. */
export interface Row {
  place: number;
  project: number;
  lotName: string;
  record: Values;
  tried?: boolean;
  refusal?: { code: string; message: string; fields: Record<string, string[]> } | null;
}

export interface State {
  queue: Row[];
  sent: Row[];
  packs: Map<number, any>;
  work: any;
  last: any;
  reach: string;
  problems: Map<number, any>;
  storageFull: boolean;
  storageKept: boolean;
  update: (() => void) | null;
}
