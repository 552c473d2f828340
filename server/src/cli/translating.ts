import { translate } from "../translate/index.js";
import { Progress } from "./progress.js";

export const translateShowingProgress: typeof translate = (program, files, options) => {
  const progress = new Progress();
  const onProgress = (done: number, total: number): void => progress.show("Translating", done, total, "procedures");
  try {
    return translate(program, files, { ...options, onProgress });
  } finally {
    progress.clear();
  }
};
