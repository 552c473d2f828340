// Finds every name that a module declares, with its uses and the statements that they stand in.
// Unlike `Bindings`, it keeps no table of all the nodes, so each pass can afford to survey a large module anew.
import type { Declarator, Expression, Module, Name, Node, Parameter, Pattern, Signature, Statement } from "./nodes.js";
import { childrenOf, namesIn } from "./walk.js";

/** A statement in a list. The head of a loop, and what a label names, belong to the statement that holds them. */
export interface Site {
  statement: Statement;
  list: Statement[];
  index: number;
  parent: Site | undefined;
  /** The list is the body of a clause, which has no scope of its own. */
  isInClause: boolean;
}

export interface Use {
  /** A name, or foreign code that may do anything with it. */
  node: Node;
  parent: Node;
  grandparent: Node | undefined;
  site: Site;
  isWrite: boolean;
  /** The use is in a function inside the one that declares the name. A "function" can be called before it is reached. */
  closure: "arrow" | "function" | undefined;
}

export interface Declared {
  name: string;
  /** The statement that declares it, or that holds its declaration. */
  site: Site;
  declarator?: Declarator;
  parameter?: Parameter;
  /** The function, method or arrow that declares it. It is unset at the top level. */
  owner: Node | undefined;
  uses: Use[];
}

interface Entry {
  declared: Declared;
  /** How many functions that are no arrows lie around the declaration. */
  depth: number;
  hidden: Entry | undefined;
}

export class Survey {
  readonly all: Declared[] = [];
  /** The expressions that a `!` follows. */
  readonly assertions: { site: Site; operand: Expression }[] = [];
  private readonly callees = new Map<Node, Declared>();
  private readonly receivers = new Map<Node, Declared>();
  private readonly visible = new Map<string, Entry | undefined>();
  private readonly open: string[] = [];
  private owner: Node | undefined;
  private depth = 0;
  private site!: Site;

  constructor(module: Module) {
    this.visitLists([module.body]);
  }

  /** What a call or a `new` names directly. It is undefined for a method and for a global. */
  calleeOf(node: Node): Declared | undefined {
    return this.callees.get(node);
  }

  /** The variable whose method is called. For speed, it is not known for `get` and `set`. */
  receiverOf(call: Node): Declared | undefined {
    return this.receivers.get(call);
  }

  /** The runtime's name for what a call or a `new` names, if that is imported from the runtime. */
  runtimeCalleeOf(node: Node): string | undefined {
    const callee = this.callees.get(node);
    const statement = callee?.site.statement;
    if (statement?.kind !== "import" || statement.from !== "farport/runtime") return undefined;
    return statement.names.find(({ local }) => local === callee?.name)?.name;
  }

  private declare(name: string, site: Site, declarator?: Declarator, parameter?: Parameter): void {
    const declared = { name, site, declarator, parameter, owner: this.owner, uses: [] };
    this.all.push(declared);
    this.visible.set(name, { declared, depth: this.depth, hidden: this.visible.get(name) });
    this.open.push(name);
  }

  private closeScopes(count: number): void {
    while (this.open.length > count) {
      const name = this.open.pop() as string;
      this.visible.set(name, this.visible.get(name)?.hidden);
    }
  }

  private declarePattern(pattern: Pattern, site: Site, declarator?: Declarator, parameter?: Parameter): void {
    if (pattern.kind === "name") this.declare(pattern.name, site, declarator, parameter);
    else for (const name of namesIn(pattern)) this.declare(name, site);
  }

  private hoist(node: Statement, site: Site): void {
    if (node.kind === "declaration") for (const each of node.declarators) this.declarePattern(each.target, site, each);
    else if (node.kind === "class" || (node.kind === "function" && node.body)) this.declare(node.name, site);
    else if (node.kind === "import") for (const { local } of node.names) this.declare(local, site);
  }

  /** Visits lists that share one scope. */
  private visitLists(lists: Statement[][], isInClause = false): void {
    const [parent, count] = [this.site, this.open.length];
    const sites: Site[] = [];
    for (const list of lists)
      list.forEach((statement, index) => sites.push({ statement, list, index, parent, isInClause }));
    for (const site of sites) this.hoist(site.statement, site);
    for (const site of sites) {
      this.site = site;
      this.visitStatement(site.statement);
    }
    this.site = parent;
    this.closeScopes(count);
  }

  private visitFunction(node: Node & Signature, body: Expression | Statement[] | undefined): void {
    const { owner, depth } = this;
    const count = this.open.length;
    this.owner = node;
    if (node.kind !== "arrow") this.depth++;
    for (const parameter of node.parameters) this.declarePattern(parameter.target, this.site, undefined, parameter);
    for (const { value } of node.parameters) if (value) this.visit(value, node);
    if (Array.isArray(body)) this.visitLists([body]);
    else if (body) this.visit(body, node);
    this.closeScopes(count);
    this.owner = owner;
    this.depth = depth;
  }

  private visitStatement(node: Statement): void {
    const count = this.open.length;
    switch (node.kind) {
      case "expression":
        return this.visit(node.expression, node);
      case "declaration":
        for (const { value } of node.declarators) if (value) this.visit(value, node);
        return;
      case "labelled":
        return this.visitStatement(node.statement);
      case "block":
        return this.visitLists([node.body]);
      case "if":
        this.visit(node.test, node);
        this.visitLists([node.yes]);
        return node.no && this.visitLists([node.no]);
      case "for":
        if (node.start) this.hoist(node.start, this.site);
        if (node.start) this.visitStatement(node.start);
        for (const part of [node.test, node.step]) if (part) this.visit(part, node);
        this.visitLists([node.body]);
        return this.closeScopes(count);
      case "for-of":
        this.declarePattern(node.target, this.site);
        this.visit(node.values, node);
        this.visitLists([node.body]);
        return this.closeScopes(count);
      case "while":
      case "do-while":
        this.visit(node.test, node);
        return this.visitLists([node.body]);
      case "switch":
        this.visit(node.subject, node);
        for (const { test } of node.clauses) if (test) this.visit(test, node);
        return this.visitLists(
          node.clauses.map(({ body }) => body),
          true,
        );
      case "try":
        for (const body of [node.body, node.finally]) if (body) this.visitLists([body]);
        if (node.caught?.name) this.declare(node.caught.name, this.site);
        if (node.caught) this.visitLists([node.caught.body]);
        return this.closeScopes(count);
      case "function":
        return this.visitFunction(node, node.body);
      case "class":
        if (node.parent) this.visit(node.parent, node);
        for (const member of node.members) {
          if (member.kind === "foreign") this.visit(member, node);
          else if (member.kind === "field") this.visitFunction({ ...member, parameters: [] }, member.value);
          else this.visitFunction(member, member.body);
        }
        return;
      case "export":
        return this.visit({ kind: "foreign", text: "", names: node.names.map(({ local }) => local) }, node);
      case "foreign":
        return this.visit(node, node);
      default:
        for (const child of childrenOf(node)) this.visit(child as Expression, node);
    }
  }

  private note(node: Name, parent: Node, grandparent: Node | undefined, isWrite: boolean): void {
    const entry = this.visible.get(node.name);
    if (!entry) return;
    const { declared } = entry;
    const closure = declared.owner === this.owner ? undefined : entry.depth < this.depth ? "function" : "arrow";
    declared.uses.push({ node, parent, grandparent, site: this.site, isWrite, closure });
    if ((parent.kind === "call" || parent.kind === "new") && parent.callee === node) this.callees.set(parent, declared);
    const isReceiver = parent.kind === "member" && grandparent?.kind === "call" && grandparent.callee === parent;
    if (isReceiver && parent.name !== "get" && parent.name !== "set") this.receivers.set(grandparent, declared);
  }

  private visit(node: Expression, parent: Node, grandparent?: Node, isWrite = false): void {
    switch (node.kind) {
      case "name":
        return this.note(node, parent, grandparent, isWrite);
      case "number":
      case "string":
        return;
      case "member":
        return this.visit(node.object, node, parent);
      case "binary":
        this.visit(node.left, node, parent);
        return this.visit(node.right, node, parent);
      case "call":
      case "new":
        this.visit(node.callee, node, parent);
        for (const arg of node.args) this.visit(arg, node, parent);
        return;
      case "assign":
        this.visit(node.target, node, parent, true);
        return this.visit(node.value, node, parent);
      case "update":
        return this.visit(node.target, node, parent, true);
      case "arrow":
        return this.visitFunction(node, node.body);
      case "foreign":
        for (const name of node.names) {
          const use = { node, parent, grandparent, site: this.site, isWrite: true, closure: "function" } as const;
          this.visible.get(name)?.declared.uses.push(use);
        }
        return;
      default:
        if (node.kind === "non-null") this.assertions.push({ site: this.site, operand: node.operand });
        // A list, a record or a cast on the left of an assignment hands the write on to the names in it.
        for (const child of childrenOf(node))
          this.visit(child as Expression, node, parent, isWrite && node.kind !== "index");
    }
  }
}

/** Whether it is the only name that a statement in a function declares. */
export function isLoneLocal({ site: { statement }, declarator, owner }: Declared, keyword: "const" | "let"): boolean {
  if (!owner || statement.kind !== "declaration" || statement.keyword !== keyword) return false;
  return statement.declarators.length === 1 && statement.declarators[0] === declarator;
}
