// How each argument is passed. Procedures that can stand in for one another, through a dummy procedure, a pointer or
// a binding, must agree, so their signatures are merged; a scalar goes by reference if any of them assigns it.
import { isVariable } from "../../analysis/kinds.js";
import type { Program } from "../../semantics/index.js";
import type { Dummy, Expr, Invocation, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { hasSlot, isDeferred } from "./facts.js";

export class Parameter {
  merged: Parameter | undefined;
  byReference = false;
  /** A declaration of it, where one is known. */
  dummy: Dummy | undefined;
  /** The arguments given for it through an implicit interface. */
  actuals: Expr[] = [];
  /** Where it is a procedure. */
  signature: Signature | undefined;
}

export class Signature {
  merged: Signature | undefined;
  parameters: Parameter[] = [];
  /** An explicit interface, where one is known. */
  model: ProcedureSymbol | undefined;
  result: Variable | undefined;
}

function root<T extends { merged: T | undefined }>(node: T): T {
  return node.merged ? (node.merged = root(node.merged)) : node;
}

/** The procedure that an expression names or points to. */
export function procedureIn(expr: Expr): ProcedureSymbol | undefined {
  if (expr.kind === "procedure") return expr.symbol;
  return expr.type.category === "procedure" ? expr.type.procedure : undefined;
}

export class Conventions {
  private readonly signatures = new Map<ProcedureSymbol | string, Signature>();
  private readonly parameters = new Map<Dummy, Parameter>();
  private readonly definitions = new Map<ProcedureSymbol, ProcedureSymbol | undefined>();

  constructor(
    private readonly program: Program,
    /** Callers and overriding procedures may come later, so only a declared intent can be relied on. */
    private readonly openEnded: boolean,
  ) {}

  /** The body behind a procedure's name; undefined for a dummy, a pointer or an outside procedure. */
  definitionOf(procedure: ProcedureSymbol): ProcedureSymbol | undefined {
    if (procedure.origin === "dummy" || procedure.origin === "pointer" || procedure.origin === "abstract")
      return undefined;
    if (procedure.expression) return procedure;
    if (!this.definitions.has(procedure)) this.definitions.set(procedure, this.program.definitionOf(procedure));
    return this.definitions.get(procedure);
  }

  isOutside(procedure: ProcedureSymbol): boolean {
    return (procedure.origin === "external" || Boolean(procedure.separate)) && !this.definitionOf(procedure);
  }

  signatureOf(procedure: ProcedureSymbol): Signature {
    const model = this.definitionOf(procedure) ?? procedure;
    const key = this.isOutside(procedure) ? procedure.key : model;
    let signature = this.signatures.get(key);
    if (!signature) this.signatures.set(key, (signature = new Signature()));
    signature = root(signature);
    signature.result ??= model.result;
    if (model.explicit && !signature.model) {
      const declared = new Signature();
      declared.model = signature.model = model;
      declared.parameters = model.dummies.map((dummy) => this.parameterOf(dummy));
      this.merge(signature, declared);
    }
    return root(signature);
  }

  parameterOf(dummy: Dummy): Parameter {
    let parameter = this.parameters.get(dummy);
    if (!parameter) {
      this.parameters.set(dummy, (parameter = new Parameter()));
      parameter.dummy = dummy;
      parameter.byReference = this.startsByReference(dummy);
      const procedure = dummy.kind === "procedure" ? dummy : undefined;
      if (procedure) parameter.signature = this.signatureOf(procedure);
    }
    return root(parameter);
  }

  parametersOf(procedure: ProcedureSymbol): Parameter[] {
    return this.signatureOf(procedure).parameters.map(root);
  }

  /** Records that one procedure can be called in place of another. */
  unify(a: ProcedureSymbol, b: ProcedureSymbol): void {
    this.merge(this.signatureOf(a), this.signatureOf(b));
  }

  addCall({ procedure, args }: Invocation): void {
    args.forEach((argument, index) => {
      if (!argument) return;
      const parameter = root((this.signatureOf(procedure).parameters[index] ??= new Parameter()));
      if (!parameter.dummy) parameter.actuals.push(argument.value);
      const passed = procedureIn(argument.value);
      if (!passed) return;
      const signature = this.signatureOf(passed);
      if (parameter.signature) this.merge(parameter.signature, signature);
      else parameter.signature = signature;
    });
  }

  /** A procedure that we never see may assign any variable that it is given. */
  assumeUnseenProceduresAssign(): void {
    for (const signature of this.signatures.values()) {
      for (const parameter of root(signature).parameters.map(root)) {
        const { dummy, actuals } = parameter;
        if (!dummy && !parameter.signature && actuals.every(({ rank }) => rank === 0) && actuals.some(isVariable))
          parameter.byReference = true;
      }
    }
  }

  resolve(signature: Signature): Signature {
    const merged = root(signature);
    merged.parameters = merged.parameters.map(root);
    return merged;
  }

  private startsByReference(dummy: Dummy): boolean {
    if (dummy.kind === "alternate-return" || !hasSlot(dummy)) return false;
    if (dummy.kind === "procedure" || isDeferred(dummy)) return dummy.intent !== "in";
    if (dummy.value) return false;
    if (dummy.target || dummy.volatile) return true;
    if (dummy.intent) return dummy.intent !== "in";
    const owner = dummy.scope.procedure;
    return this.openEnded || (dummy.scope.kind === "interface" && !(owner && this.definitionOf(owner)));
  }

  private merge(a: Signature, b: Signature): void {
    [a, b] = [root(a), root(b)];
    if (a === b) return;
    b.merged = a;
    a.model ??= b.model;
    a.result ??= b.result;
    b.parameters.forEach((theirs, index) => {
      const mine = root((a.parameters[index] ??= theirs));
      const other = root(theirs);
      if (mine === other) return;
      other.merged = mine;
      mine.byReference ||= other.byReference;
      mine.dummy ??= other.dummy;
      mine.actuals.push(...other.actuals);
      if (mine.signature && other.signature) this.merge(mine.signature, other.signature);
      mine.signature ??= other.signature;
    });
  }
}
