// Talks to asgc, and holds what it last said.
import { toast } from "./dom.js";

// The page is null until a model is open, and the progress unless a search is running.
export const now = { page: null, progress: null, connected: true };

const listeners = { page: [], progress: [], connection: [], "no model": [] };
export const on = (event, listener) => listeners[event].push(listener);
const tell = (event, before) => listeners[event].forEach((listener) => listener(before));

export const conflict = 409; // the status of a request that was made of an older page or file

export async function post(name, body, options) {
  const response = await fetch(`api/${name}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ revision: now.page?.revision ?? 0, ...body }),
    ...options,
  }).catch((cause) => Promise.reject(new Error("asgc does not answer, so nothing was done", { cause })));
  if (!response.ok) throw Object.assign(new Error((await response.text()).trim()), { status: response.status });
  return response;
}

export const ask = async (name, body, options) => (await post(name, body, options)).json();

function show(page) {
  const before = now.page;
  if (before && page.revision <= before.revision) return;
  now.page = page;
  tell("page", before);
}

let queue = Promise.resolve();

// inTurn runs a job once those before it have ended, so that each sees the page that the last one left.
function inTurn(job) {
  const done = queue.then(job);
  queue = done.catch(() => {});
  return done;
}

// attempt asks for a change, and shows the page that results. It fails if the change is refused.
export function attempt(name, body) {
  const edition = now.page?.board?.edition;
  return inTurn(async () => {
    const names = body?.target || body?.spot; // its indices mean nothing in another edition
    if (names && edition !== now.page.board.edition) throw new Error("the data changed meanwhile, so nothing was done");
    show(await ask(name, body));
  });
}

// change is attempt, but tells the user of a refusal. It says whether the change was made.
export const change = (name, body) => attempt(name, body).then(() => true, (error) => (toast(error.message), false));

export const act = (action) => change("act", { action });
export const start = (mode, order) => change("start", { mode, ...order });

function hear({ revision, progress }) {
  const before = now.progress;
  if (revision === 0) return tell("no model");
  now.progress = progress;
  if (revision > (now.page?.revision ?? 0)) {
    inTurn(async () => revision > (now.page?.revision ?? 0) && show(await ask("page"))).catch((error) => toast(error.message));
  }
  if (now.page && (progress || before)) tell("progress", before);
}

function setConnected(connected) {
  if (now.connected === connected) return;
  now.connected = connected;
  if (!connected) hear({ revision: now.page?.revision ?? 0, progress: null });
  tell("connection");
}

// follow keeps the page up to date. A hidden tab lets go, since a browser has only a few connections to each server.
export function follow() {
  let news = null;
  const connect = () => {
    news?.close();
    if (document.hidden && news) return;
    news = new EventSource("api/news");
    news.onmessage = ({ data }) => {
      setConnected(true);
      hear(JSON.parse(data));
    };
    news.onerror = () => setConnected(false);
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}
