// Taking a photo and drawing on it, and looking at the photos of a record.

import { add, newRow, unsentPhoto, withdraw } from "../data/outbox.js";
import { LONGEST_SIDE, onCanvas, shrink } from "../data/photos.js";
import { pictureAddress } from "../data/pictures.js";
import { state } from "../data/state.js";
import { button, h, pickFile } from "../dom.js";
import { t } from "../language.js";
import { reference } from "../rules/lot.js";
import { attempt, choose } from "./dialog.js";

/** @import { Pair, Row } from "../types.js" */

const INK = "#ff1a1a";
const PEN = 1 / 130; // of the longer side

/**
 * A copy of the picture that a finger draws on, and a function that takes back the last line.
 * @param {HTMLCanvasElement} picture
 */
function drawingBoard(picture) {
  const canvas = onCanvas(picture, picture.width, picture.height, LONGEST_SIDE);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const lineWidth = Math.max(canvas.width, canvas.height) * PEN;
  Object.assign(pen, { lineWidth, strokeStyle: INK, lineCap: "round", lineJoin: "round" });
  /** @type {Path2D[]} */
  const lines = [];
  /** @param {PointerEvent} event */
  const extend = ({ clientX, clientY }) => {
    const box = canvas.getBoundingClientRect();
    const scale = canvas.width / box.width;
    const line = lines[lines.length - 1];
    line.lineTo((clientX - box.left) * scale, (clientY - box.top) * scale);
    pen.stroke(line);
  };
  canvas.onpointerdown = (event) => {
    if (!event.isPrimary) return;
    canvas.setPointerCapture(event.pointerId);
    lines.push(new Path2D());
    extend(event);
  };
  canvas.onpointermove = (event) => canvas.hasPointerCapture(event.pointerId) && extend(event);
  const erase = () => {
    lines.pop();
    pen.drawImage(picture, 0, 0);
    for (const line of lines) pen.stroke(line);
  };
  return { canvas, erase };
}

/** @param {File} file */
async function opened(file) {
  const picture = await createImageBitmap(file).catch(() => {
    throw new Error(t("This file is not a picture.", "该文件不是图片。"));
  });
  const canvas = onCanvas(picture, picture.width, picture.height, LONGEST_SIDE);
  picture.close();
  return canvas;
}

/**
 * Opens the camera, lets the person draw on the photo, and hands it over in base64.
 * @param {(photo: string) => unknown} keep
 */
export function takePhoto(keep) {
  const annotate = attempt(async (/** @type {File} */ file) => {
    const { canvas, erase } = drawingBoard(await opened(file));
    const hint = h("p", t("Draw on it to point at something.", "可直接在照片上圈画。"));
    const content = h(".photo", h(".row", hint, button(t("Erase", "擦除"), erase)), canvas);
    const options = [
      [t("Keep the photo", "保存照片"), true],
      [t("Discard", "丢弃"), false],
    ];
    if (await choose(content, options)) await keep(await shrink(canvas));
  });
  pickFile({ accept: "image/*", capture: "environment" }, annotate);
}

/**
 * @param {{id: number, project: number, name: string}} lot
 * @param {Record<string, string | number>} subject Names the entry or the finding.
 * @param {Pair} title
 * @param {string} photo
 */
export const photoRow = (lot, subject, title, photo) => ({
  ...newRow(lot, { type: "photo", ...subject }, title, ["Photo", "照片"]),
  photo,
});

/**
 * @param {{id: number, project: number, name: string}} lot
 * @param {string} key Of the entry.
 * @param {Pair} title
 */
export const addPhoto = (lot, key, title) =>
  takePhoto((photo) => add([photoRow(lot, { entry: reference(key) }, title, photo)]));

/** @param {string} photo In base64. */
export const pictureOf = (photo) =>
  h("img", { src: `data:image/jpeg;base64,${photo}`, alt: t("Photo", "照片") });

const onTheServer = () =>
  h(
    "p",
    t(
      "This photo is not kept on the tablet. Seeing it needs a connection.",
      "本机未保存这张照片，联网后可查看。",
    ),
  );

/** @param {string} url */
async function sentFigure(url) {
  const picture = h("img", { src: await pictureAddress("photo", url), alt: t("Photo", "照片") });
  picture.onerror = () => picture.replaceWith(onTheServer());
  return h("figure", picture);
}

/** @param {Row} row */
async function unsentFigure({ record }) {
  const photo = await unsentPhoto(record.id);
  if (!photo) return onTheServer();
  const tooLate = t("It may have reached the server, so it stays.", "可能已到达服务器，不能删除。");
  const remove = button(
    t("Remove this photo", "删除这张照片"),
    attempt(async () =>
      (await withdraw(record.id)) ? figure.remove() : remove.replaceWith(h("p", tooLate)),
    ),
  );
  const figure = h("figure", pictureOf(photo), remove);
  return figure;
}

/**
 * Those on the server, and those that wait here, which can still be removed.
 * @param {string[]} urls
 * @param {(record: Row["record"]) => boolean} isOfIt
 */
export async function showPhotos(urls, isOfIt) {
  const rows = [...state.sent, ...state.queue].filter(
    ({ record }) => record.type === "photo" && isOfIt(record),
  );
  const figures = await Promise.all([...urls.map(sentFigure), ...rows.map(unsentFigure)]);
  await choose(h(".photo", figures), [[t("Close", "关闭"), null]]);
}
