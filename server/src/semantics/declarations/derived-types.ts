import type * as ast from "../../syntax/ast/index.js";
import { integerOf } from "../constants/evaluate.js";
import type { Context } from "../context.js";
import type { DerivedTypeSymbol, ProcedureSymbol, Variable } from "../model/index.js";
import { literal, spanOf, triviaOf } from "../nodes.js";
import { variable } from "../symbols.js";
import { allComponents, derivedType, findBinding, instantiate } from "../types.js";
import { accessIn, declarationOf, Entity } from "./entity.js";
import { dummyIndex } from "./procedures.js";
import { procedureNamed } from "./resolve.js";
import { layOutUnions, valueOfData } from "./structures.js";
import type { Table } from "./table.js";
import { typeNamed } from "../expressions/type-specs.js";
import { completeVariable, newVariable } from "./variables.js";

/** The values of the kind parameters in order, undefined where the default applies. */
type Kinds = (number | undefined)[];

const hasAttribute = ({ attributes }: { attributes: ast.Attribute[] }, keyword: string): boolean =>
  attributes.some((attribute) => attribute.keyword === keyword);
const kindParametersOf = (symbol: DerivedTypeSymbol): Variable[] =>
  allComponents(symbol).filter(({ typeParameter }) => typeParameter === "kind");

function emptyType(definition: ast.TypeDefinition, table: Table): DerivedTypeSymbol {
  const { name, header, footer, contains } = definition;
  return {
    kind: "type",
    ...table.named(name),
    ...triviaOf(definition),
    header: spanOf(header),
    footer: spanOf(footer),
    contains: contains && spanOf(contains),
    abstract: hasAttribute(definition, "abstract"),
    sequence: definition.sequence || hasAttribute(definition, "bind"),
    components: [],
    bindings: [],
    generics: new Map(),
    finals: [],
  };
}

/** `enter` makes the type known, before the components that may name it are resolved. */
export function defineType(
  definition: ast.TypeDefinition,
  table: Table,
  enter: (symbol: DerivedTypeSymbol) => unknown,
): DerivedTypeSymbol {
  const symbol = emptyType(definition, table);
  enter(symbol);
  setParent(symbol, definition, table, (parent) => parent);
  const context = addParameters(symbol, definition, table.context);
  if (kindParametersOf(symbol).length > 0) {
    symbol.instances = [];
    symbol.instantiate = (kinds) => instanceOf(symbol, definition, table, kinds);
  } else addMembers(symbol, definition, context);
  return symbol;
}

function instanceOf(
  pattern: DerivedTypeSymbol,
  definition: ast.TypeDefinition,
  table: Table,
  kinds: Kinds,
): DerivedTypeSymbol {
  const symbol = emptyType(definition, table);
  const inherited = pattern.parent ? kindParametersOf(pattern.parent).length : 0;
  setParent(symbol, definition, table, (parent) => instantiate(parent, kinds.slice(0, inherited)));
  const context = addParameters(symbol, definition, table.context, kinds.slice(inherited));
  symbol.kindValues = kindParametersOf(symbol).map(({ constant }) => Number(constant));
  const known = pattern.instances!.find(({ kindValues }) => String(kindValues) === String(symbol.kindValues));
  if (known) return known;
  pattern.instances!.push(symbol);
  addMembers(symbol, definition, context);
  return symbol;
}

function setParent(
  symbol: DerivedTypeSymbol,
  definition: ast.TypeDefinition,
  table: Table,
  choose: (parent: DerivedTypeSymbol) => DerivedTypeSymbol,
): void {
  const name = definition.attributes.find(({ keyword }) => keyword === "extends")?.name;
  let parent = name && typeNamed(name, table.context);
  for (let ancestor = parent; name && ancestor; ancestor = ancestor.parent) {
    if (ancestor === symbol) parent = void table.context.error(name, `The type '${symbol.name}' extends itself`);
  }
  if (definition.incomplete || (name && !parent)) symbol.incomplete = true;
  if (!name || !parent) return;
  symbol.parent = choose(parent);
  const component = variable(table.named(name), "component", derivedType(symbol.parent));
  symbol.parentComponent = Object.assign(component, { owner: symbol, isParent: true });
}

function componentsOf(
  symbol: DerivedTypeSymbol,
  definition: ast.TypeDefinition,
  context: Context,
  parameters: boolean,
): [Variable, Entity][] {
  return definition.components.flatMap((statement) => {
    if ((hasAttribute(statement, "kind") || hasAttribute(statement, "len")) !== parameters) return [];
    const declaration = declarationOf(
      statement,
      statement.kind === "declaration" ? statement.typeSpec : statement.head,
    );
    const access = accessIn(statement.attributes) ?? (definition.privateComponents ? "private" : "public");
    return statement.entities.map((item): [Variable, Entity] => {
      const entity = new Entity(item.name);
      entity.addDeclaration(statement, item, declaration);
      const component = newVariable(entity, { ...context.scope.table.named(item.name), access });
      component.role = "component";
      component.owner = symbol;
      return [component, entity];
    });
  });
}

/** Returns the context in which the parameters can be named. */
function addParameters(
  symbol: DerivedTypeSymbol,
  definition: ast.TypeDefinition,
  outer: Context,
  kinds?: Kinds,
): Context {
  const inherited = allComponents(symbol).filter(({ typeParameter }) => typeParameter);
  if (inherited.length + definition.parameters.length === 0) return outer;
  const declared = componentsOf(symbol, definition, outer, true);
  const own = definition.parameters.flatMap(({ key }) => declared.filter(([parameter]) => parameter.key === key));
  const context = outer.with([...inherited, ...own.map(([parameter]) => parameter)]);
  for (const [parameter, entity] of own) {
    parameter.typeParameter = entity.has("kind") ? "kind" : "len";
    completeVariable(parameter, entity, context);
    symbol.components.push(parameter);
    if (!kinds || parameter.typeParameter === "len") continue;
    parameter.constant = BigInt(kinds.shift() ?? (parameter.initializer && integerOf(parameter.initializer)) ?? 0);
    parameter.initializer = literal(parameter.constant, parameter.type, parameter.span);
  }
  return context;
}

function passIndexOf(procedure: ProcedureSymbol, attributes: ast.Attribute[], context: Context): number | undefined {
  if (hasAttribute({ attributes }, "nopass")) return undefined;
  const name = attributes.find(({ keyword }) => keyword === "pass")?.name;
  const index = name ? dummyIndex(procedure, name.key) : 0;
  if (name && index < 0 && procedure.explicit) context.error(name, `'${procedure.name}' has no dummy '${name.name}'`);
  return Math.max(index, 0);
}

function addMembers(symbol: DerivedTypeSymbol, definition: ast.TypeDefinition, context: Context): void {
  const components = componentsOf(symbol, definition, context, false);
  symbol.components.push(...components.map(([component]) => component));
  addBindings(symbol, definition, context.scope.context);
  for (const [component, entity] of components) {
    completeVariable(component, entity, context);
    if (entity.data) component.initializer = valueOfData(component, entity.data, context);
    const { type } = component;
    if (type.category === "procedure") {
      const statement = definition.components.find(({ entities }) => entities.some(({ name }) => name === entity.name));
      component.passIndex = passIndexOf(type.procedure, statement?.attributes ?? [], context);
    } else if (type.category === "derived" && type.symbol === symbol && !component.pointer && !component.allocatable) {
      component.type = context.fail(component.span, `The type '${symbol.name}' cannot contain itself`).type;
    }
  }
  if (definition.layout) layOutUnions(symbol, definition.layout, context);
}

function addBindings(owner: DerivedTypeSymbol, definition: ast.TypeDefinition, context: Context): void {
  for (const statement of definition.bindings) {
    if (statement.kind === "final") {
      owner.finals.push(...statement.names.flatMap((name) => procedureNamed(name, context) ?? []));
    } else if (statement.kind === "generic") {
      const { name, specifics } = statement;
      owner.generics.set(name.key, [...(owner.generics.get(name.key) ?? []), ...specifics.map(({ key }) => key)]);
    } else {
      for (const [index, { name, target }] of statement.bindings.entries()) {
        const procedure = procedureNamed(statement.interface ?? target ?? name, context);
        if (!procedure) owner.incomplete = true;
        else {
          owner.bindings.push({
            ...(index === 0 && triviaOf(statement)),
            name: name.name,
            key: name.key,
            span: spanOf(name),
            owner,
            procedure,
            deferred: hasAttribute(statement, "deferred"),
            passIndex: passIndexOf(procedure, statement.attributes, context),
            overrides: owner.parent && findBinding(owner.parent, name.key),
          });
        }
      }
    }
  }
}
