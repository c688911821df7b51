import { type ESTree, parseSync } from 'vite';

/** One way to take a check out of a file. */
export interface Check {
  file: string;
  line: number;
  /** The function, the code and what is done to it. It holds no line number, so that an exception can name it. */
  name: string;
}

type Node = ESTree.Node;

/** What goes before and after a node, to put it under the switch with this number. See `switches.ts`. */
type Wrap = (id: number) => [before: string, after: string];

interface Site {
  node: Node;
  wrap: Wrap;
  /** Left out where the wrapping removes nothing. */
  what?: string;
}

const CHECKING = /assert|check|verif|^halt/i;

const forcing =
  (value: boolean): Wrap =>
  (id) => [`(mutation.isOff(${id}) ? ${value} : mutation.value(${id}, ${value}, `, '))'];
const skipping: Wrap = (id) => [
  `try { if (!mutation.isOff(${id})) `,
  ` } catch (thrown) { mutation.decided(${id}); throw thrown; }`,
];
const bypassing: Wrap = (id) => [`mutation.rule(${id}, `, ')'];
const ticking: Wrap = () => ['{ mutation.tick(); ', ' }'];

const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null && 'type' in value;
const isUndefined = (node: Node): boolean => node.type === 'Identifier' && node.name === 'undefined';
const isThrow = (node?: Node): boolean =>
  node?.type === 'BlockStatement' ? isThrow(node.body.at(-1)) : node?.type === 'ThrowStatement';

/** The last name in a call or a path: `assertUsable` for `await this.ledger.assertUsable()`. */
function nameIn(node: Node): string {
  if (node.type === 'AwaitExpression') return nameIn(node.argument);
  if (node.type === 'ChainExpression') return nameIn(node.expression);
  if (node.type === 'CallExpression') return nameIn(node.callee);
  if (node.type === 'MemberExpression') return nameIn(node.property);
  return node.type === 'Identifier' || node.type === 'PrivateIdentifier' ? node.name : '';
}

/** `parents` runs from the nearest outwards. */
function sitesAt(node: Node, parents: Node[]): Site[] {
  const forced = (part: Node, value: boolean): Site => ({ node: part, wrap: forcing(value), what: `made ${value}` });
  switch (node.type) {
    case 'IfStatement':
      // Any other branch may refuse by being taken, as `return false` does, or by not being taken, as `return ok` does.
      return (isThrow(node.consequent) ? [false] : [false, true]).map((value) => forced(node.test, value));
    case 'ConditionalExpression':
      if (isUndefined(node.consequent)) return [forced(node.test, false)];
      return isUndefined(node.alternate) ? [forced(node.test, true)] : [];
    case 'LogicalExpression':
      return [node.left, node.right]
        .filter((side) => node.operator !== '??' && side.type !== 'ObjectExpression')
        .filter((side) => side.type !== 'LogicalExpression' || side.operator !== node.operator)
        .map((side) => forced(side, node.operator === '&&'));
    case 'ThrowStatement': {
      const owner = parents.find(({ type }) => type !== 'BlockStatement');
      const isGuarded = owner?.type === 'IfStatement' && node.end <= owner.consequent.end;
      return isGuarded ? [] : [{ node, wrap: skipping, what: 'left out' }];
    }
    case 'ExpressionStatement':
      return CHECKING.test(nameIn(node.expression)) ? [{ node, wrap: skipping, what: 'left out' }] : [];
    case 'CallExpression':
      return (nameIn(node) === 'pipe' ? node.arguments.slice(1) : [])
        .filter((rule) => nameIn(rule) !== 'transform')
        .map((rule) => ({ node: rule, wrap: bypassing, what: 'left out' }));
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return [{ node: node.body, wrap: ticking }];
    default:
      return [];
  }
}

/** The outermost function, method or constant. */
function ownerAmong(parents: Node[]): string {
  for (const node of parents.toReversed()) {
    if (node.type === 'MethodDefinition') return nameIn(node.key);
    if ((node.type === 'FunctionDeclaration' || node.type === 'VariableDeclarator') && node.id) return nameIn(node.id);
  }
  return '';
}

/** Finds the checks in a file, and puts each under a switch. They are numbered from `firstId`, and no line moves. */
export function instrument(file: string, source: string, firstId: number): { code: string; checks: Check[] } {
  const { program, errors } = parseSync(file, source, { preserveParens: false });
  if (errors[0]) throw new Error(`${file} does not parse: ${errors[0].message}`);
  const checks: Check[] = [];
  const insertions: { at: number; text: string }[] = [];
  const wrapsOf = new Map<Node, [string, string][]>();

  function visit(node: Node, parents: Node[]): void {
    for (const { node: part, wrap, what } of sitesAt(node, parents)) {
      wrapsOf.set(part, [...(wrapsOf.get(part) ?? []), wrap(firstId + checks.length)]);
      if (!what) continue;
      const code = source.slice(part.start, part.end).replace(/\s+/g, ' ').replace(/;$/, '');
      const line = source.slice(0, part.start).split('\n').length;
      checks.push({ file, line, name: `${ownerAmong(parents)}: ${code} (${what})` });
    }
    const wraps = wrapsOf.get(node) ?? [];
    for (const [text] of wraps) insertions.push({ at: node.start, text });
    const children = Object.values(node).flat().filter(isNode);
    for (const child of children.sort((a, b) => a.start - b.start)) visit(child, [node, ...parents]);
    for (const [, text] of wraps.toReversed()) insertions.push({ at: node.end, text });
  }
  visit(program, []);

  const pieces = insertions.map(({ at, text }, index) => source.slice(insertions[index - 1]?.at ?? 0, at) + text);
  return { code: pieces.join('') + source.slice(insertions.at(-1)?.at ?? 0), checks };
}
