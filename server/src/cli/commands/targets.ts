import { filesOfTarget } from "../../workspace/selection.js";
import { isUsable, targetsIn } from "../../workspace/targets/choice.js";
import { inListingOrder } from "../choices.js";
import { defineCommand } from "../command.js";
import { displayPath } from "../display-path.js";
import { EXIT } from "../exit.js";
import { openWorkspace, SOURCE_OPTIONS, workspaceRequest } from "../load.js";
import { formatTable } from "../table.js";

export default defineCommand({
  usage: "targets PATH... [OPTION...]",
  description: "Lists the programs, tests, examples and libraries of a project. --target takes their names.",
  options: {
    format: { choices: ["text", "json"], help: "How to print them (text); JSON also lists the files of each" },
    ...SOURCE_OPTIONS,
  },
  async run({ values, positionals }) {
    const request = workspaceRequest(positionals, values, "translate");
    const workspace = await openWorkspace(request);
    const targets = inListingOrder(targetsIn(workspace.reader, request.paths).filter(isUsable));
    if (values.format === "json") {
      const listed = targets.map((target) => {
        const { name, kind, main } = target;
        const files = filesOfTarget(workspace, target, request.paths).map(displayPath);
        return { name, kind, main: main === undefined ? null : displayPath(main), files };
      });
      process.stdout.write(`${JSON.stringify(listed, undefined, 2)}\n`);
      return EXIT.success;
    }
    const rows = targets.map(({ name, kind, main }) => [name, kind, main === undefined ? "" : displayPath(main)]);
    const origin = targets[0]?.build?.origin;
    const from =
      origin === undefined
        ? "No build file describes these; they were found in the sources"
        : `From ${displayPath(origin)}`;
    process.stdout.write(`${formatTable([["NAME", "KIND", "MAIN PROGRAM"], ...rows])}\n${from}.\n`);
    return EXIT.success;
  },
});
