// Calls to the API, and what they tell about the connection and the login.

import { language, t } from "../language.js";
import { transact } from "./database.js";
import { announce, state, stored } from "./state.js";

const PATIENCE = 60_000; // ms; a request on a dying signal must end, or nothing else would be sent
const SLOWEST = 3; // kB a second, which a photo is given time for

let csrfToken = "";

export class Refused extends Error {
  constructor(status, message) {
    super(
      message ??
        t(
          `The server is not answering properly (${status}).`,
          `服务器暂时无法正常响应（${status}）。`,
        ),
    );
    this.status = status;
  }
}

export class Unreachable extends Error {}

function reached(reach) {
  if (state.reach === reach) return;
  state.reach = reach;
  announce();
}

async function request(path, body) {
  const abort = new AbortController();
  const json = body && JSON.stringify(body);
  const timer = setTimeout(() => abort.abort(), PATIENCE + (json?.length ?? 0) / SLOWEST);
  let response, data;
  try {
    response = await fetch(`/api/v1/${path}`, {
      method: body ? "POST" : "GET",
      body: json,
      headers: {
        "Content-Type": "application/json",
        "Accept-Language": language(),
        "X-CSRFToken": csrfToken,
      },
      redirect: "error",
      signal: abort.signal,
    });
    // A guest network's welcome page is a 200 too, but it is no JSON.
    data = await response.json().catch((error) => (response.ok ? Promise.reject(error) : {}));
  } catch {
    reached("offline");
    throw new Unreachable();
  } finally {
    clearTimeout(timer);
  }
  reached(response.status === 401 ? "login" : "online");
  if (response.status === 401) throw new Unreachable();
  if (!response.ok) throw new Refused(response.status, data.error?.message);
  return data;
}

export const get = (path) => request(path);

/** A new login, perhaps another person's, brings a new CSRF token. */
export async function post(path, body) {
  if (!csrfToken) await fetchWork();
  try {
    return await request(path, body);
  } catch (error) {
    if (error.status !== 403) throw error;
    await fetchWork();
    return request(path, body);
  }
}

/** What is `due` costs the server more, so the last list stands unless it is asked for. */
export async function fetchWork({ due = false } = {}) {
  const { csrf_token, now, ...work } = await request(`tablet/?brief=true&due=${due}`);
  if (work.user.id === state.work?.user.id) work.due ??= state.work.due;
  csrfToken = csrf_token;
  work.minutesAhead = Math.round((Date.now() - Date.parse(now)) / 60_000);
  work.lastSeen = now.slice(0, 10); // no later day can be before this, whatever the clock says
  if (JSON.stringify(work) === JSON.stringify(state.work)) return;
  state.work = work;
  await transact(({ settings }) => settings.put(work, "work")).catch(
    () => (state.storageFull = true),
  );
  stored();
}
