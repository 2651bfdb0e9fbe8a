// The frame of the app: the top bar, and the screen that the address names.

import { keepStorage } from "./data/packs.js";
import { startSending } from "./data/sender.js";
import { load, onChange, projectOf, state } from "./data/state.js";
import { button, fill, h, joined, patch, redraw, update } from "./dom.js";
import { language, switchLanguage, t } from "./language.js";
import { here, href, moved } from "./routes.js";
import { Lot } from "./rules/lot.js";
import { findingScreen, repairScreen } from "./screens/findings.js";
import { lotScreen, specimensScreen } from "./screens/lot.js";
import { measure } from "./screens/measure.js";
import { parallelScreen } from "./screens/parallel.js";
import { memberScreen } from "./screens/piece.js";
import { queueScreen } from "./screens/queue.js";
import { batchScreen, setScreen } from "./screens/registers.js";
import { replyScreen } from "./screens/reply.js";
import { scanScreen } from "./screens/scan.js";
import { storeyScreen } from "./screens/storey.js";
import { today } from "./screens/today.js";
import { watchForUpdates } from "./updates.js";
import { banner, generalBanners } from "./widgets/banners.js";
import { drawLast, lastStrip } from "./widgets/last.js";
import { sendKeysTo } from "./widgets/pad.js";

const [header, main] = ["header", "main"].map((tag) => document.querySelector(tag));
const [bar, banners] = [h("nav"), h(".banners", { role: "status" })];
const unsent = h("a", { href: href("queue") });

/**
 * A screen is {element, refresh?, close?, moveTo?}. `moveTo(place)` says whether it has shown the
 * new place itself. A screen that holds no typing is simply drawn afresh.
 */
const redrawn = (draw) => {
  const element = draw();
  return { element, refresh: () => redraw(element, [...draw().childNodes]) };
};

const OF_A_LOT = { lot: lotScreen, member: memberScreen, specimens: specimensScreen };
const SUPERVISORS_FORMS = { finding: findingScreen, parallel: parallelScreen };
const FORMS = {
  ...SUPERVISORS_FORMS,
  measure,
  batch: batchScreen,
  set: setScreen,
  reply: replyScreen,
  repair: repairScreen,
};

function screenAt(place) {
  if (place.screen === "queue") return redrawn(queueScreen);
  if (place.screen === "scan") return scanScreen(place);
  if (place.screen === "storey" && state.work) return storeyScreen(place) ?? today();
  const lot = Lot.of(place.lot);
  if (!lot || !projectOf(lot.project)) return today();
  const form = (lot.inspects ? FORMS : SUPERVISORS_FORMS)[place.screen]?.(lot, place);
  return form || redrawn(() => (OF_A_LOT[place.screen] ?? lotScreen)(Lot.of(lot.id) ?? lot, place));
}

function drawUnsent() {
  const count = state.queue.length;
  const refused = state.queue.filter((row) => row.refusal).length;
  const words = [
    count ? t(`${count} unsent`, `${count} 条未发送`) : t("All sent", "全部已发送"),
    refused > 0 && t(`${refused} refused`, `${refused} 条被拒绝`),
    state.reach === "offline" && t("offline", "离线"),
  ];
  const tone = refused ? "bad" : count ? "warn" : "good";
  update(unsent, { className: `unsent ${tone}`, textContent: joined(...words) });
}

function drawFrame() {
  const link = (address, label) => [address + label, () => h("a", { href: address }, label)];
  const toOther = () => (switchLanguage(), show({ afresh: true }));
  const other = () => Object.assign(button(t("中文", "EN"), toOther), { lang: t("zh-hans", "en") });
  update(document.documentElement, { lang: language() });
  patch(bar, [
    link(href("today"), t("Today", "今日")),
    ["unsent", () => unsent],
    link(href("scan", { from: here().lot }), t("Scan", "扫码")),
    [language(), other],
  ]);
  drawUnsent();
  redraw(banners, generalBanners());
  drawLast();
}

let screen, shownTo, pending;

function show({ afresh = false } = {}) {
  sendKeysTo(null);
  cancelAnimationFrame(pending);
  if (afresh || !screen?.moveTo?.(here())) {
    screen?.close?.();
    screen = screenAt(here());
    fill(main, screen.element);
  }
  shownTo = state.work?.user.id;
  drawFrame();
  const title = main.querySelector("h1");
  document.title = `${title.textContent} · SiteQA`;
  title.tabIndex = -1;
  title.focus({ preventScroll: true });
}

function refresh() {
  drawFrame();
  cancelAnimationFrame(pending);
  pending = requestAnimationFrame(() =>
    shownTo === state.work?.user.id ? screen.refresh?.() : show({ afresh: true }),
  );
}

try {
  await load();
} catch (error) {
  const text = t(
    "This browser cannot store entries. Leave private browsing, or update the app.",
    "此浏览器无法保存记录。请退出无痕模式，或更新应用。",
  );
  fill(main, h(".page", h("h1", "SiteQA"), banner("bad", `${text} (${error.name})`)));
  throw error;
}
fill(header, bar, banners, lastStrip);
moved.addEventListener("move", show);
onChange(refresh);
show();
watchForUpdates();
startSending();
if (state.packs.size) keepStorage();
