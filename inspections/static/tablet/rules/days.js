// Dates as "2026-03-02", which sort and compare as text.

import { state } from "../data/state.js";

export const DAY = 86_400_000; // ms

/** @type {Map<string, Intl.DateTimeFormat>} Making one takes longer than saving a reading. */
const calendars = new Map();

/**
 * The project's own date, by the server's clock as far as the tablet knows it.
 * @param {string} timeZone
 */
export function todayIn(timeZone) {
  const calendar =
    calendars.get(timeZone) ?? new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short" });
  calendars.set(timeZone, calendar);
  return calendar.format(Date.now() - state.work.minutesAhead * 60_000);
}
