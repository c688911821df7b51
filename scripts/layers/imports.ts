import { parseSync } from 'vite';

/** One name that a file takes from a module. */
export interface Import {
  /** Absent if it is computed. */
  specifier: string | undefined;
  /** `*` if it is the whole module. */
  name: string;
  isType: boolean;
  isReexport: boolean;
  line: number;
}

/** What a source file imports, in any way, and the names that it exports. */
export function linksOf(file: string, text: string): { imports: Import[]; exports: string[] } {
  const { module, errors } = parseSync(file, text);
  if (errors[0]) throw new Error(`${file} cannot be parsed: ${errors[0].message}`);
  const imports: Import[] = [];
  const add = (at: number, specifier: string | undefined, details: Partial<Import> = {}): void => {
    const line = text.slice(0, at).split('\n').length;
    imports.push({ specifier, name: '*', isType: false, isReexport: false, line, ...details });
  };
  for (const { start, moduleRequest, entries } of module.staticImports) {
    if (entries.length === 0) add(start, moduleRequest.value);
    for (const { importName, isType } of entries) {
      add(start, moduleRequest.value, { name: importName.name ?? '*', isType });
    }
  }
  const exported = module.staticExports.flatMap(({ entries }) => entries);
  for (const { start, moduleRequest, importName, isType } of exported) {
    if (moduleRequest) add(start, moduleRequest.value, { name: importName.name ?? '*', isType, isReexport: true });
  }
  for (const { moduleRequest } of module.dynamicImports) {
    add(moduleRequest.start, /^'([^']+)'$/.exec(text.slice(moduleRequest.start, moduleRequest.end))?.[1]);
  }
  return { imports, exports: exported.flatMap(({ exportName }) => exportName.name ?? []) };
}
