// Tells which declaration each name in a module refers to.
import type { Declarator, Module, Node, Parameter, Pattern, Signature, Statement, StatementOf } from "./nodes.js";
import { childrenOf, isLoop, withoutTypes } from "./walk.js";

export type Declaration =
  | { kind: "variable"; keyword: "const" | "let"; declarator: Declarator }
  | { kind: "parameter"; parameter: Parameter }
  | { kind: "function"; node: StatementOf<"function"> }
  | { kind: "class"; node: StatementOf<"class"> }
  /** `name` is "*" for a namespace. */
  | { kind: "import"; from: string; name: string }
  /** A loop's value, a caught error, or whatever a foreign statement may declare. */
  | { kind: "other" };

export interface Binding {
  name: string;
  declaration: Declaration;
  /** The function, method or arrow that declares it. It is unset at the top level. */
  owner?: Node;
  /** It is declared in the module's own list of statements. */
  isTopLevel: boolean;
  /** The names that read or assign it, and the foreign nodes that mention it. */
  uses: Node[];
  /** Something other than its declaration may assign it. */
  isReassigned: boolean;
}

type Scope = { names: Map<string, Binding>; parent?: Scope; owner?: Node };

export class Bindings {
  readonly topLevel = new Map<string, Binding>();
  private readonly byUse = new Map<Node, Binding>();
  private readonly byPattern = new Map<Pattern | Statement, Binding>();
  private readonly scopes = new Map<Node, Scope>();
  private readonly parents = new Map<Node, Node>();

  constructor(module: Module) {
    this.visitList(module.body, { names: this.topLevel });
  }

  /** The declaration that a name refers to. It is undefined for a global such as `Math`. */
  of(name: Node): Binding | undefined {
    return this.byUse.get(name);
  }

  /** What a pattern of the kind "name", a function or a class declares. */
  declaredBy(declaration: Pattern | Statement): Binding {
    return this.byPattern.get(declaration) as Binding;
  }

  /** What a name would refer to where a loop or a labelled statement stands. */
  visibleAt(statement: Statement, name: string): Binding | undefined {
    let scope = this.scopes.get(statement);
    while (scope && !scope.names.has(name)) scope = scope.parent;
    return scope?.names.get(name);
  }

  parentOf(node: Node): Node | undefined {
    return this.parents.get(node);
  }

  private declare(scope: Scope, name: string, declaration: Declaration, key?: Pattern | Statement): void {
    const binding = { name, declaration, owner: scope.owner, isTopLevel: !scope.parent, uses: [], isReassigned: false };
    scope.names.set(name, binding);
    if (key) this.byPattern.set(key, binding);
  }

  private declarePattern(scope: Scope, pattern: Pattern, declaration: Declaration): void {
    if (pattern.kind === "name") return this.declare(scope, pattern.name, declaration, pattern);
    const parts = pattern.kind === "list" ? pattern.items : pattern.fields.map(({ target }) => target);
    for (const part of parts) this.declarePattern(scope, part, declaration);
  }

  private hoist(statements: readonly Statement[], scope: Scope): void {
    for (const node of statements) {
      if (node.kind === "function" && node.body) this.declare(scope, node.name, { kind: "function", node }, node);
      else if (node.kind === "class") this.declare(scope, node.name, { kind: "class", node }, node);
      else if (node.kind === "declaration") {
        for (const declarator of node.declarators)
          this.declarePattern(scope, declarator.target, { kind: "variable", keyword: node.keyword, declarator });
      } else if (node.kind === "import") {
        for (const { name, local } of node.names) this.declare(scope, local, { kind: "import", from: node.from, name });
        if (node.namespace) this.declare(scope, node.namespace, { kind: "import", from: node.from, name: "*" });
      }
    }
    // Foreign code can declare any name that it holds, and so hide one of a scope around it.
    for (const node of statements) {
      if (
        node.kind !== "foreign" ||
        !/^(?:export|import|default|async|function|abstract|class|enum|const|let|var|using|namespace)\b/.test(node.text)
      )
        continue;
      for (const name of node.names) if (!scope.names.has(name)) this.declare(scope, name, { kind: "other" });
    }
  }

  private visitList(statements: readonly Statement[], scope: Scope, parent?: Node): void {
    this.hoist(statements, scope);
    for (const statement of statements) this.visit(statement, scope, parent);
  }

  private visitFunction(node: Node & Signature, body: Node | Statement[], outer: Scope): void {
    const scope: Scope = { names: new Map(), parent: outer, owner: node };
    for (const parameter of node.parameters)
      this.declarePattern(scope, parameter.target, { kind: "parameter", parameter });
    for (const { value } of node.parameters) if (value) this.visit(value, scope, node);
    if (Array.isArray(body)) this.visitList(body, { names: new Map(), parent: scope, owner: node }, node);
    else this.visit(body, scope, node);
  }

  private noteUse(node: Node, name: string, scope: Scope): void {
    for (let place: Scope | undefined = scope; place; place = place.parent) {
      const binding = place.names.get(name);
      if (!binding) continue;
      binding.uses.push(node);
      if (node.kind !== "foreign") return void this.byUse.set(node, binding);
      binding.isReassigned ||=
        binding.declaration.kind === "parameter" ||
        (binding.declaration.kind === "variable" && binding.declaration.keyword === "let");
      // The name may only seem to be declared by the foreign code itself.
      if (binding.declaration.kind !== "other") return;
    }
  }

  private noteAssignment(target: Node): void {
    const bare = target.kind === "cast" || target.kind === "non-null" ? withoutTypes(target) : target;
    const binding = this.byUse.get(bare);
    if (binding) binding.isReassigned = true;
    else if (bare.kind === "list" || bare.kind === "record" || bare.kind === "spread" || bare.kind === "assign")
      for (const part of childrenOf(bare)) this.noteAssignment(part);
  }

  private visit(node: Node, scope: Scope, parent?: Node): void {
    if (parent) this.parents.set(node, parent);
    if (isLoop(node) || node.kind === "labelled") this.scopes.set(node, scope);
    const inner = (): Scope => ({ names: new Map(), parent: scope, owner: scope.owner });
    const visitBlock = (body: readonly Statement[] = [], around = scope): void =>
      this.visitList(body, { ...inner(), parent: around }, node);
    switch (node.kind) {
      case "name":
        return this.noteUse(node, node.name, scope);
      case "foreign":
        return node.names.forEach((name) => this.noteUse(node, name, scope));
      case "export":
        return node.from === undefined
          ? node.names.forEach(({ local }) => scope.names.get(local)?.uses.push(node))
          : undefined;
      case "arrow":
      case "function":
      case "method":
      case "get":
      case "set":
        return this.visitFunction(node, node.body ?? [], scope);
      case "block":
        return visitBlock(node.body);
      case "if":
        this.visit(node.test, scope, node);
        return [node.yes, node.no].forEach((body) => visitBlock(body));
      case "while":
      case "do-while":
        this.visit(node.test, scope, node);
        return visitBlock(node.body);
      case "for": {
        const head = inner();
        this.visitList(node.start ? [node.start] : [], head, node);
        for (const part of [node.test, node.step]) if (part) this.visit(part, head, node);
        return visitBlock(node.body, head);
      }
      case "for-of": {
        const head = inner();
        this.visit(node.values, scope, node);
        this.declarePattern(head, node.target, { kind: "other" });
        return visitBlock(node.body, head);
      }
      case "switch": {
        const clauses = inner();
        this.visit(node.subject, scope, node);
        this.visitList(
          node.clauses.flatMap(({ body }) => body),
          clauses,
          node,
        );
        return node.clauses.forEach(({ test }) => test && this.visit(test, clauses, node));
      }
      case "try": {
        const handler = inner();
        if (node.caught?.name) this.declare(handler, node.caught.name, { kind: "other" });
        visitBlock(node.body);
        visitBlock(node.caught?.body, handler);
        return visitBlock(node.finally);
      }
      default:
        for (const child of childrenOf(node)) this.visit(child, scope, node);
        if (node.kind === "assign" || node.kind === "update") this.noteAssignment(node.target);
    }
  }
}
