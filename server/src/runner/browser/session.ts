import type { SessionFactory } from "../session-protocol.js";
import { SessionClient } from "../session/client.js";

/** A session in a web worker. Only ending the worker can stop a run there, and the variables go with it. */
export const createSession: SessionFactory = (options) =>
  new SessionClient(options, (events) => {
    const worker = new Worker(options.worker);
    worker.onmessage = ({ data }) => events.message(data);
    worker.onerror = ({ message = "its worker could not be loaded" }) => events.ended(/memory/i.test(message), message);
    return { send: (message) => worker.postMessage(message), kill: () => worker.terminate() };
  });
