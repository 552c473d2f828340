// What the two hosts share: the package under test, the settings and the browser.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { hostsFolder } from "../hosts/folder.mjs";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const hosts = join(hostsFolder, "node_modules");
export const fixtures = join(root, "test", "editor", "fixtures");
export const vsix = join(root, `farport-${JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version}.vsix`);

/** Long enough for a busy machine. Nothing waits this long unless it fails. */
export const PATIENCE = Number(process.env.FARPORT_TEST_PATIENCE_MS ?? 45_000);

export const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "workbench.editor.enablePreview": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.colorTheme": "Default Light Modern",
  "security.workspace.trust.startupPrompt": "never",
  "git.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.quickSuggestions": { other: "off" },
  "editor.stickyScroll.enabled": false,
  "breadcrumbs.enabled": false,
  "chat.commandCenter.enabled": false,
  "json.schemaDownload.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
};

/** The workspace of every test: the fixtures, and the examples that the extension ships. */
export function projectFiles() {
  return [join(fixtures, "project"), join(root, "client", "walkthrough")].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => !name.endsWith(".md"))
      .map((name) => [name, readFileSync(join(folder, name))]),
  );
}

export function findOnPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** A page in a browser that can reach nothing but this machine. */
export async function openPage({ width = 1400, height = 1000, scale = 1 } = {}) {
  const executablePath = findOnPath("chromium", "chromium-browser", "google-chrome");
  if (!executablePath) throw new Error("The editor tests need chromium on the PATH.");
  const quiet = ["background-networking", "component-update", "sync", "quic"].map((feature) => `--disable-${feature}`);
  const resolver = "--host-resolver-rules=MAP *.vs.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
  const browser = await chromium.launch({
    executablePath,
    args: [...quiet, "--no-first-run", resolver],
    ignoreDefaultArgs: ["--hide-scrollbars"],
  });
  const context = await browser.newContext({
    viewport: { width, height },
    deviceScaleFactor: scale,
    locale: "en-US",
    permissions: ["clipboard-read", "clipboard-write"],
  });
  context.setDefaultTimeout(PATIENCE);
  return { browser, page: await context.newPage() };
}
