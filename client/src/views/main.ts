// The script of the runner panel, and of a notebook's variables, which is that panel without its cells.
import type { HostMessage, ViewMessage } from "../shared/messages.js";
import { element, fill } from "./dom.js";
import { Inspector } from "./inspector.js";
import { RunnerView } from "./runner.js";
import { VariablesView } from "./variables.js";

declare function acquireVsCodeApi(): { postMessage(message: ViewMessage): void; setState(state: object): void };

const host = acquireVsCodeApi();
const send = (message: ViewMessage): void => host.postMessage(message);
const inspector = new Inspector(send);
const variables = new VariablesView(inspector);
const runner = document.body.dataset.view === "runner" ? new RunnerView(send, inspector) : undefined;

fill(
  document.body,
  element("div", { class: "farport page" }, runner?.toolbar, element("main", {}, runner?.list, variables.node)),
);
window.addEventListener("message", ({ data }: MessageEvent<HostMessage>) => {
  if (data.type === "slice") inspector.receive(data);
  else if (data.type === "variables") variables.update(data.variables);
  else runner?.receive(data);
});
// VS Code reopens only the panels that have a state.
host.setState({});
send({ type: "ready" });
