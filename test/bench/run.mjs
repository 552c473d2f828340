// `npm run bench [-- NAME...]`: measures the rows of every file in rows/, or of those named, beside their peers.
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { parse } from "node:path";
import usePrivateCache from "../support/private-cache.mjs";

process.on("exit", usePrivateCache());

const folder = new URL("rows/", import.meta.url);
const known = readdirSync(folder).map((file) => parse(file).name);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = wanted.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No such benchmark: ${unknown.join(", ")}. There are: ${known.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n`);
console.log("| Work | Beside | Ratio | Target | |\n| --- | --- | --- | --- | --- |");
for (const name of wanted) {
  try {
    for (const { work, beside, ratio, target } of await (await import(new URL(`${name}.mjs`, folder))).default()) {
      const holds = ratio <= target;
      console.log(
        `| ${work} | ${beside} | ${Number(ratio.toPrecision(2))} | ${target} | ${holds ? "holds" : "MISSES"} |`,
      );
      if (!holds) process.exitCode ??= 1;
    }
  } catch (error) {
    const cause = error.code === "ENOENT" ? `${error.path} is not installed` : error.message;
    console.error(`The rows of ${name} were not measured: ${cause}`);
    process.exitCode = 2;
  }
}
