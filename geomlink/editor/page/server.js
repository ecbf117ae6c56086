// The one line to Python, which solves and draws everything.

/** @type {WebSocket | null} */
let socket = null;
/** @type {Map<string, ((reply: any) => void)[]>} */
const listeners = new Map();
/** @type {[id: number, resolve: () => void][]} */
let waiting = [];
let lastId = 0;

/**
 * @template {keyof Replies} K
 * @param {K} type
 * @param {(reply: Replies[K]) => void} listener
 */
export function on(type, listener) {
  listeners.set(type, [...(listeners.get(type) ?? []), listener]);
}

/**
 * A message that is `passing` may be dropped for a later one of its kind.
 * @param {string} action
 * @param {object} [details]
 * @returns {Promise<void>} Kept when the message, or what replaced it, is answered.
 */
export function send(action, details = {}) {
  if (socket?.readyState !== WebSocket.OPEN) return Promise.resolve();
  const id = ++lastId;
  socket.send(JSON.stringify({ do: action, id, ...details }));
  document.body.ariaBusy = "true";
  return new Promise((resolve) => waiting.push([id, resolve]));
}

/** @type {(edit: Edit, passing?: boolean) => Promise<void>} */
export const change = (edit, passing = false) => send("edit", { edit, passing });

/** Leave something with the editor, to have it back after a reload. @type {(key: string, value: unknown) => void} */
export const keep = (key, value) => void send("keep", { key, value });

/** @type {<K extends keyof Replies>(type: K, reply: Replies[K]) => void} */
export function tell(type, reply) {
  for (const listener of listeners.get(type) ?? []) listener(reply);
}

/** Once every listener is there. */
export function connect() {
  socket = new WebSocket(new URL("socket", import.meta.url).href.replace("http", "ws"));
  socket.onmessage = (event) => {
    for (const reply of JSON.parse(event.data)) tell(reply.type, reply);
  };
  socket.onclose = () => tell("closed", {});
}

on("done", ({ id }) => {
  const answered = waiting.filter(([own]) => own <= id);
  waiting = waiting.filter(([own]) => own > id);
  document.body.ariaBusy = `${waiting.length > 0}`;
  for (const [, resolve] of answered) resolve();
});
