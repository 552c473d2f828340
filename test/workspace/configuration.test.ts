import { expect, test } from "vitest";
import schema from "../../schemas/farport.schema.json";
import { textFile } from "../../server/src/source/index.js";
import { readFarportJson } from "../../server/src/workspace/configuration/farport-json.js";
import { KNOWN_RULES } from "../../server/src/workspace/findings.js";

const read = (text: string) => readFarportJson(textFile("/p/farport.json", text), KNOWN_RULES);

test("the schema names the rules and presets that exist", () => {
  expect(schema.properties.rules.propertyNames.enum).toEqual(KNOWN_RULES.rules.toSorted());
  expect(schema.properties.preset.enum).toEqual(KNOWN_RULES.presets);
});

test("every setting of the schema is read, and checked", () => {
  for (const key of Object.keys(schema.properties).filter((name) => name !== "$schema")) {
    expect(() => read(`{ "${key}": null }`)).toThrow(`"${key}" must be`);
  }
});

test("paths may be written as on Windows", () => {
  expect(read(String.raw`{ "includeDirs": ["..\\inc"] }`).settings.includeDirs).toEqual(["/inc"]);
});

test.each([
  ['{ "form": "free" "x": 1 }', "1:18: invalid JSON: comma expected."],
  ["[]", "1:1: the file must be an object."],
  ['{ "version": 2 }', '1:14: "version" is 2: this file is from a newer release'],
  ['{ "rules": { "pointer-leek": "off" } }', 'Did you mean "pointer-leak"?'],
  ['{ "rules": { "pointer-leak": "fatal" } }', 'must be one of "error", "warning", "note", "hint", "off"'],
  ['{ "defines": { "A B": 1 } }', "not the name of a macro"],
  ['{ "overrides": [{}] }', 'needs "files"'],
])("%s is refused", (text, message) => expect(() => read(text)).toThrow(message));
