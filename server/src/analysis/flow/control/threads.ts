// OpenMP gives each thread its own copy of a private variable, and drops the copies at the end of the construct.
import type { Comment } from "../../../source/source.js";
import { forget } from "../domain/memory.js";
import type { Place } from "../domain/places.js";
import type { Run } from "../run.js";

export class PrivateCopies {
  private readonly places = new Set<Place>();

  constructor(private readonly run: Run) {}

  /** Takes in the directives among some comments that control has reached. */
  pass(comments: Comment[] | undefined): void {
    const { run, places } = this;
    for (const { style, text } of comments ?? []) {
      if (style !== "directive") continue;
      if (/^\$omp\s+(end|section)/i.test(text)) for (const place of places) forget(run.state, place);
      for (const [, names] of text.toLowerCase().matchAll(/private\s*\(([^)]*)\)/g)) {
        for (const name of names.split(",")) {
          const symbol = run.scope.lookup(name.trim());
          if (symbol?.kind === "variable" && (symbol.allocatable || symbol.pointer)) places.add(run.places.of(symbol));
        }
      }
    }
  }
}
