// Today's work: search and scan, what needs someone, and the storeys in hand.

import { takeOffline } from "../data/packs.js";
import { get } from "../data/server.js";
import { hasRole, projectOf, state } from "../data/state.js";
import { button, h, joined, redraw } from "../dom.js";
import { say, t } from "../language.js";
import { Lot, heldLots, progressOf } from "../rules/lot.js";
import { lotsHolding, pieceAddress } from "../rules/pieces.js";
import { go, href } from "../routes.js";
import { banner, deviceBanners, loginLink } from "../widgets/banners.js";
import { attempt } from "../widgets/dialog.js";
import { mark, progress } from "../widgets/marks.js";
import { lostLotRows } from "./assigning.js";
import { specimensDue } from "./due.js";
import { foldedList, listRow } from "./lot.js";
import { knownLots, knownStoreys, lotsOn, storeyName, takeButton } from "./storey.js";

const MOST_FOUND = 20; // of each kind

const projectName = (id) => state.work.projects.length > 1 && projectOf(id)?.name;

const opener = (summary, place) =>
  attempt(async () => {
    if (!state.packs.has(summary.id)) await takeOffline(summary);
    go("lot", { lot: summary.id, ...place });
  });

/** A row of a list that opens a lot, and first fetches it if need be. */
export function lotRow(summary, title, detail, place = {}, aside = null) {
  const words = h("span.words", h("b", title), h("span.muted", detail));
  return h("li", button([words, aside], opener(summary, place)));
}

export function lotCard(summary) {
  const lot = Lot.of(summary.id);
  const { name, project, kind, outcome, state: stage } = lot ?? summary;
  return h(
    "li.card",
    h(".row", h("h3", name), mark(outcome)),
    h("p.muted", joined(projectName(project), say(kind), say(stage))),
    lot?.failures.length > 0 &&
      h("p.failed", t("Fails: ", "不合格：") + lot.failures.map(say).join(t("; ", "；"))),
    h(
      ".row",
      lot ? progress(progressOf(lot.steps()), "checks") : h("span"),
      lot
        ? h("a.button.primary", { href: href("lot", { lot: lot.id }) }, t("Open", "打开"))
        : button(t("Take offline", "下载到本机"), opener(summary)),
    ),
  );
}

function storeyCard(storey, lots) {
  const held = lotsOn(heldLots(), storey);
  const steps = held.flatMap((lot) => lot.steps());
  const kinds = lots.map((lot) => say(lot.kind)).join(t("; ", "；"));
  return h(
    "li.card",
    h(".row", h("h3", storeyName(storey)), held.length > 0 && progress(progressOf(steps), "checks")),
    h("p.muted", joined(projectName(storey.project), kinds)),
    h(
      ".buttons",
      takeButton(storey, lots),
      held.length > 0 &&
        h("a.button.primary", { href: href("storey", { storey: storey.id }) }, t("Open", "打开")),
    ),
  );
}

/** Why a lot needs this person, the most pressing first. */
function callsOf(lot) {
  const supervises = hasRole(lot.project, "supervisor");
  return [
    supervises && lot.release_requested && t("A release is asked for", "已申请放行"),
    lot.stage === "returned" && t("Returned", "已退回"),
    lot.reply_due && t(`Reply due ${lot.reply_due}`, `整改期限 ${lot.reply_due}`),
    lot.outcome === "fail" && t("Fails", "不合格"),
    supervises && lot.replies > 0 && t("A reply waits for you", "整改回复待审核"),
    supervises && (lot.stage === "submitted" || lot.needs_review) && t("To sign", "待签认"),
    !supervises && lot.outcome === "pass" && !lot.signed && t("Ready to submit", "可提交验收"),
  ];
}

function needsYou(lots) {
  const rows = lots
    .map((lot) => ({ lot, calls: callsOf(lot) }))
    .map((each) => ({ ...each, rank: each.calls.findIndex(Boolean) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || Date.parse(a.lot.reply_due) - Date.parse(b.lot.reply_due))
    .map(({ lot, calls }) => {
      const place = calls[0] ? { tab: "holds" } : {};
      return lotRow(lot, lot.name, joined(...calls), place, mark(lot.outcome));
    });
  return foldedList(t("Needs you", "待处理"), [...lostLotRows(), ...rows]);
}

const section = (title, cards) =>
  cards.length > 0 && h("section", h("h2", title), h("ul.cards", cards));

function otherStoreys(storeys) {
  const nameOf = (storey) => joined(projectName(storey.project), storey.building);
  const tile = ({ id, name }) => h("li", h("a", { href: href("storey", { storey: id }) }, h("b", name)));
  return [...new Set(storeys.map(nameOf))].map((building) => [
    h("h2", t(`${building}: other storeys`, `${building}：其他楼层`)),
    h("ul.tiles.short", storeys.filter((storey) => nameOf(storey) === building).map(tile)),
  ]);
}

function lists() {
  const { projects, left_out: leftOut } = state.work;
  const lots = knownLots();
  const storeys = knownStoreys().map((storey) => [storey, lotsOn(lots, storey)]);
  const isHeld = (lot) => state.packs.has(lot.id);
  const inHand = storeys
    .filter(([, own]) => own.some((lot) => isHeld(lot) || (lot.begun && !lot.signed)))
    .sort(([, a], [, b]) => b.some(isHeld) - a.some(isHeld));
  const loose = lots.filter((lot) => !lot.storeys?.length).sort((a, b) => isHeld(b) - isHeld(a));
  const nothing = projects.length
    ? t("No lot is open. Open one on the site's pages.", "没有进行中的检验批，请先在网页端新建。")
    : t("You inspect or supervise no project.", "您不是任何项目的质量检查员或监理工程师。");
  const cut = t(
    `Older lots that are not listed: ${leftOut}. Search for them by name.`,
    `另有 ${leftOut} 个较早的检验批未列出，请按名称查找。`,
  );
  return [
    needsYou(lots),
    specimensDue(),
    section(
      t("Storeys in hand", "正在检查的楼层"),
      inHand.map((each) => storeyCard(...each)),
    ),
    otherStoreys(storeys.filter((each) => !inHand.includes(each)).map(([storey]) => storey)),
    section(t("Lots of no one storey", "不分楼层的检验批"), loose.map(lotCard)),
    leftOut > 0 && banner("note", cut),
    !lots.length && h("p", nothing),
  ];
}

/** What the tablet knows is found as it is typed. `fetched` are the server's signed lots too. */
function found(query, fetched) {
  const words = query.toLowerCase().split(/\s+/);
  const fits = (...texts) => words.every((word) => texts.join(" ").toLowerCase().includes(word));
  const known = knownLots();
  const storeys = knownStoreys().filter((storey) => fits(storeyName(storey)));
  const lots = [...new Map([...known, ...fetched].map((lot) => [lot.id, lot])).values()].filter(
    (lot) => fits(lot.name, say(lot.kind)),
  );
  const members = heldLots().flatMap((lot) =>
    [...lot.members.values()].filter((m) => fits(m.name)).map((m) => [m.id, [lot.project, m]]),
  );
  const pieces = [...new Map(members).values()];
  const pieceRow = ([project, { name, location }]) =>
    listRow(pieceAddress(lotsHolding(project, name), name), name, location);
  const first = (list, draw) => list.slice(0, MOST_FOUND).map(draw);
  const more = [storeys, lots, pieces].reduce((n, { length }) => n + Math.max(0, length - MOST_FOUND), 0);
  const none = t(
    "Nothing here has that name. With a connection, Find looks among signed lots too.",
    "本机没有找到。联网后点“查找”，可同时查找已签字的检验批。",
  );
  return [
    section(
      t("Storeys", "楼层"),
      first(storeys, (storey) => storeyCard(storey, lotsOn(known, storey))),
    ),
    section(t("Lots", "检验批"), first(lots, lotCard)),
    pieces.length > 0 && [h("h2", t("Pieces", "构件")), h("ul.list", first(pieces, pieceRow))],
    more > 0 && banner("note", t(`${more} more match. Type more.`, `另有 ${more} 条，请输入更多文字。`)),
    !storeys.length && !lots.length && !pieces.length && h("p", none),
  ];
}

function welcome() {
  const text =
    state.reach === "offline"
      ? t("Connect once to fetch your lots.", "请先联网一次，以获取检验批。")
      : t("Log in to fetch your lots.", "请登录以获取检验批。");
  return state.reach === "unknown" ? [] : [h("p", text), loginLink()];
}

function footer() {
  const { name } = state.work.user;
  return h(
    ".buttons",
    loginLink(t(`Not ${name}?`, `不是 ${name}？切换账号`)),
    h("a.button", { href: "/help/inspector" }, t("Help", "帮助")),
    h("a.button", { href: "/" }, t("The site's pages", "打开网页端")),
  );
}

export function today() {
  let fetched = [];
  const label = t("Storey, lot or piece", "楼层、检验批或构件");
  const input = h("input", { type: "search", maxlength: 120, "aria-label": label, placeholder: label });
  const find = attempt(async () => {
    const query = new URLSearchParams({ brief: true, name: input.value.trim() });
    fetched = (await get(`tablet/?${query}`)).lots;
    refresh();
  });
  const search = h(
    "form.row",
    { role: "search", onsubmit: (event) => (event.preventDefault(), find()) },
    input,
    h("button", t("Find", "查找")),
    h("a.button.primary", { href: href("scan") }, t("Scan a label", "扫描标签")),
  );
  const [who, body] = [h("p.muted"), h("div")];
  const refresh = () => {
    const [query, name] = [input.value.trim(), state.work?.user.name];
    search.hidden = !state.work;
    redraw(who, name && t(`Recording as ${name}`, `当前记录人：${name}`));
    redraw(
      body,
      deviceBanners(),
      state.work ? [query ? found(query, fetched) : lists(), footer()] : welcome(),
    );
  };
  input.oninput = refresh;
  refresh();
  const title = h(".row", h("h1", t("Today's work", "今日工作")), who);
  return { element: h(".page", title, search, body), refresh };
}
