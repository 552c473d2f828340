import { integerOf, wholeEntityOf } from "../../semantics/index.js";
import type { Dimension, Expr, Variable } from "../../semantics/model/index.js";
import type { Span } from "../../source/source.js";
import { mentionsIn } from "../../analysis/accesses.js";
import { isSame, keyOf, pathOf, pathsOverlap } from "../../analysis/designators.js";
import { hasDirectives } from "../../analysis/liveness.js";
import { startsAtOne } from "../../analysis/lower-bounds.js";
import type { Editor } from "../edit/editor.js";
import { convertedFor, isDefaultInteger, isZero, plus, unconverted } from "../edit/values.js";
import type { Fix, RuleContext } from "../rule.js";
import { leftoversOf } from "../../analysis/resize/leftovers.js";
import type { Proof } from "../../analysis/resize/prove.js";
import { hasReallocate, provideReallocate } from "./provider.js";
import type { HandResize } from "../../analysis/resize/recognise.js";

class ResizeFix {
  private readonly edit: Editor;
  private readonly name: string;
  /** The call goes to FARLib, which knows no fill, no lower bounds and no unallocated arrays. */
  private readonly farlib: boolean;
  private safe = true;

  constructor(
    private readonly context: RuleContext,
    private readonly resize: HandResize,
    private readonly proof: Proof,
  ) {
    this.edit = context.edit().claim("resize");
    this.name = this.edit.text(resize.array);
    this.farlib = context.hasForeignModule("ResizableArray") && hasReallocate(context, resize.array, proof.at);
  }

  private text(expr: Expr): string {
    const asked = mentionsIn(expr).accesses.filter((access) => isSame(access.expr, this.resize.temporary));
    return this.edit.textWith(
      expr,
      asked.map((access) => ({ at: access.expr, text: this.name })),
    );
  }

  private extent({ lower, upper }: Dimension, d: number): string {
    const { result, storages } = this.resize;
    const first = lower ? integerOf(lower) : 1;
    const growth = result.shape[d].size.minus(storages.original.shape[d].size).known;
    if (first === undefined && growth !== undefined && !this.proof.allocates) {
      return plus(this.edit.code`size(${this.name}${result.shape.length > 1 ? `, ${d + 1}` : ""})`, growth);
    }
    const isTight = lower !== undefined && lower.kind !== "binary" && lower.kind !== "unary";
    const text =
      first === undefined
        ? plus(`${this.text(upper!)} - ${isTight ? this.text(lower) : `(${this.text(lower!)})`}`, 1)
        : plus(this.text(upper!), 1 - first);
    if (isDefaultInteger(upper!) && (!lower || isDefaultInteger(lower))) return text;
    // The extents of `reallocate` are default integers, which a larger value would overflow.
    this.safe = false;
    return this.edit.code`int(${text})`;
  }

  private mentionsArray(expr: Expr): boolean {
    const paths = [this.resize.array, this.resize.temporary].map((name) => pathOf(name)!);
    return mentionsIn(expr).accesses.some((access) => paths.some((path) => pathsOverlap(access.path, path)));
  }

  /** Statements that give the fill to whatever lies past the kept elements, where the call cannot. */
  private fillByHand(fill: Expr, before: string[]): string[] {
    const { edit, name } = this;
    const { result, storages, array, scope } = this.resize;
    if (this.mentionsArray(fill)) edit.decline();
    return result.shape.flatMap(({ lower, size }, d) => {
      const last = this.proof.lastKept[d];
      if (!last && size.equals(storages.original.shape[d].size)) return [];
      let kept = last && this.text(last);
      if (!last || this.mentionsArray(last)) {
        if (hasDirectives(scope)) edit.decline();
        const saved = edit.freshName(`${wholeEntityOf(array)!.key}_kept`);
        edit.declare([edit.code`integer :: ${saved}`]);
        before.push(`${saved} = ${kept ?? edit.code`ubound(${name}, ${d + 1})`}`);
        kept = saved;
      }
      // A section that is empty may end anywhere below the array.
      const isInside = !last || (integerOf(last) ?? -Infinity) >= (lower.known ?? Infinity);
      const lowest = lower.known ?? edit.code`lbound(${name}, ${d + 1})`;
      const first = isInside ? plus(kept!, 1) : edit.code`max(${plus(kept!, 1)}, ${lowest})`;
      const subscripts = result.shape.map((_, other) => (other === d ? `${first}:` : ":"));
      return `${name}(${subscripts.join(", ")}) = ${this.text(fill)}`;
    });
  }

  /** Statements that keep the old sizes for those that come after the call. */
  private saveInquiries(): string[] {
    const { edit } = this;
    const names = new Map<string, string>();
    return this.proof.saved.flatMap((inquiry) => {
      if (hasDirectives(this.resize.scope)) edit.decline();
      const known = names.get(keyOf(inquiry));
      const dim = inquiry.args.get("dim");
      const stem = `${wholeEntityOf(this.resize.array)!.key}_${inquiry.name}${dim ? integerOf(dim) : ""}`;
      const name = known ?? edit.freshName(stem);
      edit.replace(inquiry, name);
      if (known) return [];
      names.set(keyOf(inquiry), name);
      edit.declare([edit.code`integer :: ${name}`]);
      return `${name} = ${edit.text(inquiry)}`;
    });
  }

  private lines(): string[] {
    const { edit, name } = this;
    const { fill, bounds, lastKept } = this.proof;
    const args = [name, ...bounds.map((bound, d) => this.extent(bound, d))];
    const before = this.saveInquiries();
    let after: string[] = [];
    if (fill && (this.farlib || lastKept.some(Boolean))) after = this.fillByHand(fill, before);
    else if (fill) {
      // An element of the array itself must be passed as a copy.
      const text = pathOf(fill) && this.mentionsArray(fill) ? `(${this.text(fill)})` : this.text(fill);
      const converted = convertedFor(edit, fill, text, this.resize.array);
      // New elements are zero anyway, which reads better than a conversion.
      if (converted === text || !isZero(unconverted(fill))) args.push(edit.code`fill=${converted}`);
    }
    return [...before, edit.code`call reallocate(${args.join(", ")})`, ...after];
  }

  build(): Fix | undefined {
    const { edit, context, resize, proof } = this;
    const { array, temporary, items, scope } = resize;
    if (this.farlib && (proof.allocates || !startsAtOne(resize.lowerBounds))) return undefined;
    const last = items.at(-1)!;
    edit.requireUnconditional({ start: items[0].statement.start, end: (last.guard ?? last.statement).end });
    edit.replaceStatement(proof.at, ...this.lines());
    for (const statement of proof.removed) edit.remove(statement);
    const isOurs = (object: Expr): boolean => isSame(object, array) || isSame(object, temporary);
    const gone: Span[] = [proof.at, ...proof.removed, ...proof.renamed];
    for (const { statement } of proof.shared) {
      const objects =
        statement.kind === "allocate"
          ? statement.allocations
          : statement.kind === "deallocate"
            ? statement.objects
            : [];
      const isRemoved = (item: (typeof objects)[number]): boolean => isOurs("object" in item ? item.object : item);
      edit.removeItems<(typeof objects)[number]>(objects, isRemoved);
      gone.push(...objects.filter(isRemoved));
    }
    for (const mention of proof.renamed) edit.replace(mention, this.name);
    const { variables, statements } = leftoversOf(resize, proof, gone);
    const isDeclaredHere = ({ declaration, span }: Variable): boolean =>
      declaration !== undefined && scope.source.locate(span).file === scope.source.file;
    edit.undeclare(...variables.filter(isDeclaredHere));
    for (const statement of statements) edit.remove(statement);
    provideReallocate(context, edit, array, proof.at);
    return edit.fix("Replace with reallocate", this.safe);
  }
}

export function resizeFix(context: RuleContext, resize: HandResize, proof: Proof): Fix | undefined {
  return new ResizeFix(context, resize, proof).build();
}
