import { MemoryHost } from "../../../../runtime/src/host/memory-host.js";
import { serve } from "../session/serve.js";

const host = new MemoryHost();
const handle = serve({ hostFor: () => host, stoppably: (work) => work() }, (message) => postMessage(message));

addEventListener("message", ({ data }) => void handle(data));
// What a cell leaves to a timer may throw later, and must not end the session.
addEventListener("error", (event) => event.preventDefault());
