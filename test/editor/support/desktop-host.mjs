// code-server, whose extension host is the desktop's, with the .vsix installed in a scratch profile.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { hosts, openPage, projectFiles, SETTINGS, vsix } from "./setup.mjs";
import { Workbench } from "./workbench.mjs";

const DISABLED = ["telemetry", "update-check", "getting-started-override", "proxy"];

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (chunk) => {
      log += chunk;
      const address = /listening on (http:\/\/\S+)/.exec(log)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("exit", () => reject(new Error(`code-server ended:\n${log}`)));
  });
}

/** Opens a copy of the fixtures. Only with `tools` is there anything on the PATH; `beside` lists folders of other extensions. */
export async function startDesktop({ trusted = true, settings = {}, tools = false, beside = [], window } = {}) {
  const home = mkdtempSync(join(tmpdir(), "farport-editor-"));
  const [folder, data, extensions] = ["project", "data", "extensions"].map((name) => join(home, name));
  mkdirSync(folder);
  for (const [name, bytes] of projectFiles()) writeFileSync(join(folder, name), bytes);
  beside.forEach((other, i) => cpSync(other, join(extensions, `other.extension${i}-1.0.0`), { recursive: true }));
  mkdirSync(join(data, "User"), { recursive: true });
  writeFileSync(join(data, "User", "settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));

  // VSCODE_CLI keeps VS Code from asking a login shell for its PATH.
  const env = {
    PATH: tools ? process.env.PATH : home,
    VSCODE_CLI: "1",
    HOME: home,
    TMPDIR: home,
    EXTENSIONS_GALLERY: "{}",
  };
  const entry = join(hosts, "code-server", "out", "node", "entry.js");
  const command = [entry, "--user-data-dir", data, "--extensions-dir", extensions];
  await promisify(execFile)(process.execPath, [...command, "--install-extension", vsix], { env });
  const flags = [...DISABLED, ...(trusted ? ["workspace-trust"] : [])].map((feature) => `--disable-${feature}`);
  const serve = [...command, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...flags];
  const server = spawn(process.execPath, serve, { env, cwd: home, detached: true });
  const ended = once(server, "exit");
  const kill = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGKILL");
  process.once("exit", kill);

  const [address, { browser, page }] = await Promise.all([addressOf(server), openPage(window)]);
  await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
  return new Workbench(page, folder, async () => {
    await browser.close();
    kill();
    await ended;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }).ready();
}
